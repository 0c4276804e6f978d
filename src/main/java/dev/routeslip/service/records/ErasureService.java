package dev.routeslip.service.records;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.LegalHold;
import dev.routeslip.service.Caller;
import dev.routeslip.service.ErasedException;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Erases one submission, and places and lifts legal holds. All of it is for administrators. */
public record ErasureService(Transactions transactions) {
  private static final int MAX_COMMENT = 1_000;

  /** {@code dueAt} is null unless the submission has ended and its form has {@code keep_for}. */
  public record RetentionView(
      SubmissionSummaryView row,
      @Nullable Message keepFor,
      @Nullable Instant dueAt,
      boolean held,
      @Nullable HoldView hold) {}

  public record HoldView(Instant at, String by, String name, String comment) {}

  public RetentionView show(Caller caller, long id) {
    return transactions.read(
        caller,
        tx -> {
          Submission submission = load(tx, id);
          Optional<RetentionPeriod> period =
              tx.repositories()
                  .forms()
                  .latest(submission.form().name())
                  .map(newest -> newest.form().keepFor());
          return new RetentionView(
              SubmissionSummaryView.of(tx.viewer(), submission),
              period.map(RetentionPeriod::inWords).orElse(null),
              period.flatMap(keep -> RetentionJob.endOf(submission).map(keep::after)).orElse(null),
              tx.repositories().holds().isHeld(id),
              tx.repositories().holds().find(id).map(hold -> view(tx, hold)).orElse(null));
        });
  }

  public ErasedException.TombstoneView erase(Caller caller, long id, String comment) {
    return transactions.write(
        caller,
        tx -> {
          load(tx, id);
          if (tx.repositories().holds().isHeld(id)) {
            throw RefusedException.conflict("hold.stopsErasure");
          }
          Erasure.onRequest(tx, List.of(id), reason(comment));
          return ErasedException.TombstoneView.of(
              tx.repositories().tombstones().find(id).orElseThrow());
        });
  }

  public HoldView hold(Caller caller, long id, String comment) {
    return transactions.write(
        caller,
        tx -> {
          load(tx, id);
          LegalHold hold = new LegalHold(id, tx.now(), caller.username(), reason(comment));
          tx.repositories().holds().put(hold);
          tx.audit(AuditLogRepository.Action.HOLD_PLACED, "#" + id, "");
          return view(tx, hold);
        });
  }

  public void lift(Caller caller, long id) {
    transactions.update(
        caller,
        tx -> {
          Submission submission = load(tx, id);
          if (tx.repositories().holds().isHeld(id)) {
            tx.repositories().holds().remove(id);
            // No notice has counted this submission, which may be long overdue.
            tx.repositories().retention().forgetNotice(submission.form().name());
            tx.audit(AuditLogRepository.Action.HOLD_LIFTED, "#" + id, "");
          }
        });
  }

  static String reason(String comment) {
    String trimmed = TextNormalizer.trimmed(comment);
    if (trimmed.isEmpty()) {
      throw RefusedException.invalid("comment", "action.commentRequired");
    } else if (trimmed.length() > MAX_COMMENT) {
      throw RefusedException.invalid("comment", "value.maxLength", MAX_COMMENT, trimmed.length());
    }
    return trimmed;
  }

  /**
   * A form's rule for restoring can hide a deleted submission even from an administrator, who must
   * still be able to erase it.
   */
  private static Submission load(Transaction tx, long id) {
    tx.viewer().requireAdministrator();
    return tx.repositories()
        .submissions()
        .load(id)
        .filter(stored -> stored.submission().status() != Status.DRAFT)
        .orElseGet(() -> tx.submissions().readable(id))
        .submission();
  }

  private static HoldView view(Transaction tx, LegalHold hold) {
    return new HoldView(hold.at(), hold.by(), tx.directory().nameOf(hold.by()), hold.comment());
  }
}
