package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.cli.CommandResult;
import dev.routeslip.cli.scenario.SimulatedPasskey;
import dev.routeslip.engine.Command;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.journal.Base64Url;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.JournalHead;
import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.PasskeyAssertion;
import dev.routeslip.journal.PasskeyProof;
import dev.routeslip.service.Caller;
import dev.routeslip.service.PasskeyDecisions;
import dev.routeslip.service.auth.PasskeyService;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@OnBothDatabases
class PasskeysTest {
  @AutoClose final TestSite site = TestSite.office();
  private final PasskeyService service = site.services().passkeyService();
  private final SimulatedPasskey mias = SimulatedPasskey.addedBy(TestSite.as("mia"), service);
  private final SimulatedPasskey olis = SimulatedPasskey.addedBy(TestSite.as("oli"), service);

  @BeforeEach
  void publish() {
    site.publish(
        Resources.text("/expense.yml")
            .replace(
                "initial_stage: true",
                "initial_stage: true, editable: [amount], reauthenticate: passkey"));
    site.expense();
  }

  @Test
  void aChallengeWorksOnceInTimeAndOnlyAtThisSite() {
    String answer = mias.sign(service.challenge(""));
    assertThat(signIn(answer, Map.of())).isEqualTo(303);
    assertThat(signIn(answer, Map.of())).as("replayed").isEqualTo(403);
    String late = mias.sign(service.challenge(""));
    site.pass(Duration.ofMinutes(30));
    assertThat(
            Stream.of(
                    late,
                    mias.sign(Base64Url.encode("made up")),
                    mias.sign(service.challenge("mia")),
                    new SimulatedPasskey(SimulatedPasskey.ORIGIN).sign(service.challenge("")),
                    "a.b.c.d",
                    "x")
                .map(wrong -> signIn(wrong, Map.of())))
        .containsOnly(403);
    assertThatThrownBy(
            () ->
                service.add(
                    TestSite.as("sam"),
                    SimulatedPasskey.ORIGIN,
                    "",
                    new SimulatedPasskey("https://phish.example")
                        .register(service.challenge("sam"))))
        .hasMessageContaining("not added");
    assertThatThrownBy(
            () ->
                service.add(
                    TestSite.as("sam"),
                    SimulatedPasskey.ORIGIN,
                    "",
                    mias.register(service.challenge("sam"))))
        .hasMessageContaining("not added");
    site.put("mia", "{active: false}");
    assertThat(signIn(mias.sign(service.challenge("")), Map.of())).as("a leaver").isEqualTo(403);
  }

  @Test
  void aPasswordThenAsksForThePersonsOwnPasskey() {
    site.givePassword("mia");
    Http browser = site.anonymous();
    Map<String, String> pending =
        Map.of(
            "_pending",
            browser
                .form(
                    "/sign-in",
                    Map.of(
                        "_csrf",
                        browser.csrf(),
                        "login",
                        "mia",
                        "login_password",
                        TestSite.PASSWORD))
                .input("_pending"));
    assertThat(browser.get("/queue").status()).isEqualTo(303);
    assertThat(signIn("", pending)).isEqualTo(422);
    assertThat(signIn(olis.sign(service.challenge("")), pending)).isEqualTo(403);
    assertThat(signIn(mias.sign(service.challenge("")), pending)).isEqualTo(303);
  }

  @Test
  void aSignatureHoldsOnlyForItsOwnDecisionAnswersAndApprover() {
    site.givePassword("mia");
    site.expense();
    Http api = site.api("mia");
    assertThat(
            api.json(
                    "POST",
                    "/api/v1/submissions/1/actions",
                    "{action: approve, password: " + TestSite.PASSWORD + "}")
                .refusal())
        .startsWith("422 ")
        .contains("passkey");
    assertThat(
            api.json("POST", "/api/v1/queue/approvals", "{items: [{id: 1}]}")
                .ok()
                .at("/items/0/status")
                .asInt())
        .isEqualTo(422);
    Command approve = Command.of("approve").withData(Json.object().put("amount", 10));
    String challenge =
        catchThrowableOfType(
                PasskeyDecisions.PasskeyNeededException.class, () -> act(1, approve, ""))
            .challenge();
    String answer = mias.sign(challenge);
    List<ThrowingCallable> misuses =
        List.of(
            () -> act(2, approve, answer),
            () -> act(1, approve.withData(Json.object().put("amount", 99)), answer),
            () -> act(1, approve.withComment("Added"), answer),
            () -> act(1, approve, olis.sign(challenge)));
    misuses.forEach(misuse -> assertThatThrownBy(misuse).hasMessageContaining("does not fit"));
    assertThat(act(1, approve, answer).stage()).isEqualTo("finance");
    site.act("mia", 1, "unsign");
    assertThatThrownBy(() -> act(1, approve, answer))
        .as("once it was taken back")
        .hasMessageContaining("does not fit");
  }

  @Test
  void evidenceVerifiesOfflineAfterThePasskeyIsRemovedAndTheKeyRotated(@TempDir Path folder)
      throws IOException {
    site.services().evidenceService().rotateKey(Caller.SYSTEM);
    mias.answering(
        TestSite.as("mia"),
        caller -> site.services().submissionService().act(caller, 1, Command.of("approve")));
    PasskeyService.PasskeyView key = service.list(TestSite.as("mia")).get(0);
    service.remove(TestSite.as("mia"), key.id());
    Path file =
        Files.write(
            folder.resolve("evidence.json"),
            site.api("admin").get("/api/v1/submissions/1/evidence").response().body());
    assertThat(CommandResult.on(site, "verify", file.toString()).out())
        .contains("signed with the passkey " + key.fingerprint(), "OK: ");
    assertThat(CommandResult.on(site, "verify").exit()).isZero();
  }

  /**
   * Each forgery is signed with the installation's real key, and the row and the seal are made to
   * match.
   */
  @ParameterizedTest
  @ValueSource(strings = {"no proof", "another's key", "another comment", "a broken signature"})
  void theInstallationsKeyAloneCannotMakeTheApproval(String forgery, @TempDir Path folder)
      throws IOException {
    mias.answering(
        TestSite.as("mia"),
        caller -> site.services().submissionService().act(caller, 1, Command.of("approve")));
    Jws real = new Jws(site.sql("select entry from journal where seq = 2").strip());
    ObjectNode entry = real.payload(ObjectNode.class).orElseThrow();
    switch (forgery) {
      case "no proof" -> entry.remove("passkey");
      case "another comment" -> entry.put("comment", "And a bonus");
      case "a broken signature" ->
          ((ObjectNode) entry.at("/passkey/assertion"))
              .put("signature", Base64Url.encode(new byte[64]));
      default ->
          entry.set(
              "passkey",
              Json.tree(
                  new PasskeyProof(
                      site.sql("select enrolment from passkeys where username = 'oli'").strip(),
                      PasskeyAssertion.parse(
                              olis.sign(
                                  PasskeyProof.challengeOf(
                                      real.payload(JournalEntry.class).orElseThrow())))
                          .orElseThrow())));
    }
    Keyring keys = site.services().transactions().database().keys();
    Jws forged = new Jws(keys.current().sign(entry));
    site.sql(
        "update journal set entry = '%s' where seq = 2; update submissions set head_sha256 = '%s', head_seal = '%s'"
            .formatted(
                forged.compact(),
                forged.sha256(),
                new JournalHead(1, 2, forged.sha256()).hmacWith(keys.secret())));

    Path file =
        Files.write(
            folder.resolve("evidence.json"),
            site.api("admin").get("/api/v1/submissions/1/evidence").response().body());
    assertThat(
            List.of(
                CommandResult.on(site, "verify"),
                CommandResult.on(site, "verify", file.toString())))
        .allSatisfy(
            ran ->
                assertThat(ran.exit() + ran.out())
                    .startsWith("1")
                    .contains("Entry 2 lacks a valid signature by the approver’s own passkey"));
    assertThat(
            site.api("admin").get("/api/v1/submissions/1/signatures").ok().get("valid").asBoolean())
        .isFalse();
  }

  @Test
  void aPasskeyMovedToAnotherAccountInTheDatabaseOpensNothing() {
    site.sql("update passkeys set username = 'admin' where username = 'oli'");
    assertThat(signIn(olis.sign(service.challenge("")), Map.of())).isEqualTo(403);
  }

  private SubmissionJson act(long id, Command command, String answer) {
    return site.services()
        .submissionService()
        .act(TestSite.as("mia").withPasskeyAnswer(answer), id, command);
  }

  private int signIn(String answer, Map<String, String> more) {
    Http browser = site.anonymous();
    Map<String, String> inputs = new HashMap<>(more);
    inputs.putAll(Map.of("_csrf", browser.csrf(), "_passkey", answer));
    return browser.form("/sign-in", inputs).status();
  }
}
