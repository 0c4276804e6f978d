package dev.routeslip.service.records;

import dev.routeslip.service.Transactions;
import dev.routeslip.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * Clears erased bytes from the database's files, soon after each erasure and also after a crash.
 */
public final class WipeJob {
  /** After a wipe, so many times its length passes before the next, since writes wait for each. */
  private static final int REST = 4;

  private final Transactions transactions;
  private volatile Instant nextAt = Instant.EPOCH;

  public WipeJob(Transactions transactions) {
    this.transactions = transactions;
  }

  public void run() {
    Instant start = transactions.now();
    Database database = transactions.database();
    Optional<String> erasure =
        start.isBefore(nextAt)
            ? Optional.empty()
            : database.read(repositories -> repositories.settings().unwipedErasure());
    if (erasure.isEmpty()) {
      return;
    }
    try {
      if (database.wipe(false)) {
        database.update(repositories -> repositories.settings().noteWiped(erasure.get()));
      }
    } finally {
      nextAt =
          transactions.now().plus(Duration.between(start, transactions.now()).multipliedBy(REST));
    }
  }
}
