package dev.routeslip.service.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.people.Guests;
import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.Viewer;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.view.AnswerView;
import dev.routeslip.service.view.HistoryItemView;
import dev.routeslip.service.view.ImportedAnswers;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.PasskeyRepository;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.HeapPermits;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes what is held about one person as a ZIP. Nothing indexes who acted on a submission or is
 * named in it, so this reads every submission, a batch in each transaction.
 */
public record PersonExport(
    Transactions transactions,
    AttachmentService attachments,
    String username,
    Localizer localizer) {
  private static final int BATCH = 200;

  public void writeTo(OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    putText(zip, "README.txt", localizer.say("records.readme"));
    put(zip, "person.json", transactions.read(Caller.SYSTEM, this::profile));
    long highest =
        transactions.database().read(repositories -> repositories.submissions().highestId());
    for (long first = 1; first <= highest; first += BATCH) {
      List<Long> ids = LongStream.range(first, first + BATCH).boxed().toList();
      for (long id : transactions.read(Caller.SYSTEM, tx -> concerning(tx, ids))) {
        writeSubmission(zip, id);
      }
      HeapPermits.release();
    }
    writeAuditEntries(zip);
    zip.finish();
  }

  private ObjectNode profile(Transaction tx) {
    Repositories repositories = tx.repositories();
    ObjectNode json =
        Json.object().put("username", username).put("exported_at", tx.now().toString());
    if (Guests.isGuest(username)) {
      return json.set("preferences", Json.tree(repositories.guests().preferences(username)));
    }
    json.setAll((ObjectNode) AuditDiff.summary(tx.directory().person(username).orElseThrow()));
    Map.of(
            "preferences",
            repositories.directory().preferences(username),
            "has_password",
            repositories.credentials().passwordHash(username).isPresent(),
            "has_authenticator_app",
            repositories.signIns().factor(username).isPresent(),
            "has_single_sign_on",
            repositories.signIns().hasIdentity(username),
            "passkeys",
            repositories.passkeys().of(username).stream()
                .map(PasskeyRepository.Passkey::enrolment)
                .toList(),
            "sessions",
            repositories.credentials().sessionsOf(username, tx.now(), Integer.MAX_VALUE),
            "tokens",
            repositories.credentials().tokensOf(username).values(),
            "scim",
            repositories.scimUsers().find(username).stream().toList())
        .forEach((name, value) -> json.set(name, Json.tree(value)));
    return json;
  }

  private List<Long> concerning(Transaction tx, List<Long> ids) {
    List<Long> found = new ArrayList<>();
    tx.repositories()
        .submissions()
        .each(
            ids,
            stored -> {
              Submission submission = stored.submission();
              // A draft is its author's alone, whomever it names.
              if (submission.status() == Status.DRAFT
                  ? submission.submitter().equals(username)
                  : submission.isParty(username)
                      || !actsIn(stored).isEmpty()
                      || !importedActsIn(submission).isEmpty()
                      || !fieldsNamingThem(submission).isEmpty()) {
                found.add(stored.submission().id());
              }
              return true;
            });
    return found;
  }

  private void writeSubmission(ZipOutputStream zip, long id) throws IOException {
    StoredSubmission stored =
        transactions
            .read(Caller.SYSTEM, tx -> tx.repositories().submissions().load(id))
            .orElse(null);
    if (stored == null) {
      return;
    }
    Submission submission = stored.submission();
    ObjectNode json = Json.object().put("id", id).put("form", submission.form().name());
    if (!submission.isParty(username)) {
      json.set("imported_acts", Json.tree(importedActsIn(submission)));
      json.set("named_in", Json.tree(fieldsNamingThem(submission)));
      put(zip, "others/" + id + ".json", json.set("acts", Json.tree(actsIn(stored))));
      return;
    }
    String folder = "submissions/" + id + "/";
    json.put("status", submission.status().key())
        .put("submitter", submission.submitter())
        .set("answers", submission.answers().toJson());
    put(zip, folder + "submission.json", json.set("journal", Json.tree(stored.chain().payloads())));
    putText(
        zip,
        folder + "submission.txt",
        transactions.read(
            new Caller("", Authentication.SYSTEM, localizer),
            tx -> readable(tx.viewer(), submission)));
    Set<Value.Attachment> files = new LinkedHashSet<>(submission.answers().attachments());
    if (submission.workflowState().imported().isPresent()) {
      put(
          zip,
          folder + "libreforms.json",
          transactions.read(
              Caller.SYSTEM, tx -> new ImportedAnswers(tx.viewer(), submission).document()));
    }
    for (int number :
        transactions.read(
            Caller.SYSTEM, tx -> tx.repositories().submissions().revisionNumbers(id))) {
      for (Answers answers :
          transactions
              .read(Caller.SYSTEM, tx -> tx.viewer().revisions().answersAt(submission, number))
              .stream()
              .toList()) {
        put(zip, folder + "revision-" + number + ".json", answers.toJson());
        files.addAll(answers.attachments());
      }
    }
    for (Value.Attachment file : files) {
      zip.putNextEntry(
          new ZipEntry(
              folder
                  + "files/"
                  + file.id()
                  + "-"
                  + file.name().replaceAll("[^\\p{L}\\p{N}._ -]", "_")));
      attachments.copy(file, zip);
    }
  }

  private List<JournalEntry> actsIn(StoredSubmission stored) {
    return stored.chain().payloads().stream()
        .filter(
            entry ->
                Stream.of(entry.by(), entry.onBehalfOf(), entry.to()).anyMatch(username::equals))
        .toList();
  }

  private List<ImportedHistory.Step> importedActsIn(Submission submission) {
    return submission.workflowState().imported().stream()
        .flatMap(history -> history.steps().stream())
        .filter(step -> step.by().equals(username))
        .toList();
  }

  private List<String> fieldsNamingThem(Submission submission) {
    String quoted = Json.write(Guests.isGuest(username) ? Guests.addressOf(username) : username);
    return submission.answers().values().entrySet().stream()
        .filter(
            answer ->
                Json.write(answer.getValue().toJson()).toLowerCase(Locale.ROOT).contains(quoted))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  private void writeAuditEntries(ZipOutputStream zip) throws IOException {
    AuditLogRepository.Filter filter =
        new AuditLogRepository.Filter(Set.of(username), "", null, null);
    zip.putNextEntry(new ZipEntry("audit-log.jsonl"));
    for (long last = Long.MIN_VALUE; ; ) {
      long after = last;
      for (AuditLogRepository.AuditRow row :
          transactions
              .database()
              .read(repositories -> repositories.auditLog().after(filter, after))) {
        zip.write((Json.write(row.entry()) + "\n").getBytes(UTF_8));
        last = row.id();
      }
      if (last == after) {
        return;
      }
    }
  }

  private static String readable(Viewer viewer, Submission submission) {
    return Stream.of(
            Stream.of(
                viewer.localizer().say(submission.form().label())
                    + " "
                    + submission.number()
                    + "\n"),
            AnswerView.listOf(viewer, submission).stream()
                .map(answer -> answer.label() + ": " + answer.text()),
            Stream.of(""),
            HistoryItemView.listOf(viewer, submission).stream()
                .map(
                    item ->
                        viewer.localizer().instant(item.at())
                            + "  "
                            + item.text()
                            + (item.comment() == null ? "" : " " + item.comment())))
        .flatMap(lines -> lines)
        .collect(joining("\n"));
  }

  private static void putText(ZipOutputStream zip, String name, String text) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write((text + "\n").getBytes(UTF_8));
  }

  private static void put(ZipOutputStream zip, String name, JsonNode json) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(json));
  }
}
