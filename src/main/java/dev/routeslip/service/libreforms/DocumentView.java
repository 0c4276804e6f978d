package dev.routeslip.service.libreforms;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.field.kind.LinkKind;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.evidence.EvidenceService;
import dev.routeslip.service.evidence.SignaturesView;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.service.view.HistoryItemView;
import dev.routeslip.service.view.ImportedAnswers;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A submission in the shape of a libreForms document, with only what the viewer may see. */
final class DocumentView {
  private static final int MAX_JOURNAL = 8_000_000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSxxx");

  private final Transaction tx;
  private final StoredSubmission stored;
  private final Submission submission;
  private final WorkflowState state;
  private final SubmissionRights rights;
  private final ImportedAnswers imported;
  private final JsonNode original;

  DocumentView(Transaction tx, StoredSubmission stored) {
    this.tx = tx;
    this.stored = stored;
    this.submission = stored.submission();
    this.state = submission.workflowState();
    this.rights = tx.viewer().rights(submission);
    this.imported = new ImportedAnswers(tx.viewer(), submission);
    this.original = imported.document();
  }

  ObjectNode document(boolean withJournal) {
    ObjectNode metadata = metadata();
    if (withJournal) {
      metadata.set("journal", journal());
    }
    ObjectNode data = data(submission.answers());
    imported
        .unplaced()
        .forEachEntry(
            (name, value) -> {
              if (!data.has(name) || (data.get(name).isNull() && state.revision() == 1)) {
                data.set(name, value);
              }
            });
    return Json.object().<ObjectNode>set("data", data).set("metadata", metadata);
  }

  /** The document as of each journal entry, by time, newest first. */
  ObjectNode history() {
    List<ObjectNode> versions = new ArrayList<>();
    ObjectNode then = Json.object();
    long size = 0;
    for (JsonNode entry : journal()) {
      entry.forEachEntry(
          (part, changed) -> changed.forEachEntry(then.withObjectProperty(part)::set));
      versions.add(0, then.deepCopy());
      size = withinLimit(size + then.toString().length());
    }
    ObjectNode history = Json.object();
    versions.forEach(
        version -> history.putIfAbsent(version.at("/metadata/last_modified").asText(), version));
    return history;
  }

  /** Whether each standing approval holds for the answers as they are now, by username. */
  Map<String, Boolean> signatureResults() {
    SignaturesView checked = EvidenceService.signatures(tx, stored);
    Map<String, Boolean> results = new TreeMap<>();
    importedApprovals()
        .forEach(
            step ->
                results.put(
                    step.by(),
                    checked.valid()
                        && step.signature() == ImportedHistory.Signature.VALID
                        && state.revision() == 1));
    checked.signatures().stream()
        .filter(SignaturesView.Signature::current)
        .forEach(signature -> results.put(plainName(signature.by()), signature.valid()));
    return results;
  }

  private ObjectNode metadata() {
    Event last =
        state.history().stream()
            .filter(
                event ->
                    event.act().by() != null
                        || (event.made(Change.Revised.class) && !event.made(Change.Imported.class)))
            .reduce((earlier, later) -> later)
            .orElse(null);
    JsonNode old = original.path("metadata");
    ObjectNode metadata =
        Json.object()
            .put("is_deleted", state.isDeleted())
            .put("document_id", DocumentIds.of(submission))
            .put("form_name", submission.form().name())
            .put(
                "timezone",
                old.path("timezone")
                    .asText(
                        tx.site().calendar().zone().normalized().equals(ZoneOffset.UTC)
                            ? "UTC"
                            : tx.site().calendar().zone().getId()))
            .put("created_at", old.path("created_at").asText(time(submission.submittedAt(), 1)))
            .put(
                "last_modified",
                last == null ? old.path("last_modified").asText("") : time(last.at(), last.seq()))
            .putNull("ip_address")
            .put("created_by", plainName(submission.submitter()));
    metadata.set("signatures", signatures(Integer.MAX_VALUE));
    metadata.put(
        "last_editor",
        last == null ? old.path("last_editor").asText("") : plainName(last.act().by()));
    Fields fields = submission.form().fields();
    metadata.set(
        "linked_user_fields",
        Json.tree(fields.names(field -> field.namesPerson() && rights.maySee(field.name()))));
    ObjectNode links = metadata.putObject("linked_form_fields");
    fields
        .all()
        .forEach(
            field -> {
              if (field.kind() instanceof LinkKind link && rights.maySee(field.name())) {
                links.put(field.name(), link.form());
              }
            });
    metadata.put("unregistered_form_submission", Guests.isGuest(submission.submitter()));
    if (!submission.form().workflow().declared().isEmpty()) {
      metadata.put("form_stage", state.visit().stage());
    }
    state.history().stream()
        .filter(event -> event.made(Change.Voted.class))
        .reduce((earlier, later) -> later)
        .map(this::comment)
        .or(() -> Optional.ofNullable(old.path("reviewer_comments").textValue()))
        .ifPresent(comment -> metadata.put("reviewer_comments", comment));
    return metadata;
  }

  /** The approvals up to this entry that stand today. */
  private ObjectNode signatures(int seq) {
    ObjectNode signatures = Json.object();
    importedApprovals()
        .forEach(
            step ->
                signatures
                    .putArray(step.by())
                    .add(
                        original
                            .at("/metadata/signatures")
                            .propertyStream()
                            .filter(
                                signed -> signed.getValue().path(2).asText().equals(step.stage()))
                            .map(signed -> signed.getValue().path(0).asText())
                            .reduce("", (earlier, later) -> later))
                    .add(time(step.at(), 0))
                    .add(step.stage()));
    for (Approval approval : state.approvals()) {
      if (approval.seq() <= seq) {
        Event event = state.history().get(approval.seq() - 1);
        signatures
            .putArray(plainName(approval.by()))
            .add(stored.chain().entries().get(approval.seq() - 1).sha256())
            .add(time(event.at(), event.seq()))
            .add(event.stage());
      }
    }
    return signatures;
  }

  private Stream<ImportedHistory.Step> importedApprovals() {
    return state.standingImportedSteps().stream()
        .filter(step -> step.act() == ImportedHistory.Act.APPROVE);
  }

  private ArrayNode journal() {
    ArrayNode journal = Json.array();
    original.at("/metadata/journal").forEach(entry -> journal.add(visiblePartOf(entry)));
    ObjectNode before = Json.object();
    long size = 0;
    for (Event event : state.history()) {
      ObjectNode entry = Json.object();
      if (event.made(Change.Revised.class)) {
        ObjectNode earlier = before;
        before =
            data(
                tx.viewer()
                    .revisions()
                    .answersAt(submission, event.result().revision())
                    .orElse(Answers.NONE));
        before
            .propertyStream()
            .filter(answer -> !answer.getValue().equals(earlier.get(answer.getKey())))
            .forEach(
                answer -> entry.withObjectProperty("data").set(answer.getKey(), answer.getValue()));
      }
      if (event.seq() == 1
          ? journal.isEmpty()
          : entry.has("data")
              || Stream.of(
                      Change.Voted.class,
                      Change.Entered.class,
                      Change.Reentered.class,
                      Change.Deleted.class)
                  .anyMatch(event::made)) {
        journal.add(entry.set("metadata", metadataOf(event)));
        size = withinLimit(size + entry.toString().length());
      }
    }
    return journal;
  }

  private ObjectNode metadataOf(Event event) {
    ObjectNode metadata =
        event.seq() == 1
            ? metadata()
                .put("is_deleted", false)
                .<ObjectNode>set("signatures", Json.object())
                .without("reviewer_comments")
            : Json.object();
    metadata
        .put("last_modified", time(event.at(), event.seq()))
        .put("last_editor", plainName(event.act().by()))
        .putNull("ip_address");
    if (event.made(Change.Voted.class)) {
      metadata.put("reviewer_comments", comment(event));
      if (event.act().action().equals(Decision.APPROVE.key())) {
        metadata.set("signatures", signatures(event.seq()));
      }
    }
    if (event.made(Change.Deleted.class)) {
      metadata.put("is_deleted", event.changes().contains(new Change.Deleted(true)));
    }
    if (!submission.form().workflow().declared().isEmpty()
        && (event.made(Change.Voted.class) || !event.stage().equals(event.result().stage()))) {
      metadata.put("form_stage", event.result().stage());
    }
    return metadata;
  }

  private ObjectNode visiblePartOf(JsonNode oldEntry) {
    ObjectNode entry = Json.object();
    oldEntry
        .path("data")
        .propertyStream()
        .filter(answer -> imported.maySee(answer.getKey()))
        .forEach(
            answer -> entry.withObjectProperty("data").set(answer.getKey(), answer.getValue()));
    ObjectNode metadata = entry.putObject("metadata");
    oldEntry.path("metadata").forEachEntry(metadata::set);
    metadata.putNull("ip_address");
    return entry;
  }

  /** Every field that the viewer may see, with null for no answer, and a document id for a link. */
  private ObjectNode data(Answers answers) {
    Answers visible = rights.visiblePartOf(answers);
    ObjectNode data = Json.object();
    for (Field field : submission.form().fields().all()) {
      if (field.kind().holdsValue() && rights.maySee(field.name())) {
        data.set(
            field.name(),
            visible
                .get(field.name())
                .map(Value::toJson)
                .map(value -> field.kind().showsOtherSubmissions() ? asDocumentIds(value) : value)
                .orElse(NullNode.getInstance()));
      }
    }
    return data;
  }

  private JsonNode asDocumentIds(JsonNode value) {
    if (value.isArray()) {
      return Json.array().addAll(value.valueStream().map(this::asDocumentIds).toList());
    }
    long id = value.asLong();
    return id <= 0
        ? value
        : TextNode.valueOf(
            tx.repositories().importedDocuments().documentOf(id).orElse(DocumentIds.madeHere(id)));
  }

  private String comment(Event event) {
    return requireNonNullElse(HistoryItemView.commentOf(tx.viewer(), submission, event), "");
  }

  /**
   * Times are keys of the history, so adding the entry's number as microseconds keeps two acts of
   * one millisecond apart.
   */
  private String time(Instant at, int seq) {
    return TIME.format(
        at.plus(Math.max(0, seq - 1), ChronoUnit.MICROS).atZone(tx.site().calendar().zone()));
  }

  /** Empty for the system. */
  private static String plainName(@Nullable String username) {
    return username == null ? "" : Guests.isGuest(username) ? Guests.addressOf(username) : username;
  }

  private static long withinLimit(long characters) {
    if (characters > MAX_JOURNAL) {
      throw RefusedException.tooLarge("libreforms.longJournal");
    }
    return characters;
  }
}
