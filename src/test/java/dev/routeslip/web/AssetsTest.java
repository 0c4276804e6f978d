package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@OnBothDatabases
class AssetsTest {
  @AutoClose final TestSite site = TestSite.office();
  private final Http browser = site.anonymous();

  @Test
  void aScriptIsSentAgainOnlyIfTheBrowsersCopyDiffers() throws IOException {
    Http.Reply first = browser.get("/static/list.js");

    assertThat(first.text()).isEqualTo(Files.readString(Path.of("static/list.js")));
    assertThat(first.header("Content-Type")).startsWith("text/javascript");
    assertThat(first.header("Cache-Control")).isEqualTo("no-cache");
    Http.Reply same = getIfNoneMatch(first.header("ETag"), "/static/list.js");
    assertThat(same.status()).isEqualTo(304);
    assertThat(same.text()).isEmpty();
    Http.Reply other = getIfNoneMatch(first.header("ETag"), "/static/editor.js");
    assertThat(other.status()).isEqualTo(200);
    assertThat(other.text()).isEqualTo(Files.readString(Path.of("static/editor.js")));
  }

  @Test
  void aPageNamesItsStaticFilesByAHashUnderWhichTheyAreKeptForGood() {
    String page = browser.get("/sign-in").text();
    assertThat(page)
        .containsPattern("/static/[0-9a-f]{12}/page.js")
        .doesNotContainPattern("/static/[a-z]+\\.");
    assertThat(browser.get(Assets.FOLDER + "/list.js").header("Cache-Control"))
        .contains("immutable");
    Http.Reply ofAnotherRelease = browser.get("/static/0123456789ab/list.js");
    assertThat(ofAnotherRelease.status() + ofAnotherRelease.header("Cache-Control"))
        .isEqualTo("200no-cache");
  }

  @Test
  void aFileWithItsVersionInItsPathIsKeptForGood() {
    Http.Reply font =
        browser.get("/webjars/bootstrap-icons/1.13.1/font/fonts/bootstrap-icons.woff2");

    assertThat(font.header("Content-Type")).startsWith("font/woff2");
    assertThat(font.header("Cache-Control")).contains("immutable");
    assertThat(font.text()).startsWith("wOF2");
  }

  @Test
  void nothingElseInTheJarIsServed() {
    String samplePage = "/webjars/swagger-ui/5.35.1/index.html";
    assertThat(getClass().getResource("/META-INF/resources" + samplePage)).isNotNull();

    for (String path :
        List.of(
            samplePage,
            "/static/missing.js",
            "/static/js",
            "/static/../messages.properties",
            "/static/../static/list.js",
            "/static/%2e%2e/static/list.js")) {
      assertThat(browser.get(path).status()).as(path).isIn(400, 404);
    }
  }

  private Http.Reply getIfNoneMatch(String tag, String path) {
    return browser.send("GET", path, new byte[0], "If-None-Match", tag);
  }
}
