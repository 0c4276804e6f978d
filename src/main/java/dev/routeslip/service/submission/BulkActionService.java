package dev.routeslip.service.submission;

import dev.routeslip.engine.Command;
import dev.routeslip.engine.rules.CorrectedAnswers;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.view.AnswerView;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.service.view.SubmissionTitle;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.store.submission.AnswerRevision;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies one action to many submissions. Each passes the usual rules in its own transaction, and
 * has its own result.
 */
public record BulkActionService(Transactions transactions, SubmissionSaver saver) {
  public static final int MAX_ITEMS = 200;
  private static final int MAX_CELLS = 500;

  /**
   * {@code seen} identifies the state of the submission that the person looked at; null if they did
   * not send it.
   */
  public record Selected(long id, @Nullable String seen) {}

  /**
   * {@code title} is null for a submission that the caller may not read. {@code refusal} is null if
   * the action succeeded.
   */
  public record ItemResult(long id, @Nullable String title, @Nullable RefusedException refusal) {}

  /** One submission on the page that confirms a bulk approval. */
  public record ApprovalPreview(
      SubmissionSummaryView row,
      String seen,
      List<AnswerView> answers,
      String statement,
      boolean needsPassword,
      @Nullable String objection) {}

  public List<ApprovalPreview> preview(Caller caller, List<Long> ids) {
    return transactions.read(
        caller,
        tx ->
            ids.stream()
                .limit(MAX_ITEMS)
                .flatMap(id -> tx.submissions().ifReadable(id).stream())
                .map(stored -> preview(tx, stored))
                .toList());
  }

  /**
   * A large submission must be approved on its own page, since the preview holds the answers of all
   * selected submissions in memory.
   */
  private static ApprovalPreview preview(Transaction tx, StoredSubmission stored) {
    Submission submission = stored.submission();
    ReviewPolicy.Duties duties = submission.stage().review().duties();
    boolean large =
        stored.revision().isLarge()
            || submission.form().fields().cellsIn(submission.answers()) > MAX_CELLS;
    return new ApprovalPreview(
        SubmissionSummaryView.of(tx.viewer(), submission),
        submission.seen(),
        large ? List.of() : AnswerView.listOf(tx.viewer(), submission),
        tx.viewer().localizer().say(duties.statement()),
        duties.reauthenticate() == ReviewPolicy.Reauthentication.PASSWORD,
        large
            ? tx.viewer().localizer().say("limit.selection", AnswerRevision.LARGE >> 10, MAX_CELLS)
            : objection(tx, submission));
  }

  public List<ItemResult> approve(Caller caller, List<Selected> items, String comment) {
    if (items.isEmpty() || items.size() > MAX_ITEMS) {
      throw RefusedException.invalid("items", "queue.selectSome", MAX_ITEMS);
    }
    return each(caller, items, Command.of("approve").withComment(comment));
  }

  List<ItemResult> each(Caller caller, List<Selected> items, Command command) {
    return items.stream()
        .map(item -> attempt(caller, item.id(), command.withSeen(item.seen())))
        .toList();
  }

  /** Reassigns every review that waits on one person to another person. */
  public List<ItemResult> reassignAll(Caller caller, String username, String to, String comment) {
    record Held(long id, String track) {}
    String holder = username.toLowerCase(Locale.ROOT);
    List<Held> seats =
        transactions.read(
            caller,
            tx -> {
              tx.viewer().requireAdministrator();
              tx.viewer().selfOrManaged(holder);
              List<FieldError> errors = new ArrayList<>();
              if (tx.viewer().context().references().person(to).isEmpty()) {
                errors.add(new FieldError("to", Message.of("value.person")));
              }
              if (comment.isBlank()) {
                errors.add(new FieldError("comment", Message.of("action.commentRequired")));
              }
              RefusedException.throwIfAny(errors);
              return reviewsWaitingOn(tx, holder)
                  .flatMap(
                      submission ->
                          submission.workflowState().seatsHere().stream()
                              .filter(
                                  seat ->
                                      seat.isOpen()
                                          && seat.holder().equals(SeatHolder.ofPerson(holder)))
                              .map(seat -> new Held(submission.id(), seat.track())))
                  .toList();
            });
    return seats.stream()
        .map(
            seat ->
                attempt(
                    caller,
                    seat.id(),
                    Command.of("reassign")
                        .withComment(comment)
                        .withTarget(to)
                        .atSeat(holder, seat.track())))
        .toList();
  }

  private static @Nullable String objection(Transaction tx, Submission submission) {
    try {
      tx.viewer().runEngine(submission, Command.of("approve").withComment("Preview"));
      if (submission.stage().review().duties().reauthenticate()
          == ReviewPolicy.Reauthentication.PASSKEY) {
        return tx.viewer().localizer().say("passkey.needed");
      }
      return CorrectedAnswers.of(submission, tx.viewer().engineContext())
              .equals(submission.answers())
          ? null
          : tx.viewer().localizer().say("queue.needsCorrecting");
    } catch (RefusedException refusal) {
      return tx.viewer().localizer().say(refusal.reason());
    }
  }

  private static Stream<Submission> reviewsWaitingOn(Transaction tx, String username) {
    return tx.repositories().maintenance().reviewsHeldBy(username).stream()
        .flatMap(id -> tx.repositories().submissions().load(id).stream())
        .map(StoredSubmission::submission);
  }

  private ItemResult attempt(Caller caller, long id, Command command) {
    try {
      return transactions.write(
          caller,
          WriteScope.ofSubmission(id),
          tx ->
              new ItemResult(
                  id,
                  SubmissionTitle.of(
                      tx.viewer(),
                      saver.act(tx, tx.submissions().readable(id), command).submission()),
                  null));
    } catch (RefusedException refusal) {
      return transactions.read(
          caller,
          tx ->
              new ItemResult(
                  id,
                  tx.submissions()
                      .ifReadable(id)
                      .map(stored -> SubmissionTitle.of(tx.viewer(), stored.submission()))
                      .orElse(null),
                  refusal));
    }
  }
}
