package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.routeslip.engine.Command;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.auth.SignInResult;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.web.page.Links;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@OnBothDatabases
class SafetyTest {
  @AutoClose final TestSite site = TestSite.office();

  @Test
  void noGetChangesAnythingOrFailsAndOnlyAdministratorsGetTheirPages() {
    site.expense();
    String link = site.services().signInService().issueLink(Caller.SYSTEM, "oli");
    List<Http> clients =
        List.of(browser("admin"), browser("sam"), site.api("admin"), site.anonymous());
    String before = site.dump();

    List<String> paths =
        site.server().routes().stream()
            .filter(route -> route.method.name().equals("GET"))
            .map(route -> withSampleParameters(route.path.replace("{secret}", link)))
            .toList();
    assertThat(paths).contains("/submissions/1", "/admin/people", "/link/" + link);
    for (String path : paths) {
      clients.forEach(client -> assertThat(client.get(path).status()).as(path).isLessThan(500));
      assertThat(!path.startsWith("/admin") || clients.get(1).get(path).status() == 403)
          .as(path)
          .isTrue();
    }

    assertThat(site.dump()).isEqualTo(before);
  }

  @Test
  void everyPostNeedsTheCsrfTokenFromThisSite() {
    site.expense();
    Http admin = browser("admin");
    String csrf = admin.csrf();
    String before = site.dump();

    List<String> paths =
        site.server().routes().stream()
            .filter(
                route ->
                    route.method.name().equals("POST") && !route.path.matches("/(api|scim)/.*"))
            .map(route -> withSampleParameters(route.path))
            .toList();
    assertThat(paths).contains("/sign-in", "/submissions/1");
    for (String path : paths) {
      for (Http.Reply reply :
          List.of(
              admin.form(path, Map.of("_csrf", site.anonymous().csrf())),
              admin.form(path, Map.of("_csrf", csrf), "Sec-Fetch-Site", "same-site"))) {
        assertThat(reply.status()).as(path).isEqualTo(403);
        assertThat(reply.text()).as(path).contains("did not come from a page of this site");
      }
    }

    assertThat(site.dump()).isEqualTo(before);
    assertThat(admin.get("/api/v1/submissions").status()).as("a cookie is no token").isEqualTo(401);
    assertThat(admin.form("/scim/v2/Users", Map.of("_csrf", csrf)).status())
        .as("nor for SCIM")
        .isEqualTo(401);
  }

  @Test
  void aPageStaysGoodAfterOthersAreOpenedAndASecondClickIsToldWhoDecided() {
    String path = "/submissions/" + site.expense();
    Http mia = browser("mia");
    Http.Reply page = mia.get(path);
    mia.get("/queue");
    Map<String, String> approval =
        Map.of(
            "_csrf",
            page.input("_csrf"),
            "seen",
            page.input("seen"),
            "action",
            "approve",
            "comment",
            "Looks right");

    assertThat(mia.form(path, approval).status()).isEqualTo(303);
    Http.Reply again = mia.form(path, approval);
    assertThat(again.status()).isEqualTo(409);
    assertThat(again.text()).contains("already decided by Mia Chen");
  }

  @Test
  void aDoubleClickOnSubmitMakesOneSubmission() {
    Http sam = browser("sam");
    Http.Reply page = sam.get("/forms/expense/new");
    Map<String, String> signed =
        Map.of(
            "_csrf",
            page.input("_csrf"),
            "_once",
            page.input("_once"),
            "seen",
            page.input("seen"),
            "op",
            "send",
            "f.purpose",
            "Train",
            "f.amount",
            "5");

    assertThat(
            List.of(sam.form("/forms/expense/new", signed), sam.form("/forms/expense/new", signed)))
        .extracting(reply -> reply.header("Location"))
        .containsOnly("/submissions/1?done=submit");
    assertThat(site.sql("select id from submissions").lines()).containsExactly("1");
    assertThat(site.view(1).title()).isEqualTo("Train");
  }

  @Test
  void aPageOpenedAsOnePersonIsNotSignedByAnother() {
    long id = site.expense();
    site.act("mia", id, "approve");
    Http finn = browser("finn");

    Http.Reply reply =
        finn.form(
            "/submissions/" + id,
            Map.of(
                "_csrf",
                finn.csrf(),
                "_as",
                "fay",
                "seen",
                site.view(id).seen(),
                "action",
                "approve"));

    assertThat(reply.status()).isEqualTo(401);
    assertThat(site.view(id).approvedBy()).containsExactly("mia");
  }

  @Test
  void deactivationEndsSessionsAndTokensForGood() {
    Http page = browser("oli");
    Http api = site.api("oli");
    assertThat(List.of(page.get("/").status(), api.get("/api/v1/queue").status()))
        .containsOnly(200);

    site.put("oli", "{active: false}");
    site.put("oli", "{active: true}");

    assertThat(List.of(page.get("/").status(), api.get("/api/v1/queue").status()))
        .containsExactly(303, 401);
  }

  @Test
  void aSessionIsARowThatExpires() {
    site.givePassword("sam");
    String session =
        ((SignInResult.SignedIn)
                site.services()
                    .signInService()
                    .withPassword("SAM@example.org", TestSite.PASSWORD, Client.NONE)
                    .orElseThrow())
            .session();

    site.restartAfter(Duration.ofMinutes(30));
    for (int halfHours = 1; halfHours < 24; halfHours++) {
      assertThat(site.services().signInService().bySession(session)).isPresent();
      site.pass(Duration.ofMinutes(30));
    }
    assertThat(site.services().signInService().bySession(session)).isEmpty();
    assertThat(site.dump())
        .contains("$argon2id$v=19$m=19456,t=2,p=1$")
        .doesNotContain(TestSite.PASSWORD, session);
  }

  @Test
  void aLinkWorksOnceAndNotAfterADay() {
    SignInService signIns = site.services().signInService();
    String used = signIns.issueLink(TestSite.as("admin"), "oli");
    signIns.redeemLink(used, Person.named(""), TestSite.PASSWORD, Client.NONE);
    String late = signIns.issueLink(TestSite.as("admin"), "mia");
    assertThatThrownBy(
            () -> signIns.redeemLink(used, Person.named(""), "another password", Client.NONE))
        .hasMessageContaining("has been used");

    site.pass(Duration.ofHours(24));

    assertThatThrownBy(() -> signIns.inspectLink(late)).hasMessageContaining("expired");
  }

  @ParameterizedTest
  @CsvSource({
    "/queue?form=a, /queue?form=a",
    "//other.example, /",
    "/\\other.example, /",
    "https://other.example, /"
  })
  void signingInLeadsOnlyToThisSite(String next, String expected) {
    site.givePassword("sam");
    Http client = site.anonymous();

    Http.Reply reply =
        client.form(
            "/sign-in",
            Map.of(
                "_csrf",
                client.csrf(),
                "login",
                "sam",
                "login_password",
                TestSite.PASSWORD,
                "_next",
                next));

    assertThat(reply.header("Location")).isEqualTo(expected);
    assertThat(reply.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
  }

  @Test
  void aWrongPasswordAnUnknownNameAndTheDemosButtonAllFail() {
    site.givePassword("sam");
    Http client = site.anonymous();

    for (String login : List.of("sam", "nobody")) {
      assertThat(
              client
                  .form(
                      "/sign-in",
                      Map.of("_csrf", client.csrf(), "login", login, "login_password", "wrong"))
                  .text())
          .contains("The username or the password is not right", "value=\"" + login + "\"");
    }
    client.form("/sign-in", Map.of("_csrf", client.csrf(), "_demo", "admin"));
    assertThat(client.get("/").status()).isEqualTo(303);
    assertThat(client.get("/").header("Location")).startsWith("/sign-in");
  }

  @Test
  void markupStaysTextUnderAStrictPolicy() {
    String markup = "<img src=x onerror=alert(1)>[[${7*7}]]";
    site.put("sam", "{name: '" + markup + "', relationships: {manager: [mia]}}");
    long id = site.submit("sam", "expense", "{purpose: '" + markup + "', amount: 1}");
    site.act("sam", id, Command.of("comment").withComment(markup));
    Http mia = browser("mia");

    for (String path :
        List.of(
            "/",
            "/queue",
            "/submissions",
            "/submissions/" + id,
            "/queue/selection?id=" + id,
            "/submissions?q=" + Links.encoded("\">" + markup))) {
      Http.Reply page = mia.get(path);
      assertThat(page.text())
          .as(path)
          .contains("&lt;img src=x onerror=alert(1)&gt;[[${7*7}]]")
          .doesNotContain("<img src=x");
      assertThat(page.header("Content-Security-Policy"))
          .contains("default-src 'none'", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
    }
  }

  @Test
  void theEditPageWithoutTheRightLeadsToTheView() {
    long id = site.expense();

    assertThat(browser("sam").get("/submissions/" + id + "/edit").header("Location"))
        .isEqualTo("/submissions/" + id);
    assertThat(browser("oli").get("/submissions/" + id + "/edit").status()).isEqualTo(404);
  }

  private Http browser(String username) {
    site.givePassword(username);
    return site.anonymous().signIn(username);
  }

  static String withSampleParameters(String path) {
    return path.replace("{username}", "sam")
        .replace("/groups/{name}", "/groups/finance")
        .replace("{document}", DocumentIds.madeHere(1))
        .replace("{action}", "approve")
        .replace("/static/<file>", "/static/list.js")
        .replace("/webjars/<file>", "/webjars/jquery/3.7.1/jquery.min.js")
        .replaceAll("\\{(name|form)}", "expense")
        .replaceAll("\\{\\w+}", "1");
  }
}
