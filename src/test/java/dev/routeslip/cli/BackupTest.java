package dev.routeslip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.engine.Command;
import dev.routeslip.service.Caller;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.store.sql.Schema;
import dev.routeslip.support.Http;
import dev.routeslip.support.TestPostgres;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class BackupTest {
  private static final String PASSPHRASE = "a long passphrase for backups";
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @TempDir Path folder;

  @ParameterizedTest(name = "from PostgreSQL: {0}, into it: {1}")
  @CsvSource({"false,false", "true,true", "true,false"})
  void aBackupTakenWhileWritesGoOnRestoresAndVerifies(boolean fromPostgres, boolean intoPostgres)
      throws Exception {
    String backup = folder.resolve("backup.zip").toString();
    byte[] receipt = new byte[600_000];
    new Random(1).nextBytes(receipt);
    try (TestSite site = TestSite.office(TestSite.on(fromPostgres))) {
      String file = site.upload("sam", "receipt.bin", receipt).id();
      site.submit("sam", "expense", "{purpose: Ferry, amount: 1, receipt: '" + file + "'}");
      String token = site.token("sam");
      CompletableFuture<CommandResult> taking =
          CompletableFuture.supplyAsync(() -> CommandResult.on(site, "backup", backup));
      while (!taking.isDone()) {
        site.act("mia", site.expense(), "approve");
      }
      assertThat(taking.get().err()).isEmpty();
      assertThat(Files.getPosixFilePermissions(Path.of(backup)))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      assertThat(CommandResult.on(site, "backup", backup).err()).contains("exists already");

      try (TestSite restored =
          TestSite.madeBy(
              intoPostgres,
              empty -> assertThat(CommandResult.on(empty, "restore", backup).err()).isEmpty())) {
        assertThat(CommandResult.on(restored, "verify").out()).contains("OK: ");
        assertThat(
                new Http(restored.server().url(), token)
                    .get("/api/v1/attachments/" + file)
                    .response()
                    .body())
            .isEqualTo(receipt);
        assertThat(restored.act("mia", 1, "approve").stage()).isEqualTo("finance");
        assertThat(CommandResult.on(restored, "restore", backup).err()).contains("is not empty");
      }
    }
  }

  @Test
  void aDamagedBackupIsRefusedAndLeavesTheFolderEmpty() throws IOException {
    Path backup = folder.resolve("backup.zip");
    CommandResult.in(folder.resolve("data"), "admin", "root");
    CommandResult.in(folder.resolve("data"), "backup", backup.toString());
    byte[] whole = Files.readAllBytes(backup);
    byte[] flipped = whole.clone();
    Arrays.fill(flipped, whole.length / 2, whole.length / 2 + 64, (byte) 0x55);
    for (byte[] damaged :
        List.of(flipped, Arrays.copyOf(whole, whole.length / 2), "text".getBytes(UTF_8))) {
      assertThat(
              CommandResult.in(
                      folder.resolve("new"), "restore", Files.write(backup, damaged).toString())
                  .err())
          .containsPattern("is damaged or cut short|is no backup");
      assertThat(folder.resolve("new")).isEmptyDirectory();
    }
  }

  @Test
  void copyToMovesEverythingToPostgreSqlOnceTheServerHasStopped() {
    String url = TestPostgres.blank();
    try (TestSite site = TestSite.demo()) {
      assertThat(CommandResult.on(site, "copy-to", url).err()).contains("Stop the server first");
      List<SubmissionJson> before = allSubmissions(site.services());
      assertThat(before).isNotEmpty();
      site.stop();

      assertThat(CommandResult.on(site, "copy-to", "--database", url).out())
          .startsWith("Copied to ")
          .doesNotContain("user=");
      assertThat(CommandResult.on(site, "verify", "--database", url).out())
          .contains("OK: 18 submissions verify");
      assertThat(CommandResult.on(site, "admin", "root").err())
          .contains("has a key but no database");
      assertThat(CommandResult.on(site, "admin", "root", "--database", TestPostgres.blank()).err())
          .contains("has a key but no database");
      assertThat(CommandResult.on(site, "copy-to", url).err()).contains("has been copied already");
      try (Installation moved =
          Installation.open(
              DataFolder.of(site.folder(), url),
              site.services().transactions().site(),
              site.clock,
              line -> {},
              PluginRunner.NONE)) {
        assertThat(allSubmissions(moved)).isEqualTo(before);
        assertThat(
                moved
                    .submissionService()
                    .act(TestSite.as("lena"), 9, Command.of("comment").withComment("Still here"))
                    .id())
            .isEqualTo(9);
        assertThat(moved.submissionService().journal(Caller.SYSTEM, 9))
            .last()
            .extracting(entry -> entry.get("action").asText() + " " + entry.get("by").asText())
            .isEqualTo("comment lena");
        assertThat(
                moved.formService().publish(Caller.SYSTEM, "new: {a: {}}".getBytes(UTF_8)).forms())
            .containsExactly(new FormService.Version("new", 1, true));
      }
    }
    CommandResult.in(folder, "admin", "root");
    assertThat(CommandResult.in(folder, "copy-to", url).err())
        .contains("already holds an installation");
  }

  @Test
  void aDatabaseThatCannotHoldTheTablesIsRefusedWithTheCause() {
    CommandResult.in(folder, "admin", "root");
    assertThat(CommandResult.in(folder, "copy-to", TestPostgres.blankIn("LATIN1")).err())
        .contains("is in LATIN1");
    assertThat(
            CommandResult.in(
                    folder,
                    "copy-to",
                    TestPostgres.blank() + "&options=-c%20default_transaction_read_only%3Don")
                .err())
        .contains("cannot be migrated", "read-only")
        .hasLineCount(1);
    assertThat(CommandResult.in(folder, "backup", folder.resolve("no/b.zip").toString()).err())
        .contains("There is no folder");
    assertThat(CommandResult.in(folder, "verify").out()).contains("OK: ");
  }

  @ParameterizedTest(name = "on PostgreSQL: {0}")
  @ValueSource(booleans = {false, true})
  void anOlderDatabaseIsBackedUpBeforeItIsMigratedAndANewerOneIsRefused(boolean postgres)
      throws IOException {
    try (TestSite site = TestSite.office(TestSite.on(postgres))) {
      site.stop();
      site.sql(
          (postgres
                  ? "drop index search_index"
                  : "drop trigger search_text_removed; drop trigger search_text_added; drop trigger search_text_changed; drop table search_index_words; drop table search_index")
              + "; alter table people drop column attributes; drop table import_mappings; drop table scim_users; drop table scim_groups"
              + "; drop index submissions_by_end; drop index deliveries_by_submission; drop index attachments_by_uploader"
              + Stream.of("address", "sealed_at", "sha256", "signature")
                  .map(column -> "; alter table audit_log drop column " + column)
                  .collect(joining())
              + Stream.of("used_at", "address", "browser")
                  .map(column -> "; alter table credentials drop column " + column)
                  .collect(joining())
              + "; drop index submissions_by_form_and_time; alter table submissions drop column ended_at"
              + "; drop index submissions_by_subject; alter table submissions drop column subject"
              + Stream.of(
                      "exclusions",
                      "lookup_tables",
                      "lookup_rows",
                      "lookup_words",
                      "match_rules",
                      "match_entries",
                      "match_totals",
                      "reference_counters",
                      "search_backlog",
                      "form_drafts",
                      "form_draft_steps",
                      "list_values",
                      "list_backlog",
                      "saved_views",
                      "view_pins",
                      "open_opinions",
                      "campaigns",
                      "campaign_rounds",
                      "campaign_people",
                      "guest_sessions",
                      "guest_languages",
                      "rate_counts",
                      "pdf_templates",
                      "tombstones",
                      "holds",
                      "retention_notices",
                      "audit_head",
                      "imported_documents",
                      "passkeys")
                  .map(table -> "; drop table " + table)
                  .collect(joining())
              + "; delete from flyway_schema_history where version > '1'");
      site.restartAfter(Duration.ZERO);
      try (Stream<Path> files = Files.list(site.folder())) {
        Path backup =
            files
                .filter(file -> file.getFileName().toString().startsWith("before-version-"))
                .findFirst()
                .orElseThrow();
        assertThat(CommandResult.in(folder, "restore", backup.toString()).err()).isEmpty();
      }
      assertThat(Schema.versionOf(DataFolder.of(folder, null).backend())).isEqualTo(1);
      assertThat(Schema.versionOf(DataFolder.of(site.folder(), site.url()).backend()))
          .isEqualTo(Schema.NEWEST);

      site.sql("update flyway_schema_history set version = '99' where version = '2'");
      assertThat(CommandResult.on(site, "serve").err()).contains("is from a newer Routeslip");
    }
  }

  @Test
  void theNewestVersionIsThatOfTheLastMigration() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("db/migrations"))) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .mapToInt(
                      file ->
                          Integer.parseInt(file.getFileName().toString().replaceAll("^V|__.*", "")))
                  .max())
          .hasValue(Schema.NEWEST);
    }
  }

  private static List<SubmissionJson> allSubmissions(Installation services) {
    return services
        .listService()
        .list(
            TestSite.as("ada"),
            SubmissionQuery.of(SubmissionQuery.ListScope.ALL),
            PageRequest.first(100))
        .items();
  }

  @Test
  void anEncryptedBackupOpensWithGpgOrItsPassphraseAndNotOtherwise() throws Exception {
    Path backup = folder.resolve("backup.zip.gpg");
    CommandResult.in(folder.resolve("data"), "admin", "root");
    assertThat(
            CommandResult.in(
                    folder.resolve("data"),
                    "backup",
                    backup.toString(),
                    "--backup-passphrase",
                    PASSPHRASE)
                .out())
        .contains("encrypted and verified");
    byte[] flipped = Files.readAllBytes(backup);
    flipped[flipped.length - 30] ^= 1;
    Path target = folder.resolve("new");
    assertThat(CommandResult.in(target, "restore", backup.toString()).err())
        .contains("is encrypted");
    assertThat(
            CommandResult.in(
                    target, "restore", backup.toString(), "--backup-passphrase", PASSPHRASE + "!")
                .err())
        .contains("does not open with this passphrase");
    assertThat(
            CommandResult.in(
                    target,
                    "restore",
                    Files.write(folder.resolve("flipped"), flipped).toString(),
                    "--backup-passphrase",
                    PASSPHRASE)
                .err())
        .contains("is damaged");
    assertThat(target).isEmptyDirectory();
    assertThat(
            CommandResult.in(
                    target, "restore", backup.toString(), "--backup-passphrase", PASSPHRASE)
                .err())
        .isEmpty();

    String gpg = System.getenv().getOrDefault("ROUTESLIP_GPG", "");
    Assumptions.assumeFalse(gpg.isEmpty(), "gpg is not installed");
    Path plain = folder.resolve("plain.zip");
    Process decrypting =
        new ProcessBuilder(
                gpg,
                "--homedir",
                folder.toString(),
                "--batch",
                "--no-autostart",
                "--pinentry-mode",
                "loopback",
                "--passphrase",
                PASSPHRASE,
                "--output",
                plain.toString(),
                "--decrypt",
                backup.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(decrypting.getInputStream().readAllBytes(), UTF_8);
    assertThat(decrypting.waitFor()).as(said).isZero();
    assertThat(CommandResult.in(folder.resolve("other"), "restore", plain.toString()).err())
        .isEmpty();
  }

  @Test
  void aScheduleKeepsItsNumberAndAFailureIsShownAndMailedOnce() throws IOException {
    try (TestSite site = TestSite.office(TestSite.on(false)).withMail()) {
      site.put("admin", "{admin: true, email: admin@example.org}");
      Path backups = Files.createDirectory(folder.resolve("backups"));
      Files.writeString(backups.resolve("someone-elses.zip"), "");
      ScheduledBackup schedule =
          new ScheduledBackup(
              DataFolder.of(site.folder(), null), backups, Duration.ofDays(1), 2, null);
      IntConsumer runFor =
          halfDays ->
              IntStream.range(0, halfDays)
                  .forEach(
                      each -> {
                        schedule.runIfDue(site.services());
                        site.pass(Duration.ofHours(12));
                      });
      assertThat(site.browser("admin").get("/").text()).contains("No backup has been made yet");
      runFor.accept(6);
      assertThat(backups.toFile().list())
          .hasSize(3)
          .contains("someone-elses.zip")
          .noneMatch(name -> name.contains("20270301"));

      Files.move(backups, folder.resolve("unmounted"));
      runFor.accept(3);
      assertThat(mailbox.mails(site, "admin@example.org"))
          .singleElement()
          .asString()
          .contains("The scheduled backup failed", "There is no folder");
      assertThat(site.browser("admin").get("/").text())
          .contains("There is no folder", "Last good backup: 3 Mar 2027");
      assertThat(site.browser("sam").get("/").text()).doesNotContain("backup");
      Files.move(folder.resolve("unmounted"), backups);
      runFor.accept(1);
      assertThat(site.browser("admin").get("/").text()).doesNotContain("backup failed");
    }
  }
}
