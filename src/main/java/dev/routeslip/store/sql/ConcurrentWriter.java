package dev.routeslip.store.sql;

import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Runs narrow writes on their callers' threads, each on a connection of its own. */
public final class ConcurrentWriter implements AutoCloseable {
  /**
   * Past this wait a write joins the queue of {@link GroupCommitWriter}, which fails all at once in
   * an outage.
   */
  private static final int SECONDS_FOR_A_CONNECTION = 2;

  /**
   * A duplicate key, a deadlock and a lock timeout, none of which need come again when the write
   * runs alone.
   */
  private static final Set<String> COLLISIONS = Set.of("23505", "40P01", "55P03");

  private final ConnectionPool pool;
  private final Semaphore connections;

  public ConcurrentWriter(ConnectionPool pool) {
    this.pool = pool;
    this.connections = new Semaphore(pool.size(), true);
  }

  /** Whether a narrow write that failed in this way should be run again alone. */
  public static boolean needsTurnAlone(RuntimeException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof WriteScope.ExceededException
          || (cause instanceof SQLException refusal
              && COLLISIONS.contains(String.valueOf(refusal.getSQLState())))) {
        return true;
      }
    }
    return false;
  }

  public <T> T write(WriteScope scope, Function<SqlTransaction, T> work) {
    try {
      if (!connections.tryAcquire(SECONDS_FOR_A_CONNECTION, TimeUnit.SECONDS)) {
        throw new WriteScope.ExceededException();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new WriteScope.ExceededException();
    }
    try {
      return pool.run(transaction -> transaction.beginWrite(scope), work);
    } finally {
      connections.release();
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
