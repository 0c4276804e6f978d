package dev.routeslip.service.libreforms;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.ImportPlacer;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.mail.ReminderService;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.libreforms.ImportedDocumentRepository;
import dev.routeslip.store.submission.SubmissionWriter;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.TextNormalizer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Imports documents, oldest first, a batch in each transaction. A batch takes in every new document
 * that it links to, and knows their ids beforehand, so that even links in a circle resolve.
 */
final class DocumentImporter {
  private static final int BATCH = 200;
  private static final int BATCH_BYTES = 4 << 20;
  private final Transactions transactions;
  private final ReminderService reminders;
  private final InstanceReader instance;
  private final Map<String, String> names;
  private final Set<String> done = new HashSet<>();

  DocumentImporter(
      Transactions transactions,
      ReminderService reminders,
      InstanceReader instance,
      Map<String, String> names) {
    this.transactions = transactions;
    this.reminders = reminders;
    this.instance = instance;
    this.names = names;
  }

  void run(ImportReport report) {
    Map<String, Form> forms =
        transactions
            .database()
            .read(
                repositories ->
                    repositories.forms().latestOfEach().stream()
                        .map(FormVersion::form)
                        .collect(toMap(Form::name, form -> form)));
    List<DocumentSpool.Entry> all = instance.documents.oldestFirst();
    all.stream()
        .filter(entry -> !forms.containsKey(entry.form()))
        .collect(groupingBy(DocumentSpool.Entry::form, TreeMap::new, Collectors.counting()))
        .forEach(
            (form, count) ->
                report.error(
                    "form " + form,
                    "it is not published, so its "
                        + count
                        + " documents are left out. Give it with --forms, and run this again"));
    HistoryReader histories = new HistoryReader(instance.directory, this::personHere);
    Iterator<DocumentSpool.Entry> rest = all.iterator();
    while (rest.hasNext()) {
      Map<String, DocumentSpool.Entry> batch = new LinkedHashMap<>();
      for (long bytes = 0; rest.hasNext() && batch.size() < BATCH && bytes < BATCH_BYTES; ) {
        DocumentSpool.Entry entry = rest.next();
        if (forms.containsKey(entry.form()) && !done.contains(entry.id())) {
          batch.put(entry.id(), entry);
          bytes += entry.length();
        }
      }
      // Signatures are checked outside the write, which leaves a running server its turn.
      Map<String, List<ImportedHistory.Step>> steps = new LinkedHashMap<>();
      for (Deque<DocumentSpool.Entry> waiting = new ArrayDeque<>(onlyNew(batch.values(), report));
          !waiting.isEmpty(); ) {
        OldDocument document = instance.documents.read(waiting.remove());
        steps.put(
            document.id(), histories.stepsOf(document, requireNonNull(forms.get(document.form()))));
        waiting.addAll(
            onlyNew(
                document.mentionedIds().stream()
                    .flatMap(id -> instance.documents.find(id).stream())
                    .filter(linked -> forms.containsKey(linked.form()))
                    .toList(),
                report));
      }
      if (!steps.isEmpty()) {
        report.write(transactions, (tx, own) -> store(tx, steps, own));
      }
    }
  }

  /**
   * Those that neither this run nor an earlier one has dealt with. From now on they count as dealt
   * with.
   */
  private List<DocumentSpool.Entry> onlyNew(
      Collection<DocumentSpool.Entry> entries, ImportReport report) {
    List<DocumentSpool.Entry> unseen =
        entries.stream().filter(entry -> done.add(entry.id())).toList();
    Map<String, ImportedDocumentRepository.Known> known =
        unseen.isEmpty()
            ? Map.of()
            : transactions
                .database()
                .read(
                    repositories ->
                        repositories
                            .importedDocuments()
                            .among(unseen.stream().map(DocumentSpool.Entry::id).toList()));
    report.add(ImportReport.Count.DOCUMENTS_KEPT, known.size());
    for (DocumentSpool.Entry entry : unseen) {
      Optional.ofNullable(known.get(entry.id()))
          .filter(
              earlier ->
                  !earlier.lastModified().equals(lastModified(instance.documents.read(entry))))
          .ifPresent(
              earlier ->
                  report.error(
                      "document " + entry.id(),
                      "it has changed in libreForms since it became submission "
                          + earlier.submission()
                          + ", which is left as it is"));
    }
    return unseen.stream().filter(entry -> !known.containsKey(entry.id())).toList();
  }

  private void store(
      Transaction tx, Map<String, List<ImportedHistory.Step>> steps, ImportReport report) {
    Repositories repositories = tx.repositories();
    Map<String, Long> ids = new LinkedHashMap<>();
    // Another run may have imported some of them meanwhile.
    steps.keySet().stream()
        .filter(id -> repositories.importedDocuments().submissionOf(id).isEmpty())
        .forEach(id -> ids.put(id, repositories.submissions().nextId() + ids.size()));
    AnswerPlacer placer =
        new AnswerPlacer(
            tx,
            this::personHere,
            id ->
                Optional.ofNullable(ids.get(id))
                    .or(
                        () ->
                            Optional.of(id)
                                .filter(DocumentIds::isWellFormed)
                                .flatMap(repositories.importedDocuments()::submissionOf)));
    Set<String> forms = new TreeSet<>();
    ids.forEach(
        (documentId, id) -> {
          OldDocument document =
              instance.documents.read(instance.documents.find(documentId).orElseThrow());
          Submission stored =
              store(tx, document, requireNonNull(steps.get(documentId)), placer, report);
          repositories.importedDocuments().add(documentId, stored.id(), lastModified(document));
          forms.add(document.form());
        });
    for (String form : forms) {
      repositories.retention().forgetNotice(form);
    }
    if (!ids.isEmpty()) {
      tx.audit(
          AuditLogRepository.Action.DOCUMENTS_IMPORTED,
          "",
          "#" + Collections.min(ids.values()) + " – #" + Collections.max(ids.values()));
    }
  }

  private Submission store(
      Transaction tx,
      OldDocument document,
      List<ImportedHistory.Step> steps,
      AnswerPlacer placer,
      ImportReport report) {
    String subject = "document " + document.id() + " (" + document.form() + ")";
    Submission blank =
        Submission.blank(
            tx.repositories().forms().latest(document.form()).orElseThrow(),
            submitter(tx, document, report),
            null,
            document.createdAt());
    AnswerPlacer.Placed placed =
        placer.place(
            blank,
            document.data(),
            stage ->
                !stage.equals(document.text("form_stage"))
                    && steps.stream()
                        .anyMatch(step -> step.isDecision() && step.stage().equals(stage)));
    ImportedHistory history =
        new ImportedHistory(
            document.id(),
            document.createdAt(),
            document.text("form_stage").isEmpty()
                ? null
                : TextNormalizer.shortenedLine(document.text("form_stage")),
            steps,
            List.copyOf(placed.unplaced().keySet()));
    ObjectNode original = Json.object().set("document", document.json());
    ObjectNode keys = original.putObject("public_keys");
    document
        .metadata()
        .path("signatures")
        .fieldNames()
        .forEachRemaining(signer -> keys.put(signer, instance.directory.publicKeyOf(signer)));
    // Only reminders are scheduled. The other listeners would send mail, run actions and call
    // plug-ins.
    Submission stored =
        tx.repositories()
            .submissionWriter()
            .insert(
                ImportPlacer.place(
                    blank,
                    placed.answers(),
                    history,
                    document.metadata().path("is_deleted").asBoolean(),
                    tx.viewer().engineContext()),
                new SubmissionWriter.Signing(Authentication.SYSTEM, tx.now(), entry -> entry),
                original)
            .submission();
    reminders.afterSave(tx, blank, stored, null);

    placed
        .unplaced()
        .forEach(
            (name, why) ->
                report.note(
                    subject,
                    "'"
                        + TextNormalizer.shortenedLine(name)
                        + "' is kept beside the answers, since "
                        + why));
    placer.objectionsTo(stored).stream()
        .filter(error -> !placed.unplaced().containsKey(error.field()))
        .forEach(
            error ->
                report.note(
                    subject,
                    "'"
                        + error.field()
                        + "' is kept as it is, though the form would now say: "
                        + Localizer.ENGLISH.say(error.message())));
    if (history.lastStage() == null && !stored.form().workflow().declared().isEmpty()) {
      report.note(subject, "it has no stage, so it counts as completed");
    }
    count(stored, steps, subject, report, tx.directory());
    return stored;
  }

  private static void count(
      Submission stored,
      List<ImportedHistory.Step> steps,
      String subject,
      ImportReport report,
      Directory directory) {
    for (ImportedHistory.Step step : steps) {
      if (step.signature() != null) {
        boolean valid = step.signature() == ImportedHistory.Signature.VALID;
        report.add(
            valid ? ImportReport.Count.SIGNATURES_VALID : ImportReport.Count.SIGNATURES_MARKED, 1);
        if (!valid) {
          report.note(
              subject,
              step.by()
                  + " at "
                  + step.stage()
                  + ": "
                  + Localizer.ENGLISH.say("imported.signature." + step.signature().key()));
        }
      }
    }
    report.add(ImportReport.Count.DOCUMENTS_ADDED, 1);
    report.add(
        ImportReport.Count.UNDER_WAY,
        stored.status().isUnderWay() && !stored.workflowState().isDeleted() ? 1 : 0);
    stored
        .workflowState()
        .blockage()
        .ifPresent(
            reason -> {
              report.add(ImportReport.Count.BLOCKED, 1);
              report.note(
                  subject,
                  "blocked: "
                      + Localizer.ENGLISH.say(
                          reason.explain(
                              stored, stored.workflowState().visit().stage(), directory)));
            });
  }

  /**
   * Someone whom libreForms no longer has is added as inactive, so that nobody can take their name
   * and their submissions.
   */
  private String submitter(Transaction tx, OldDocument document, ImportReport report) {
    String old = document.text("created_by");
    String name =
        document.metadata().path("unregistered_form_submission").asBoolean()
                && TextNormalizer.isEmail(old)
            ? Guests.named(old)
            : old.isEmpty() ? PeopleImporter.usernameFor(old) : personHere(old);
    if (tx.directory().principal(name).isEmpty()) {
      tx.repositories().directoryRepository().put(Person.named(name).withActive(false));
      tx.audit(AuditLogRepository.Action.PERSON_ADDED, name, "active: false");
      report.note(
          "person " + old,
          "submitted a document but has no account, so " + name + " is added as inactive");
    }
    return name;
  }

  private String personHere(String old) {
    return old.isEmpty()
        ? ""
        : Optional.ofNullable(names.get(old))
            .orElseGet(
                () ->
                    TextNormalizer.isEmail(old)
                        ? Guests.named(old)
                        : PeopleImporter.usernameFor(old));
  }

  private static String lastModified(OldDocument document) {
    return document.time(document.text("last_modified")).map(Instant::toString).orElse("");
  }
}
