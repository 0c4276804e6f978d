package dev.routeslip.service.records;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.journal.AuditEntry;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.service.FormerReaders;
import dev.routeslip.service.Transaction;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.submission.SubmissionEraser;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Erases submissions within one transaction, and leaves a tombstone for each. */
final class Erasure {
  /** So many go in one transaction, so that other writes go on. */
  static final int BATCH = 200;

  private Erasure() {}

  /**
   * Passes by those on hold, and those that {@code isDue} refuses. Returns the ids of the erased.
   */
  static List<Long> of(
      Transaction tx,
      List<Long> ids,
      Tombstone.Cause cause,
      String comment,
      Predicate<Submission> isDue) {
    Repositories repositories = tx.repositories();
    SubmissionEraser eraser = repositories.submissionEraser();
    List<AuditEntry> audited = new ArrayList<>();
    FormerReaders readers = new FormerReaders(repositories, tx.viewer().engineContext());
    repositories
        .submissions()
        .each(
            ids,
            stored -> {
              Submission submission = stored.submission();
              if (isDue.test(submission) && !repositories.holds().isHeld(submission.id())) {
                repositories
                    .tombstones()
                    .add(
                        new Tombstone(
                            submission.id(),
                            submission.form().name(),
                            tx.now(),
                            tx.caller().isSystem() ? null : tx.caller().username(),
                            cause,
                            comment,
                            submission.origin().altered(),
                            readers.of(submission)));
                eraser.add(submission);
                audited.add(
                    tx.auditEntry(
                        AuditLogRepository.Action.ERASED,
                        "#" + submission.id(),
                        submission.form().name()
                            + (cause == Tombstone.Cause.REQUEST
                                ? ""
                                : " · " + cause.key() + " " + comment)));
              }
              return true;
            });
    repositories.auditLog().addAll(audited);
    return eraser.removeRows();
  }

  static List<Long> onRequest(Transaction tx, List<Long> ids, String comment) {
    return of(tx, ids, Tombstone.Cause.REQUEST, comment, submission -> true);
  }
}
