package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.engine.Command;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.action.EditAction;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Status;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.submission.SubmissionService;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads and changes one submission as libreForms' routes ask, through the services that hold our
 * rules.
 */
public record DocumentService(Transactions transactions, SubmissionService submissions) {
  /** A document of a form, as a path names it. */
  public record Address(String form, String documentId) {}

  public ObjectNode create(Caller caller, String form, ObjectNode fields) {
    return transactions.write(
        caller,
        tx -> {
          Submission blank = tx.submissions().blank(form, null);
          ObjectNode data =
              blank
                  .form()
                  .fields()
                  .initial()
                  .only(blank.form().submitterFields()::contains)
                  .toJson();
          fields.fieldNames().forEachRemaining(data::remove);
          data.setAll(ours(tx, blank.form(), fields));
          return new DocumentView(tx, submissions.saver().create(tx, blank, data, false))
              .document(true);
        });
  }

  public ObjectNode read(Caller caller, Address address) {
    return open(caller, address, view -> view.document(true));
  }

  public ObjectNode history(Caller caller, Address address) {
    return open(caller, address, DocumentView::history);
  }

  public Map<String, Boolean> signatureResults(Caller caller, Address address) {
    return transactions.read(
        caller, tx -> new DocumentView(tx, find(tx, address, false)).signatureResults());
  }

  /** Empty if nothing changed. */
  public Optional<ObjectNode> update(Caller caller, Address address, ObjectNode fields) {
    return transactions.write(
        caller,
        tx -> {
          StoredSubmission before = find(tx, address, false);
          ObjectNode shown = (ObjectNode) new DocumentView(tx, before).document(false).path("data");
          // A client may send back all that it read, with values that it may not write.
          ObjectNode changes = fields.deepCopy();
          changes
              .properties()
              .removeIf(answer -> answer.getValue().equals(shown.get(answer.getKey())));
          StoredSubmission after =
              submissions
                  .saver()
                  .act(
                      tx,
                      before,
                      Command.of(EditAction.NAME)
                          .withData(ours(tx, before.submission().form(), changes)));
          return Optional.of(after)
              .filter(
                  changed ->
                      changed.submission().workflowState().revision()
                          != before.submission().workflowState().revision())
              .map(changed -> new DocumentView(tx, changed).document(true));
        });
  }

  public void setDeleted(Caller caller, Address address, boolean deleted) {
    transactions.update(
        caller,
        tx ->
            submissions
                .saver()
                .act(tx, find(tx, address, !deleted), Command.of(deleted ? "delete" : "restore")));
  }

  public void sign(Caller caller, Address address, Decision decision, String comment) {
    transactions.update(
        caller,
        tx -> {
          if (DocumentIds.submissionOf(tx.repositories(), address.documentId())
              .filter(
                  id ->
                      id > 0
                          && id < tx.repositories().submissions().nextId()
                          && tx.submissions().ifReadable(id).isEmpty()
                          && tx.submissions().erased(id).isEmpty())
              .isPresent()) {
            // The same for any form, so that this tells nothing but that the id is in use.
            throw RefusedException.forbidden("libreforms.notAsked");
          }
          StoredSubmission stored = find(tx, address, false);
          if (stored.submission().stage().route(decision).isEmpty()) {
            throw RefusedException.notFound("libreforms.noRoute", decision.key());
          } else if (!Engine.offered(
                  stored.submission(), tx.viewer().person(), tx.viewer().engineContext())
              .contains(decision.key())) {
            throw RefusedException.forbidden("libreforms.notAsked");
          }
          submissions.saver().act(tx, stored, Command.of(decision.key()).withComment(comment));
        });
  }

  /**
   * A draft is no document. A deleted one is gone for its submitter, and for whoever may restore
   * it.
   */
  static StoredSubmission find(Transaction tx, Address address, boolean alsoDeleted) {
    long id =
        DocumentIds.submissionOf(tx.repositories(), address.documentId())
            .orElseThrow(DocumentService::notFound);
    StoredSubmission stored =
        tx.repositories()
            .submissions()
            .load(id)
            .filter(
                found ->
                    !alsoDeleted
                        && found.submission().workflowState().isDeleted()
                        && found.submission().isParty(tx.caller().username()))
            .orElseGet(() -> tx.submissions().readable(id));
    Submission submission = stored.submission();
    if (!submission.form().name().equals(address.form())
        || submission.status() == Status.DRAFT
        || !DocumentIds.of(submission).equals(address.documentId())) {
      throw notFound();
    } else if (submission.workflowState().isDeleted() && !alsoDeleted) {
      throw RefusedException.gone("libreforms.deleted");
    }
    return stored;
  }

  private ObjectNode open(
      Caller caller, Address address, Function<DocumentView, ObjectNode> viewing) {
    return submissions.open(
        caller,
        transactions.read(caller, tx -> find(tx, address, false).submission().id()),
        (tx, stored) -> viewing.apply(new DocumentView(tx, stored)));
  }

  /** Leaves nulls out, and turns a link's document id into a submission's id. */
  private static ObjectNode ours(Transaction tx, Form form, ObjectNode fields) {
    ObjectNode data = Json.object();
    fields
        .propertyStream()
        .filter(answer -> !answer.getValue().isNull())
        .forEach(
            answer ->
                data.set(
                    answer.getKey(),
                    form.fields()
                            .named(answer.getKey())
                            .filter(field -> field.kind().showsOtherSubmissions())
                            .isPresent()
                        ? asIds(tx, answer.getValue())
                        : answer.getValue()));
    return data;
  }

  private static JsonNode asIds(Transaction tx, JsonNode value) {
    return value.isArray()
        ? Json.array().addAll(value.valueStream().map(item -> asIds(tx, item)).toList())
        : DocumentIds.submissionOf(tx.repositories(), value.asText())
            .<JsonNode>map(id -> TextNode.valueOf(id.toString()))
            .orElse(value);
  }

  private static RefusedException notFound() {
    return RefusedException.notFound("submission.notFound");
  }
}
