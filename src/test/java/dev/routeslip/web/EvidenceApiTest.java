package dev.routeslip.web;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.Command;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.RevealedText;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@OnBothDatabases
class EvidenceApiTest {
  private static final String ACTIONS = "/api/v1/submissions/1/actions";

  @AutoClose final TestSite site = TestSite.office();

  @Test
  void signaturesTellStandingFromSupersededAndBothFromAnAdministratorsAct() {
    site.expense();
    Http sam = site.api("sam");
    assertThat(sam.get("/api/v1/submissions/1/signatures").ok().toString())
        .startsWith("{\"valid\":true,\"signed\":false,\"signatures\":[]");
    site.act("mia", 1, "approve");
    site.act("fay", 1, "pushback");
    site.act("mia", 1, "approve");
    site.act("admin", 1, Command.of("set_stage").withTarget("approved").withComment("Urgent"));

    JsonNode all = sam.get("/api/v1/submissions/1/signatures").ok();
    assertThat(all.get("signatures"))
        .extracting(one -> one.get("seq") + " " + one.get("valid") + " " + one.get("current"))
        .containsExactly("2 true false", "4 true true");
    assertThat(all.get("other_acts").findValuesAsText("action")).containsExactly("set_stage");
    assertThat(sam.get("/api/v1/submissions/1/signatures/2").ok().toString())
        .startsWith("{\"valid\":true,\"signed\":false,\"signatures\":[{\"seq\":2,");
    assertThat(sam.get("/api/v1/submissions/1/signatures/5").status()).isEqualTo(404);
    assertThat(List.of("signatures", "signatures/2", "evidence", "pdf"))
        .allSatisfy(
            part -> {
              String path = "/api/v1/submissions/1/" + part;
              assertThat(sam.get(path).status()).isEqualTo(200);
              assertThat(site.api("oli").get(path).refusal())
                  .isEqualTo("404 There is no such submission, or you may not read it.");
            });
  }

  @Test
  void aStageCanRequireThePasswordForSingleAndBulkApprovals() {
    site.publish(
        Resources.text("/expense.yml")
            .replace("initial_stage: true", "initial_stage: true, reauthenticate: true"));
    site.expense();
    site.givePassword("mia");
    Http mia = site.api("mia");

    assertThat(mia.json("POST", ACTIONS, "{action: approve}").json().findValuesAsText("field"))
        .containsExactly("password");
    assertThat(
            mia.json("POST", ACTIONS, "{action: approve, password: a guess}")
                .json()
                .findValuesAsText("field"))
        .containsExactly("password");
    assertThat(
            mia.json("POST", "/api/v1/queue/approvals", "{items: [{id: 1}]}")
                .ok()
                .findValuesAsText("status"))
        .containsExactly("422");
    assertThat(site.view(1).approvedBy()).isEmpty();
    mia.json(
            "POST",
            ACTIONS,
            "{action: approve, password: " + TestSite.PASSWORD + "}",
            "Idempotency-Key",
            "k")
        .ok();

    assertThat(mia.get("/api/v1/submissions/1/journal").ok().at("/items/1/auth").toString())
        .isEqualTo("{\"method\":\"token\",\"reauthenticated\":true}");
    assertThat(site.dump())
        .contains("reauthentication_failed")
        .doesNotContain(TestSite.PASSWORD, "a guess");
  }

  @Test
  void thePdfRunsOverPagesAndKeepsTextAsText() {
    site.publish(
        "long: {rows: {input_type: table, columns: {what: {}}}, note: {input_type: textarea}, mark: {input_type: signature}}");
    site.submit(
        "sam",
        "long",
        "{note: '<b>Łódź</b> Zażółć', mark: {drawn: M1 1L90 90}, rows: ["
            + IntStream.range(0, 90)
                .mapToObj(row -> "{what: Row" + row + "}")
                .collect(joining(", "))
            + "]}");
    site.act("sam", 1, Command.of("comment").withComment("مرحبا بالعالم"));

    String text = RevealedText.textOfPdf(site.api("sam").get("/api/v1/submissions/1/pdf"));
    assertThat(text)
        .contains(
            "<b>Łódź</b> Zażółć",
            "Row0",
            "Row89",
            "3/",
            "مرحبا",
            "Nobody has approved this",
            Sha256.of(site.sql("select entry from journal where seq = 2").strip()))
        .doesNotContain("□");
  }

  @Test
  void aFormCanKeepItsPdfFromSomeReaders() {
    site.publish("quiet: {__config__: {operations: {pdf: {available_when: '!is_owner'}}}, a: {}}");
    site.submit("sam", "quiet", "{}");

    assertThat(site.api("sam").get("/api/v1/submissions/1/pdf").refusal())
        .isEqualTo("403 That cannot be done here.");
    assertThat(RevealedText.textOfPdf(site.api("admin").get("/api/v1/submissions/1/pdf")))
        .contains("Quiet", "Sam Okafor");
  }

  @Test
  void allThatWaitAtAStageAreMigratedAfterAPreviewThatStoresNothing() {
    site.expense();
    site.submit("sam", "expense", "{purpose: Flight, amount: 900}");
    site.act("mia", site.expense(), "approve");
    site.publish(Resources.text("/expense.yml").replace("gt: 0", "le: 500"));
    Http admin = site.api("admin");
    String before = site.dump();

    JsonNode preview =
        admin
            .json(
                "POST",
                "/api/v1/forms/expense/migrations",
                "{stage: manager, to: finance, preview: true}")
            .ok();
    assertThat(preview.get("items"))
        .extracting(item -> item.get("stage").textValue(), item -> item.findValuesAsText("field"))
        .containsExactly(tuple("finance", List.of()), tuple(null, List.of("amount")));
    assertThat(site.dump()).isEqualTo(before);
    assertThat(
            site.api("mia")
                .json("POST", "/api/v1/forms/expense/migrations", "{stage: manager, preview: true}")
                .refusal())
        .isEqualTo("403 Only an administrator can do this.");

    assertThat(
            admin
                .json(
                    "POST",
                    "/api/v1/forms/expense/migrations",
                    "{stage: manager, to: finance, comment: New rules}")
                .ok()
                .findValuesAsText("status"))
        .containsExactly("200", "422");
    assertThat(List.of(1, 2, 3))
        .extracting(id -> site.view(id).formVersion())
        .containsExactly(2, 1, 1);
  }

  @Test
  void theAuditLogHasAdministratorsActsSignInsAndTokens() {
    site.expense();
    site.givePassword("sam");
    Http admin = site.api("admin");
    Http browser = site.anonymous();
    browser.form(
        "/sign-in",
        Map.of("_csrf", browser.csrf(), "login", "my-secret-phrase", "login_password", "x"));
    browser.signIn("sam");
    admin
        .json("PUT", "/api/v1/users/oli", "{name: Oli Berg, email: oli@example.org, admin: true}")
        .ok();
    admin.json("POST", "/api/v1/users/mia/tokens", "{}").ok();
    admin.json("POST", ACTIONS, "{action: set_stage, to: finance, comment: Urgent}").ok();

    JsonNode log = admin.get("/api/v1/audit?limit=5").ok();
    assertThat(log.get("items"))
        .extracting(
            item ->
                String.join(
                    "|",
                    item.get("by").asText(""),
                    item.get("action").asText(),
                    item.get("subject").asText(),
                    item.get("detail").asText()))
        .containsExactly(
            "admin|set_stage|#1|manager → finance",
            "admin|token_issued|mia|",
            "admin|person_changed|oli|admin: false → true",
            "sam|sign_in|sam|password",
            "|sign_in_failed||");
    assertThat(admin.get("/api/v1/audit?q=Okafor&action=sign_in").ok().get("total").asInt())
        .isOne();
    assertThat(site.dump()).doesNotContain("my-secret-phrase");
    assertThat(site.api("sam").get("/api/v1/audit").refusal())
        .isEqualTo("403 Only an administrator can do this.");
  }

  @Test
  void eachCommittedEventIsOneLogLineWithoutAnswers() {
    site.expense();
    assertThatThrownBy(
            () ->
                site.services()
                    .idempotencyService()
                    .runOnce(
                        TestSite.as("mia"),
                        "key",
                        "",
                        WriteScope.ofSubmission(1),
                        () -> {
                          site.act("mia", 1, "deny");
                          throw new IllegalStateException("undone");
                        }))
        .hasMessage("undone");
    site.act("mia", 1, Command.of("pushback").withComment("Train for 84.5?"));

    assertThat(site.eventLog)
        .extracting(
            line ->
                Json.read(line).get("event").asText()
                    + " "
                    + Json.read(line).get("next_status").asText())
        .containsExactly("submit in_review", "pushback returned");
    assertThat(site.eventLog.toString()).doesNotContain("Train", "84.5");
  }
}
