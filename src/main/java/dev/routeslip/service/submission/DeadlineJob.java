package dev.routeslip.service.submission;

import dev.routeslip.engine.Engine;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.store.sql.WriteScope;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out the timeout actions that have come due. */
public record DeadlineJob(Transactions transactions, SubmissionSaver saver) {
  private static final Logger LOG = LoggerFactory.getLogger(DeadlineJob.class);

  /**
   * Handles each submission in its own transaction, in which the engine checks the deadline again,
   * so that no deadline fires twice.
   */
  public void fireDeadlines() {
    // Skip altered submissions here: they stay due for ever, and must not take the write lock on
    // every run.
    List<Long> due =
        transactions
            .database()
            .read(
                repositories ->
                    repositories.maintenance().timedOut(transactions.now()).stream()
                        .filter(
                            id ->
                                !repositories
                                    .submissions()
                                    .load(id)
                                    .orElseThrow()
                                    .submission()
                                    .origin()
                                    .altered())
                        .toList());
    for (long id : due) {
      try {
        transactions.update(
            Caller.SYSTEM,
            WriteScope.ofSubmission(id),
            tx -> saver.applySystemStep(tx, id, Engine::timeOut));
      } catch (DatabaseUnavailableException outage) {
        throw outage;
      } catch (RuntimeException failure) {
        LOG.error("The deadline of submission {} could not be carried out", id, failure);
      }
    }
  }

  /** The first deadline that is still to come, for a virtual clock to stop at. */
  public Optional<Instant> nextDeadline() {
    return transactions
        .database()
        .read(repositories -> repositories.maintenance().nextTimeout(transactions.now()));
  }
}
