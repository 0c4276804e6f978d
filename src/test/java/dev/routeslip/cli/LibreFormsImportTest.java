package dev.routeslip.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.engine.Command;
import dev.routeslip.people.Person;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.support.Http;
import dev.routeslip.support.LibreFormsInstance;
import dev.routeslip.support.ListConsistency;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.PageForm;
import dev.routeslip.support.RevealedText;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@OnBothDatabases
class LibreFormsImportTest {
  private static final String OSLO =
      "{\"cost\": 42.0, \"follows\": null, \"place\": \"Troms\\u00f8 \\ud83d\\ude86\"}";
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @AutoClose final TestSite site = TestSite.office().withMail();
  @TempDir Path folder;
  private LibreFormsInstance old;
  private String forms;

  @BeforeEach
  void buildInstance() throws IOException {
    forms =
        Files.writeString(
                folder.resolve("forms.yml"),
                LibreFormsInstance.FORMS.replace(
                    "  __config__:",
                    "  __config__:\n    on_create: [{type: send_mail, method: static, target: boss@old.example, subject: New, body: New}]"))
            .toString();
    old = new LibreFormsInstance(folder.resolve("instance"));
    old.add(1, "tess", OSLO).approvedBy("boss", "office");
    old.add(
            2,
            "tess",
            "{\"cost\": 1e-05, \"follows\": \""
                + LibreFormsInstance.id(3)
                + "\", \"place\": \"Rome\"}")
        .approvedBy("boss", "office")
        .approvedBy("clara", "done");
    old.add(3, "tess", "{\"cost\": 7, \"place\": \"Bonn\"}")
        .approvedBy("boss", "office")
        .editedBy(
            "tess",
            "{\"cost\": 900}",
            "{\"cost\": 900, \"follows\": \""
                + LibreFormsInstance.id(2)
                + "\", \"place\": \"Bonn\", \"shoe_size\": [44]}")
        .movedBy("clara", "refused", "Too dear");
    old.add(
            4,
            "Pat@example.com",
            "{\"cost\": \"lots\", \"follows\": \""
                + LibreFormsInstance.id(99)
                + "\", \"place\": \"Graz\"}")
        .deletedBy("chief");
    old.add(5, "leaver", "{\"place\": \"Lyon\"}").approvedBy("gone", "archive");
  }

  @Test
  void anInstanceIsImportedOnceAndItsPeopleCarryOn() throws IOException {
    site.givePassword("mia");
    Person mia = site.person("mia");
    String untouched = site.dump();
    CommandResult preview = run("--preview");
    assertThat(site.dump()).isEqualTo(untouched);
    CommandResult first = run();
    assertThat(first.exit() + first.err()).isEqualTo("0");
    assertThat(preview.out().replace("Nothing was changed. It would come to:\n", ""))
        .isEqualTo(first.out());
    assertThat(first.out())
        .contains(
            "People: 5 added, 1 here already",
            "Documents: 5 imported",
            "Signatures: 2 valid, 3 stale, failing or not checked",
            "trip:sign_own has no counterpart",
            "person twin: gets no email",
            "'shoe_size' is kept beside the answers",
            "'cost' is kept as it is, though the form would now say: Enter 500 or less",
            "'follows' is kept beside the answers, since it links to no known document",
            "clara at office: Their RSA signature fails",
            "boss at manager: Their RSA signature fits only earlier",
            "gone at manager: Their RSA signature could not be checked",
            "blocked: libreForms had it at the stage");
    String imported = site.dump();
    assertThat(run().out()).contains("People: 0 added", "Documents: 0 imported, 5 imported before");
    assertThat(site.dump().lines().count()).isEqualTo(imported.lines().count());
    assertThat(imported).doesNotContain("old-api-key");
    assertThat(site.sql("select count(*) from deliveries").strip()).isEqualTo("0");
    assertThat(site.person("mia")).isEqualTo(mia);
    site.anonymous().signIn("mia");
    assertThat(site.person("chief").isAdmin()).isTrue();

    Http clara = site.anonymous();
    assertThat(
            Stream.of("wrong", LibreFormsInstance.PASSWORD, LibreFormsInstance.PASSWORD)
                .map(
                    password ->
                        clara
                            .form(
                                "/sign-in",
                                Map.of(
                                    "_csrf",
                                    clara.csrf(),
                                    "login",
                                    "clara",
                                    "login_password",
                                    password))
                            .status()))
        .containsExactly(403, 303, 303);
    assertThat(site.sql("select password_hash from people where username = 'clara'"))
        .contains("$argon2id$");
    assertThat(clara.get("/queue").text()).contains("/submissions/1");
    Http.Reply page = clara.get("/submissions/1");
    assertThat(page.text())
        .contains(
            "Tromsø 🚆",
            "In libreForms, boss approved at Manager. Their RSA signature fits the imported answers",
            "read but did not witness")
        .doesNotContain("Verified", "Nobody has approved", "Not a signature");
    assertThat(clara.get("/submissions/3/signatures").text())
        .contains("none was given here")
        .containsOnlyOnce("Verifies");
    assertThat(site.view(1).approvedBy()).isEmpty();
    new PageForm(clara, page, "approve").post("action", "approve");
    assertThat(site.view(1).stage() + site.view(1).approvedBy() + site.view(1).documentId())
        .isEqualTo("done[clara]" + LibreFormsInstance.id(1));

    assertThat(
            List.of(
                site.view(2).data().get("follows").asInt(),
                site.view(3).data().get("follows").asInt()))
        .containsExactly(3, 2);
    assertThat(site.load(3).submittedAt() + " " + site.load(3).endedAt().orElseThrow())
        .isEqualTo("2025-03-04T14:15:02.123Z 2025-03-07T14:15:02.123Z");
    assertThat(RevealedText.of(clara.get("/submissions/3/pdf")))
        .contains("shoe_size", "Too dear", "In libreForms, clara denied");
    assertThat(
            site.view(4).submitter()
                + site.view(4).deleted()
                + site.view(4).unplacedData().get("cost"))
        .isEqualTo("guest:pat@example.comtrue\"lots\"");
    IntStream.rangeClosed(1, 5).forEach(id -> ListConsistency.check(site, id));
    site.put("fay", "{groups: [finance, clerks]}");
    assertThat(site.view(5).blockedReason()).contains("“archive”");
    assertThat(
            site.act(
                    "chief", 5, Command.of("set_stage").withTarget("office").withComment("Renamed"))
                .waitingOn())
        .containsExactly("clara", "fay");

    assertThat(CommandResult.on(site, "verify").out())
        .contains("OK: 5 submissions")
        .doesNotContain("note:");
    Path evidence =
        Files.write(
            folder.resolve("evidence.json"),
            site.api("chief").get("/api/v1/submissions/1/evidence").response().body());
    assertThat(CommandResult.on(site, "verify", evidence.toString()).out())
        .contains(
            "import by the system",
            "did not see them happen",
            "approve by boss at manager, RSA signature: valid",
            "OK: ");
  }

  @Test
  void anOpenDocumentGoesOnUnderOurRules() throws IOException {
    Files.writeString(
        Path.of(forms),
        LibreFormsInstance.FORMS
            .replace("target: clerks,", "target: clerks, if_same_person: exclude,")
            .replace(
                "refused, on_pushback: manager}\n      done",
                "refused, on_pushback: previous}\n      done"));
    old.add(6, "tess", OSLO).approvedBy("boss", "office");
    run();
    site.put("boss", "{groups: [clerks]}");
    site.put("tess", "{groups: [clerks], relationships: {supervisor: [boss]}}");
    assertThat(site.view(1).waitingOn())
        .as("neither the submitter nor the earlier approver")
        .containsExactly("clara");
    ListConsistency.check(site, 1);
    assertThat(site.act("clara", 1, "pushback").waitingOn()).containsExactly("boss");
    assertThat(
            site.act("clara", 6, Command.of("edit").withData(Json.object().put("cost", 43)))
                .stage())
        .isEqualTo("manager");
    assertThat(
            site.api("clara")
                .get("/api/form/read_one/trip/" + LibreFormsInstance.id(6))
                .ok()
                .at("/metadata/signatures"))
        .isEmpty();
  }

  @Test
  void aSecondRunAddsWhatIsNewNamesWhatChangedAndBringsNothingErasedBack() throws IOException {
    LibreFormsInstance.Document changing = old.add(6, "tess", OSLO);
    run();
    site.services().erasureService().erase(TestSite.as("admin"), 3, "Asked");
    site.publish(LibreFormsInstance.FORMS + "  added: {}");
    changing.approvedBy("boss", "office");
    old.add(7, "tess", "{\"follows\": \"" + LibreFormsInstance.id(1) + "\", \"place\": \"Riga\"}");
    CommandResult again = run();
    assertThat(again.exit() + again.out())
        .startsWith("1")
        .contains(
            "Documents: 1 imported, 6 imported before",
            "has changed in libreForms since it became submission 6");
    assertThat(site.view(7).data().get("follows") + " " + site.view(7).formVersion())
        .isEqualTo("1 2");
    assertThat(site.dump()).doesNotContain("Bonn");
  }

  @Test
  void aDamagedFileIsNamedWithItsPlaceAndABadDocumentIsLeftOutAloud() throws IOException {
    Path file = old.write().resolve("production_trip.json");
    String whole = Files.readString(file);
    String untouched = site.dump();
    Files.writeString(file, whole.substring(0, whole.indexOf("Bonn")));
    assertThat(
            CommandResult.on(
                    site, "import-libreforms", file.getParent().toString(), "--forms", forms)
                .err())
        .containsPattern("production_trip.json:4:\\d+: the file is damaged");
    assertThat(site.dump()).isEqualTo(untouched);
    old.add(6, "tess", OSLO).metadata.put("created_at", "yesterday");
    old.add(7, "tess", OSLO).metadata.put("form_name", "lunch");
    CommandResult ran = run();
    assertThat(ran.exit() + ran.out())
        .startsWith("1")
        .containsPattern(
            "json:7:\\d+: error: document \\w+ is left out, since its created_at is no time")
        .contains("form lunch: error: it is not published", "Documents: 5 imported");
  }

  @Test
  void theJsonOfTheAdministratorRoutesIsImportedToo() throws IOException {
    Path saved = Files.createDirectory(folder.resolve("saved"));
    Files.writeString(
        saved.resolve("get_submissions.json"), old.asAdministratorsJson(), StandardCharsets.UTF_16);
    Files.writeString(
        saved.resolve("form.json"),
        Json.write(Map.of("status", "success", "content", LibreFormsInstance.FORMS)));
    Files.writeString(
        saved.resolve("users.json"),
        Json.write(
            Map.of(
                "status",
                "success",
                "users",
                Stream.of("tess", "boss", "clara")
                    .map(
                        name ->
                            Map.of(
                                "username",
                                name,
                                "email",
                                name + "@old.example",
                                "active",
                                true,
                                "api_key",
                                "old-api-key",
                                "public_key",
                                LibreFormsInstance.publicKey(name),
                                "groups",
                                List.of()))
                    .toList())));
    Files.writeString(
        saved.resolve("groups.json"),
        Json.write(
            TestSite.yaml(
                "{status: success, groups: [{id: 1, name: clerks, permissions: ['trip:read_all'], users: [clara]}]}")));
    Files.writeString(
        saved.resolve("links.json"),
        Json.write(
            TestSite.yaml(
                "{status: success, relationships: [{id: 1, user: {username: tess}, related_user: {username: boss}, relationship_type: {name: supervisor, reciprocal_name: supervisee}}]}")));
    assertThat(CommandResult.on(site, "import-libreforms", saved.toString()).out())
        .contains("Documents: 5 imported", "Signatures: 2 valid", "person tess: has no password");
    assertThat(site.view(1).waitingOn()).containsExactly("clara");
    assertThat(site.person("tess").relationships()).containsEntry("supervisor", List.of("boss"));
    assertThat(site.dump()).doesNotContain("old-api-key");
  }

  @Test
  void aHiddenFieldsOldValuesStayHiddenEvenAfterTheFieldIsRemoved() throws IOException {
    Files.writeString(
        Path.of(forms),
        LibreFormsInstance.FORMS + "  pay: {input_type: number, visible_to: [clerks]}");
    old.add(6, "tess", "{\"pay\": 770077, \"place\": \"Riga\"}")
        .editedBy("clara", "{\"pay\": \"zq7\"}", "{\"pay\": \"zq7\", \"place\": \"Riga\"}");
    run();
    Function<String, String> seenBy =
        name ->
            Stream.of(
                        "/api/v1/submissions/6",
                        "/api/v1/submissions/6/evidence",
                        "/api/v1/submissions/6/pdf",
                        "/api/v1/submissions/6/journal",
                        "/api/form/read_all/trip",
                        "/api/form/export_excel/trip",
                        "/api/form/read_history/trip/" + LibreFormsInstance.id(6))
                    .map(path -> RevealedText.of(site.api(name).get(path)))
                    .collect(joining())
                + site.browser(name).get("/submissions/6").text();
    assertThat(seenBy.apply("clara")).contains("zq7", "770077");
    assertThat(seenBy.apply("tess")).contains("Riga").doesNotContain("zq7", "770077");
    site.publish(LibreFormsInstance.FORMS);
    site.act("chief", 6, "migrate");
    assertThat(seenBy.apply("tess")).doesNotContain("zq7", "770077");
  }

  @Test
  void anImportedDocumentGetsRoundNoApprover() throws IOException {
    Files.writeString(
        Path.of(forms),
        LibreFormsInstance.FORMS
                .replace("on_approve: office", "on_approve: big")
                .replace(
                    "      office: {",
                    "      big: {when: cost > 100, method: static, target: chief, on_approve: office}\n      office: {editable: [cost], ")
            + "  risk: {filled_at: office}");
    old.add(6, "tess", "{\"cost\": \"lots\", \"place\": \"Riga\", \"risk\": \"low\"}");
    assertThat(run().out()).contains("'risk' is kept beside the answers, since a reviewer");
    assertThat(
            site.act("clara", 1, Command.of("approve").withData(Json.object().put("cost", 400)))
                .stage())
        .isEqualTo("manager");
    assertThat(site.view(6).blockedReason()).contains("cannot hold libreForms’ answer to “Cost”");
    assertThat(
            site.act(
                    "chief",
                    6,
                    Command.of("edit")
                        .withData(Json.object().put("cost", 400))
                        .withComment("Asked Tess"))
                .waitingOn())
        .containsExactly("boss");
    assertThat(site.act("boss", 6, "approve").waitingOn()).containsExactly("chief");
    assertThat(CommandResult.on(site, "verify").out()).contains("OK: 6 submissions");
  }

  @Test
  void aLaterRunKnowsWhoHasAnotherNameHereAndTakesNoExportOfOurs() throws IOException {
    site.put("sam", "{email: boss@old.example}");
    assertThat(run().out()).contains("person boss: is sam here");
    old.add(6, "boss", OSLO);
    old.add(7, "boss", OSLO).metadata.put("document_id", DocumentIds.madeHere(1));
    Path later = Files.writeString(folder.resolve("later.json"), old.asAdministratorsJson());
    assertThat(CommandResult.on(site, "import-libreforms", later.toString()).out())
        .contains("Documents: 1 imported", "it is an export from Routeslip");
    assertThat(site.view(6).submitter()).isEqualTo("sam");
  }

  private CommandResult run(String... more) throws IOException {
    return CommandResult.on(
        site,
        Stream.concat(
                Stream.of(
                    "import-libreforms",
                    old.write().toString(),
                    "--forms",
                    forms,
                    "--smtp-url",
                    "smtp://127.0.0.1:" + mailbox.getSmtp().getPort(),
                    "--mail-from",
                    "forms@example.org"),
                Stream.of(more))
            .toArray(String[]::new));
  }
}
