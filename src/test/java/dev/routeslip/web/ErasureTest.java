package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.cli.CommandResult;
import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.engine.Command;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.service.Caller;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@OnBothDatabases
class ErasureTest {
  private static final String WHY = "{comment: Request 17}";
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @AutoClose final TestSite site = TestSite.office().withMail();

  @Test
  void nothingOfAnErasedSubmissionIsLeftInAnyTableOrFile() throws IOException {

    site.publish(
        """
        claim:
          __config__:
            title_field: purpose
            list_fields: [purpose]
            unique: [purpose]
            form_stages:
              manager: {initial_stage: true, method: static, target: mia, on_approve: approved, on_pushback: submitter, remind_every: 1d}
          purpose: {}
          receipt: {input_type: file}
        """);
    Http sam = site.api("sam");
    String file =
        sam.send(
                "POST",
                "/api/v1/attachments?name=zq7name.txt",
                "zq7content".repeat(9_000).getBytes(UTF_8),
                "Idempotency-Key",
                "file")
            .ok()
            .get("id")
            .asText();
    String body =
        "{form: claim, external_ref: zq7ref, data: {purpose: zq7first, receipt: '" + file + "'}}";
    sam.json("POST", "/api/v1/submissions", body, "Idempotency-Key", "claim").ok();
    site.act("mia", 1, Command.of("pushback").withComment("zq7comment"));
    site.act("sam", 1, Command.of("submit").withData(Json.object().put("purpose", "zq7second")));
    mailbox.deliver(site);
    IntStream.range(0, 60)
        .forEach(other -> site.submit("sam", "claim", "{purpose: other" + other + "}"));
    assertThat(site.dump() + files())
        .contains("zq7first", "zq7second", "zq7comment", "zq7name", "zq7ref");

    assertThat(
            site.api("admin")
                .json("POST", "/api/v1/submissions/1/erasure", WHY)
                .ok()
                .get("erased_by")
                .asText())
        .isEqualTo("admin");
    site.services().wipeJob().run();

    assertThat(site.dump() + files()).doesNotContain("zq7", file, "Request 17");
    assertThat(
            site.sql(
                    "select count(*) from file_chunks; select count(*) from deliveries where submission_id = 1; select count(*) from remembered_answers where sealed_answer <> ''")
                .lines())
        .containsOnly("0");
    assertThat(sam.json("POST", "/api/v1/submissions", body, "Idempotency-Key", "claim").status())
        .as("a late repeat")
        .isEqualTo(410);
    assertThat(sam.get("/api/v1/submissions").ok().get("total").asInt()).isEqualTo(60);
    assertThat(site.api("mia").get("/api/v1/queue").ok().get("total").asInt()).isEqualTo(60);
    assertThat(sam.get("/api/v1/submissions?q=other5").ok().get("total").asInt()).isEqualTo(11);
    site.submit("sam", "claim", "{purpose: zq7second}");
    assertThat(CommandResult.on(site, "verify").out())
        .contains("Erased: 1 of", "OK: 62 submissions");
  }

  @Test
  void thoseWhoCouldReadItAreToldAndLinksSaySo() {
    site.publish("follow_up: {about: {links_to_form: expense}}");
    site.act("mia", site.expense(), "approve");
    site.submit("sam", "follow_up", "{about: 1}");
    assertThat(
            Stream.of("sam", "mia", "oli")
                .map(
                    name ->
                        site.api(name).json("POST", "/api/v1/submissions/1/erasure", WHY).status()))
        .containsOnly(403);
    assertThat(site.api("admin").json("POST", "/api/v1/submissions/1/erasure", "{}").status())
        .isEqualTo(422);
    site.api("admin").json("POST", "/api/v1/submissions/1/erasure", WHY).ok();

    for (String reader : List.of("sam", "mia", "fay", "admin")) {
      assertThat(site.api(reader).get("/api/v1/submissions/1").refusal())
          .startsWith("410 ")
          .contains("by admin: Request 17");
    }
    assertThat(
            Stream.of("", "/pdf", "/evidence", "/journal", "/signatures")
                .map(part -> site.api("sam").get("/api/v1/submissions/1" + part).status()))
        .containsOnly(410);
    assertThat(site.api("oli").get("/api/v1/submissions/1").status()).isEqualTo(404);
    assertThat(site.browser("sam").get("/submissions/2").text()).contains("#1 (erased)");
    assertThat(site.api("admin").json("POST", "/api/v1/submissions/1/erasure", WHY).status())
        .isEqualTo(410);
    assertThat(site.expense()).isEqualTo(3);
  }

  @Test
  void aFileThatAnotherSubmissionHoldsStays() throws IOException {
    String file = site.upload("sam", "receipt.txt", new byte[] {1, 2}).id();
    IntStream.range(0, 2)
        .forEach(
            twice ->
                site.submit(
                    "sam", "expense", "{purpose: Train, amount: 1, receipt: '" + file + "'}"));
    site.services().erasureService().erase(TestSite.as("admin"), 1, "Because");
    assertThat(site.api("mia").get("/api/v1/attachments/" + file).response().body())
        .containsExactly(1, 2);
  }

  @Test
  void aHoldStopsErasureUntilItIsLiftedAndOnlyAdministratorsSeeIt() {
    site.expense();
    Http admin = site.api("admin");
    admin.json("PUT", "/api/v1/submissions/1/hold", "{comment: Lawsuit}").ok();
    assertThat(admin.json("POST", "/api/v1/submissions/1/erasure", WHY).refusal())
        .startsWith("409 ")
        .contains("legal hold");
    assertThat(site.browser("admin").get("/submissions/1").text()).contains("Legal hold");
    assertThat(site.browser("sam").get("/submissions/1").text())
        .doesNotContain("Legal hold", "Lawsuit");
    assertThat(admin.send("DELETE", "/api/v1/submissions/1/hold", new byte[0]).status())
        .isEqualTo(204);
    admin.json("POST", "/api/v1/submissions/1/erasure", WHY).ok();
    assertThat(CommandResult.on(site, "verify").exit()).isZero();
  }

  @Test
  void retentionAsksOnPublishingTellsAdministratorsAndPassesByWhatIsHeldOpenOrAltered() {
    site.put("admin", "{admin: true, email: admin@example.org}");
    IntStream.range(0, 3).forEach(ended -> site.act("mia", site.expense(), "deny"));
    long open = site.expense();
    site.act("admin", site.expense(), "delete");
    site.services().erasureService().hold(TestSite.as("admin"), 2, "Lawsuit");
    site.pass(Duration.ofDays(40));
    long recent = site.expense();
    site.act("mia", recent, "deny");
    byte[] form =
        Resources.text("/expense.yml")
            .replace("title_field: purpose", "title_field: purpose\n    keep_for: 1mo")
            .getBytes(UTF_8);
    site.group("finance", TestSite.yaml("{permissions: ['form:expense:design']}"));
    assertThat(site.api("fay").send("POST", "/api/v1/forms?confirm_erasure=true", form).status())
        .isEqualTo(403);
    Http admin = site.api("admin");
    assertThat(admin.send("POST", "/api/v1/forms", form).refusal())
        .startsWith("409 3 submissions of “Expense” ended more than 1 month ago");
    admin.send("POST", "/api/v1/forms?confirm_erasure=true", form).ok();
    site.sql("update submissions set ended_at = 1000 where id in (%d, %d)".formatted(open, recent));

    runRetentionAfter(Duration.ZERO);
    assertThat(mailbox.last(site, "admin@example.org"))
        .contains("Submissions of “Expense” will be erased");
    assertThat(site.browser("admin").get("/").text()).contains("will be erased, from");
    assertThat(runRetentionAfter(Duration.ofHours(23)))
        .containsExactly("1", "2", "3", "4", "5", "6");
    assertThat(runRetentionAfter(Duration.ofHours(1))).containsExactly("2", "4", "6");
    assertThat(site.api("sam").get("/api/v1/submissions/1").refusal())
        .startsWith("410 ")
        .contains("keeps submissions for 1 month");

    site.services().erasureService().lift(TestSite.as("admin"), 2);
    assertThat(runRetentionAfter(Duration.ZERO)).as("before its own notice").contains("2");
    assertThat(runRetentionAfter(Duration.ofDays(1))).containsExactly("4", "6");
    assertThat(mailbox.mails(site, "admin@example.org")).hasSize(2);
  }

  @Test
  void aBusyFormIsAnnouncedWeeklyAndEachSubmissionGoesAtItsTime() {
    site.put("admin", "{admin: true, email: admin@example.org}");
    site.publish("note: {__config__: {keep_for: 30d}, text: {}}");
    for (int day = 0; day < 45; day++) {
      site.submit("sam", "note", "{text: Hello}");
      assertThat(runRetentionAfter(Duration.ofDays(1))).hasSize(Math.min(day + 1, 29));
    }
    assertThat(mailbox.mails(site, "admin@example.org")).hasSize(3);
  }

  @Test
  void untouchedDraftsExpireOnceSettingsSaySo() {
    Http sam = site.api("sam");
    IntStream.range(0, 2)
        .forEach(
            draft -> sam.json("POST", "/api/v1/submissions", "{form: expense, draft: true}").ok());
    site.expense();
    assertThat(runRetentionAfter(Duration.ofDays(100))).hasSize(3);
    site.act("sam", 2, Command.of("edit").withData(Json.object().put("purpose", "Bus")));
    assertThat(site.api("admin").json("PUT", "/api/v1/settings", "{draft_days: 1}").status())
        .isEqualTo(422);
    site.api("admin").json("PUT", "/api/v1/settings", "{draft_days: 30}").ok();
    assertThat(runRetentionAfter(Duration.ZERO)).containsExactly("2", "3");
    assertThat(sam.get("/api/v1/submissions/1").status()).isEqualTo(410);
    assertThat(site.api("admin").get("/api/v1/submissions/1").status()).isEqualTo(404);
  }

  @Test
  void aPersonsRecordsAreExportedAndTheirOwnSubmissionsErased() throws IOException {
    site.put("mia", "{relationships: {manager: [oli]}}");
    site.act("mia", site.expense(), Command.of("approve").withComment("Fine by me"));
    site.submit(
        "mia",
        "expense",
        "{purpose: Dentist, amount: 1, receipt: '"
            + site.upload("mia", "../bill.txt", "Molar".getBytes(UTF_8)).id()
            + "'}");
    site.submit("mia", "expense", "{purpose: Disputed, amount: 1}");
    site.services().erasureService().hold(TestSite.as("admin"), 3, "Lawsuit");
    site.api("mia")
        .json(
            "POST", "/api/v1/submissions", "{form: expense, draft: true, data: {purpose: Unsent}}")
        .ok();
    site.publish(
        "review: {__config__: {subject_field: about}, about: {links_to_user: true}, text: {}}");
    site.api("sam")
        .json(
            "POST",
            "/api/v1/submissions",
            "{form: review, draft: true, data: {about: mia, text: Train}}")
        .ok();
    Http admin = site.api("admin");

    Map<String, String> parts = new TreeMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(
            new ByteArrayInputStream(
                admin.send("POST", "/api/v1/users/mia/export", new byte[0]).response().body()))) {
      for (ZipEntry part = zip.getNextEntry(); part != null; part = zip.getNextEntry()) {
        parts.put(part.getName(), new String(zip.readAllBytes(), UTF_8));
      }
    }
    assertThat(parts.get("others/1.json")).contains("Fine by me");
    assertThat(parts.values().toString())
        .contains("Dentist", "Molar", "Unsent", "token_issued")
        .doesNotContain("Train");

    assertThat(admin.json("POST", "/api/v1/users/mia/erasure", WHY).text())
        .isEqualTo("{\"erased\":2,\"held\":[3]}");
    assertThat(site.view(1).approvedBy()).containsExactly("mia");
    assertThat(site.browser("admin").get("/admin/records?who=mia").text())
        .contains(
            "signatures and comments on other people’s submissions stay", "1 is on legal hold");
  }

  @Test
  void aGuestsAddressLeavesWithTheirSubmissionsAndIsNeverInTheAuditLog() {

    site.publish(
        "open: {other: {input_type: email}, __config__: {public: true, form_stages: {s: {initial_stage: true, method: email, target: other, on_approve: approved}}}}");
    mailbox.enter(site, "/public/open", "zq7pat@example.com");
    site.submit("guest:zq7pat@example.com", "open", "{other: zq7kim@example.com}");
    mailbox.enter(site, mailbox.link(site, "zq7kim@example.com"), "zq7kim@example.com");
    site.act(
        "admin",
        1,
        Command.of("reassign")
            .withComment("Typo")
            .withTarget("zq7lee@example.com")
            .atSeat("guest:zq7kim@example.com", null));
    assertThat(
            site.api("admin")
                .json("POST", "/api/v1/users/zq7pat@example.com/erasure", WHY)
                .ok()
                .get("erased")
                .asInt())
        .isOne();
    assertThat(site.dump()).doesNotContain("zq7");
  }

  private List<String> runRetentionAfter(Duration time) {
    site.pass(time);
    site.services().retentionJob().run();
    return site.sql("select id from submissions order by id").lines().toList();
  }

  /** Another process reads the files, since closing one here would drop SQLite's locks on it. */
  private String files() throws IOException {
    return site.url() != null
        ? ""
        : new String(
            new ProcessBuilder("cat", "routeslip.db", "routeslip.db-wal")
                .directory(site.folder().toFile())
                .start()
                .getInputStream()
                .readAllBytes(),
            StandardCharsets.ISO_8859_1);
  }

  @Test
  void aTableThatAFormFillsKeepsItsCellsOutOfTheAuditLogAndACampaignKeepsItsStoredResponse() {
    site.table("vendors", "name\nAcme\n");
    site.publish(
        "vendor: {__config__: {on_create: [{type: put_row, table: vendors, values: {name: {method: from_field, value: name}}}]}, name: {}}");
    site.submit("sam", "vendor", "{name: zq7name}");
    mailbox.deliver(site);
    Http admin = site.api("admin");
    Supplier<String> campaign =
        () ->
            admin
                .json(
                    "POST",
                    "/api/v1/campaigns",
                    "{form: expense, group: finance, due: 2030-01-01}",
                    "Idempotency-Key",
                    "once")
                .text();
    String started = campaign.get();
    admin.json("POST", "/api/v1/submissions/1/erasure", WHY).ok();
    assertThat(campaign.get()).isEqualTo(started);
    assertThat(site.dump()).as("the form's own copy").contains("zq7name");
    site.services().lookupTableService().removeRow(Caller.SYSTEM, "vendors", "zq7name");
    assertThat(site.dump()).doesNotContain("zq7name");
  }
}
