package dev.routeslip.service.submission;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.field.ValidationResult;
import dev.routeslip.form.value.Answers;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.RefusedException;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Creates submissions, acts on them, and reads them as the API returns them. */
public record SubmissionService(Transactions transactions, SubmissionSaver saver) {
  private static final int MAX_EXTERNAL_REF = 200;

  public SubmissionJson create(
      Caller caller, String form, ObjectNode data, boolean draft, @Nullable String externalRef) {
    if (externalRef != null && externalRef.length() > MAX_EXTERNAL_REF) {
      throw RefusedException.invalid(
          "external_ref", "value.maxLength", MAX_EXTERNAL_REF, externalRef.length());
    }
    return transactions.write(
        caller,
        WriteScope.NEW_SUBMISSIONS,
        tx ->
            SubmissionJson.of(
                tx.viewer(),
                saver
                    .create(tx, tx.submissions().blank(form, externalRef), data, draft)
                    .submission()));
  }

  /** Returns the submission after the action, or the new draft for {@code duplicate}. */
  public SubmissionJson act(Caller caller, long id, Command command) {
    return transactions.write(
        caller,
        WriteScope.ofSubmission(id),
        tx -> SubmissionJson.of(tx.viewer(), act(tx, id, command)));
  }

  public SubmissionJson get(Caller caller, long id) {
    return open(caller, id, (tx, stored) -> SubmissionJson.of(tx.viewer(), stored.submission()));
  }

  /**
   * Reads a submission for someone to look at. A write transaction follows only if the form has
   * {@code on_read} actions.
   */
  public <T> T open(Caller caller, long id, BiFunction<Transaction, StoredSubmission, T> viewing) {
    record Opening<V>(Submission submission, V view) {}
    Opening<T> opening =
        transactions.read(
            caller,
            tx -> {
              StoredSubmission stored = tx.submissions().readable(id);
              return new Opening<>(stored.submission(), viewing.apply(tx, stored));
            });
    Submission submission = opening.submission();
    saver.listeners().stream()
        .filter(listener -> !caller.isSystem() && listener.observesReading(submission))
        .forEach(
            listener ->
                transactions.update(
                    caller, WriteScope.ofSubmission(id), tx -> listener.afterRead(tx, submission)));
    return opening.view();
  }

  /** The payloads of the journal entries, exactly as signed. */
  public List<JsonNode> journal(Caller caller, long id) {
    return transactions.read(
        caller,
        tx ->
            tx.submissions().readable(id).chain().entries().stream()
                .flatMap(entry -> entry.payload(JsonNode.class).stream())
                .toList());
  }

  /** As {@link #act(Caller, long, Command)}, within a transaction that is already open. */
  public Submission act(Transaction tx, long id, Command command) {
    StoredSubmission stored = tx.submissions().readable(id);
    return (command.action().equals(Engine.DUPLICATE)
            ? duplicate(tx, stored.submission())
            : saver.act(tx, stored, command))
        .submission();
  }

  /** Copies what the caller may see and the newest version can hold into a draft of their own. */
  private StoredSubmission duplicate(Transaction tx, Submission original) {
    if (!Engine.offered(original, tx.viewer().person(), tx.viewer().engineContext())
        .contains(Engine.DUPLICATE)) {
      throw RefusedException.forbidden("action.notOffered");
    }
    Submission blank = tx.submissions().blank(original.form().name(), null);
    Set<String> writable = blank.form().submitterFields();
    Fields fields = blank.form().fields();
    Answers visible = tx.viewer().rights(original).visibleAnswers().only(writable::contains);
    ObjectNode data = fields.copy(fields.restore(visible.toJson())).toJson();
    tx.viewer()
        .validate(blank, data, writable)
        .errors()
        .forEach(error -> ValidationResult.remove(error.field(), data));
    return saver.create(tx, blank, data, true);
  }
}
