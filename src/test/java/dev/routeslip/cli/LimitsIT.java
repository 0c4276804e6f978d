package dev.routeslip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.Http;
import dev.routeslip.support.Jar;
import dev.routeslip.support.PastLimits;
import dev.routeslip.support.PeopleFile;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Sha256;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The real jar, which exits if its 256 MB run out. */
@Timeout(300)
class LimitsIT {
  @AutoClose final TestSite site = TestSite.office();
  private String token;

  @BeforeEach
  void prepare() {
    site.publish(PastLimits.FORM);
    site.expense();
    token = site.token("admin");
    site.stop();
  }

  @Test
  void eachLimitIsNamedAndNothingIsStored() throws IOException {
    try (Jar jar = Jar.serve(site)) {
      Http admin = new Http(jar.url(), token);
      String stored =
          "select * from people; select * from form_versions; select * from journal; select * from attachments; select * from audit_log";
      String before = site.sql(stored);
      for (PastLimits.Case past : PastLimits.all()) {
        Http.Reply reply = past.sendWith(admin);
        assertThat(reply.status() + " " + reply.text())
            .as(past.name())
            .startsWith(past.status() + " ")
            .contains(past.said());
      }
      assertThat(site.sql(stored)).isEqualTo(before);
      assertThat(jar.log()).doesNotContain("Exception");
    }
  }

  @Test
  void whatIsAtTheLimitsFitsTheHeap() throws IOException {
    try (Jar jar = Jar.serve(site.folder(), List.of(), site.flags())) {
      Http admin = new Http(jar.url(), token);
      byte[] people =
          PeopleFile.of(100_000, n -> "g" + n % 50 + ";staff", n -> n == 0 ? "" : "p" + n / 10);
      assertThat(admin.send("POST", "/api/v1/users/import", people).ok().get("created").asInt())
          .isEqualTo(100_000);
      assertThat(admin.send("POST", "/api/v1/users/import", people).ok().get("unchanged").asInt())
          .isEqualTo(100_000);

      byte[] file = new byte[25 << 20];
      new Random(1).nextBytes(file);
      String id = admin.send("POST", "/api/v1/attachments?name=a", file).ok().get("id").asText();
      assertThat(Sha256.of(admin.get("/api/v1/attachments/" + id).response().body()))
          .isEqualTo(Sha256.of(file));

      String rows =
          Collections.nCopies(1_000, "{\"a\": \"" + "x".repeat(2_000) + "\"}").stream()
              .collect(joining(",", "{\"form\": \"limits\", \"data\": {\"rows\": [", "]}}"));
      for (int large = 0; large < 60; large++) {
        assertThat(admin.send("POST", "/api/v1/submissions", rows.getBytes(UTF_8)).status())
            .isEqualTo(201);
      }
      assertThat(admin.get("/api/v1/forms/limits/export").text()).hasLineCount(61);
    }
  }
}
