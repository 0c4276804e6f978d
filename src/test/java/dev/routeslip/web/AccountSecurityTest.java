package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.cli.scenario.SimulatedPasskey;
import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.auth.TwoFactorService;
import dev.routeslip.store.auth.SignInRepository;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.PageForm;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Localizer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@OnBothDatabases
class AccountSecurityTest {
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @AutoClose final TestSite site = TestSite.office();

  @Test
  void anIdleSessionEndsOnEveryNodeAndWhatWasTypedIsKept() {
    site.expense();
    Http mia = site.browser("mia");

    for (int hour = 0; hour < 3; hour++) {
      site.pass(Duration.ofMinutes(59));
      assertThat(mia.get("/queue").status()).isEqualTo(200);
    }
    site.services().sessionService().storeUses();
    site.restartAfter(Duration.ofMinutes(59));
    Http again = mia.at(site.server().url());
    PageForm decision =
        new PageForm(again, again.get("/submissions/1"), "approve")
            .with("comment", "A long thought");
    site.pass(Duration.ofMinutes(60));
    Http.Reply refused = decision.post("action", "approve");
    assertThat(refused.status() + refused.input("comment")).isEqualTo("401A long thought");
    assertThat(again.get("/queue").status()).isEqualTo(303);
  }

  @Test
  void aPersonSeesTheirSessionsAndEndsOneButNotSomeoneElses() {
    site.givePassword("sam");
    Http phone = site.anonymous();
    phone.form(
        "/sign-in",
        Map.of("_csrf", phone.csrf(), "login", "sam", "login_password", TestSite.PASSWORD),
        "X-Forwarded-For",
        "203.0.113.9",
        "User-Agent",
        "Mozilla/5.0 (Android 14; Mobile; rv:140.0) Gecko/140.0 Firefox/140.0");
    Http desk = site.browser("sam");
    String page = desk.get("/account/sessions").text();
    assertThat(page).contains("Firefox, Android", "203.0.113.9", "This browser");
    String end = page.replaceFirst("(?s).*(/account/sessions/\\d+/end).*", "$1");
    Http oli = site.browser("oli");
    oli.form(end, Map.of("_csrf", oli.csrf()));
    assertThat(phone.get("/queue").status()).isEqualTo(200);
    desk.form(end, Map.of("_csrf", desk.csrf()));
    assertThat(List.of(phone.get("/queue").status(), desk.get("/queue").status()))
        .containsExactly(303, 200);
    Http admin = site.api("admin");
    assertThat(
            admin.get("/api/v1/audit?q=203.0.113.9").ok().get("items").findValuesAsText("action"))
        .containsExactly("sign_in");
    assertThat(
            admin
                .get("/api/v1/audit/export?action=sign_in&from=2027-03-01&until=2027-03-01")
                .text()
                .lines())
        .hasSize(4)
        .anyMatch(line -> line.contains(",sam,,203.0.113.9,sign_in,"));
    assertThat(admin.get("/api/v1/audit?from=2027-03-02").ok().get("total").asInt()).isZero();
  }

  @Test
  void changingAnothersAddressOrCredentialsTakesARecentSignIn() {
    site.put("sam", "{email: sam@example.org}");
    Http admin = site.browser("admin");
    site.pass(Duration.ofMinutes(16));
    Map<String, String> unchanged =
        Map.of("_csrf", admin.csrf(), "name", "Sam O", "email", "sam@example.org", "active", "on");
    assertThat(admin.form("/admin/people/sam", unchanged).status())
        .as("only the name")
        .isEqualTo(303);
    String before = site.dump();
    for (Map.Entry<String, String> change :
        Map.of("email", "thief@example.org", "password", "a new long password", "admin", "on")
            .entrySet()) {
      Map<String, String> inputs = new HashMap<>(unchanged);
      inputs.put(change.getKey(), change.getValue());
      assertThat(admin.form("/admin/people/sam", inputs).text())
          .as(change.getKey())
          .contains("This change needs a recent sign-in")
          .doesNotContain("a new long password");
    }
    for (String path : List.of("link", "tokens", "second-factor")) {
      assertThat(admin.form("/admin/people/sam/" + path, Map.of("_csrf", admin.csrf())).status())
          .as(path)
          .isEqualTo(401);
    }
    assertThat(site.dump()).isEqualTo(before);
    Http fresh = site.browser("admin");
    assertThat(
            fresh
                .form(
                    "/admin/people/sam",
                    Map.of(
                        "_csrf",
                        fresh.csrf(),
                        "name",
                        "Sam",
                        "active",
                        "on",
                        "_password_lost",
                        "yes"))
                .text())
        .contains("Type the new password again");
  }

  @Test
  void aPersonIsToldOfEachChangeToTheirAccount() {
    site.put("sam", "{email: sam@example.org}");
    site.withMail();
    Http admin = site.api("admin");
    admin
        .json("PUT", "/api/v1/users/sam", "{email: sam@example.org, password: a new long password}")
        .ok();
    admin.json("POST", "/api/v1/users/sam/tokens", "{}").ok();
    SimulatedPasskey.addedBy(TestSite.as("sam"), site.services().passkeyService());
    TwoFactorService factors = site.services().twoFactorService();
    site.services()
        .transactions()
        .update(
            Caller.SYSTEM,
            tx ->
                tx.repositories()
                    .signIns()
                    .put("sam", new SignInRepository.Factor("", 0, List.of())));
    factors.remove(TestSite.as("admin"), "sam");
    mailbox.deliver(site);
    admin.json("PUT", "/api/v1/users/sam", "{email: new@example.org}").ok();
    assertThat(mailbox.mails(site, "sam@example.org"))
        .allMatch(mail -> mail.contains("tell an administrator"))
        .map(mail -> mail.lines().findFirst().orElseThrow())
        .containsExactly(
            "Your password was changed",
            "An API token was issued for you",
            "Your passkeys were changed",
            "Your passkeys were changed",
            "Your two-step sign-in was changed",
            "Your email address was changed");
    assertThat(mailbox.last(site, "new@example.org")).startsWith("Your email address was changed");
  }

  @Test
  void aTokenAPersonAndTheirFilesHaveLimits() {
    site.with(new SiteConfig.Quotas(1_000, 5));
    List<Http> tokens = List.of(site.api("sam"), site.api("sam"), site.api("sam"));
    assertThat(
            tokens.stream()
                .map(
                    sam ->
                        IntStream.range(0, 7)
                            .filter(call -> sam.get("/api/v1/queue").status() == 200)
                            .count()))
        .containsExactly(5L, 5L, 0L);
    Http pages = site.browser("sam");
    IntStream.range(0, 5).forEach(call -> pages.get("/queue"));
    site.pass(Duration.ofSeconds(20));
    Http.Reply refused =
        pages.form("/submissions/1", Map.of("_csrf", pages.csrf(), "comment", "Kept"));
    assertThat(
            List.of(
                String.valueOf(refused.status()),
                refused.header("Retry-After"),
                refused.input("comment")))
        .containsExactly("429", "40", "Kept");
    assertThat(site.api("mia").get("/api/v1/queue").status()).isEqualTo(200);

    site.pass(Duration.ofSeconds(40));
    tokens.get(0).send("POST", "/api/v1/attachments?name=a", new byte[1_000]).ok();
    Http.Reply full = tokens.get(0).send("POST", "/api/v1/attachments?name=b", new byte[1]);
    assertThat(full.refusal() + full.header("Retry-After"))
        .startsWith("429 The file was not kept")
        .endsWith("86400");
  }

  @Test
  void deactivatingSomeoneHidesNoChangeFromThem() {
    site.put("sam", "{email: sam@example.org}");
    site.withMail();
    site.api("admin")
        .json(
            "PUT",
            "/api/v1/users/sam",
            "{email: sam@example.org, active: false, password: a new long password}")
        .ok();
    site.put("sam", "{email: thief@example.org, active: false}");
    assertThat(mailbox.mails(site, "sam@example.org"))
        .map(mail -> mail.lines().findFirst().orElseThrow())
        .containsExactlyInAnyOrder("Your password was changed", "Your email address was changed");
  }

  @Test
  void aPasswordAloneDoesNotRenewTheSessionOfSomeoneWithAPasskey() {
    site.givePassword("sam");
    SimulatedPasskey.addedBy(TestSite.as("sam"), site.services().passkeyService());
    site.put("oli", "{admin: true, active: false}");
    Http sam = site.browser("sam");
    Http admin = site.browser("admin");
    site.pass(Duration.ofMinutes(16));
    assertThat(
            sam.form(
                    "/account/password",
                    Map.of(
                        "_csrf",
                        sam.csrf(),
                        "current_password",
                        TestSite.PASSWORD,
                        "password",
                        "a new long password"))
                .status())
        .isEqualTo(401);
    assertThat(
            admin
                .form(
                    "/admin/people/oli",
                    Map.of("_csrf", admin.csrf(), "name", "Oli", "admin", "on", "active", "on"))
                .status())
        .as("an administrator brought back")
        .isEqualTo(401);
    assertThat(
            site.services()
                .singleSignOnService()
                .mustSignInFirst(
                    new Caller(
                        "sam",
                        TestSite.as("sam").authentication(),
                        Localizer.ENGLISH,
                        Client.NONE,
                        true,
                        "")))
        .isTrue();
  }
}
