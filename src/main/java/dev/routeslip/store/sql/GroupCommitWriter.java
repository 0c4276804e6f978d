package dev.routeslip.store.sql;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jooq.exception.DataAccessException;

/**
 * Runs write transactions one at a time on its own thread, with group commit: waiting writes form a
 * batch that shares one commit and one fsync. No caller gets a result before that commit, not even
 * a refusal, which may depend on an earlier write in the batch.
 */
public final class GroupCommitWriter implements AutoCloseable {
  private static final int MAX_BATCH_SIZE = 16;

  /**
   * How often a write waits out the lock timeout, as behind another node's large import, before it
   * fails.
   */
  private static final int LOCK_WAITS = 12;

  private final ConnectionPool pool;
  private final Runnable afterLoss;
  private final WriteScope scope;
  private final Queue<Job<?>> waiting = new ConcurrentLinkedQueue<>();
  private final ExecutorService executor =
      Executors.newSingleThreadExecutor(GroupCommitWriter::newThread);

  private static final class Job<T> {
    private final Function<SqlTransaction, T> work;
    private final CompletableFuture<Supplier<T>> future = new CompletableFuture<>();
    private Supplier<T> outcome =
        () -> {
          throw new IllegalStateException("Not run");
        };

    Job(Function<SqlTransaction, T> work) {
      this.work = work;
    }

    boolean run(SqlTransaction transaction) {
      T result = work.apply(transaction);
      outcome = () -> result;
      return true;
    }

    void fail(RuntimeException why) {
      outcome =
          () -> {
            throw why;
          };
    }

    void complete() {
      future.complete(outcome);
    }
  }

  /** {@code afterLoss} runs when a write had succeeded, but its batch was rolled back. */
  public GroupCommitWriter(ConnectionPool pool, WriteScope scope, Runnable afterLoss) {
    this.scope = scope;
    this.pool = pool;
    this.afterLoss = afterLoss;
  }

  public <T> T write(Function<SqlTransaction, T> work) {
    Job<T> job = new Job<>(work);
    waiting.add(job);
    try {
      executor.execute(this::runWaiting);
    } catch (java.util.concurrent.RejectedExecutionException closed) {
      if (waiting.remove(job)) {
        throw new DatabaseUnavailableException("The database has been closed", closed);
      }
    }
    return job.future.join().get();
  }

  @Override
  public void close() {
    executor.shutdown();
    try (pool) {
      executor.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runWaiting() {
    Job<?> first = waiting.poll();
    if (first == null) {
      return;
    }
    List<Job<?>> batch = new ArrayList<>(List.of(first));
    try {
      if (!commit(batch, MAX_BATCH_SIZE, LOCK_WAITS)) {
        batch.forEach(job -> commit(new ArrayList<>(List.of(job)), 1, LOCK_WAITS));
      }
    } catch (DatabaseUnavailableException unreachable) {
      // Fail the queued writes too, so that they do not each wait for a connection in turn.
      Stream.generate(waiting::poll).takeWhile(Objects::nonNull).forEach(batch::add);
      batch.forEach(job -> job.fail(unreachable));
    } catch (RuntimeException | Error unforeseen) {
      batch.forEach(job -> job.fail(new IllegalStateException("The write failed", unforeseen)));
    } finally {
      batch.forEach(Job::complete);
    }
  }

  /**
   * Returns false if a batch of several writes failed for a reason other than an outage. Any of the
   * writes may be at fault, so the caller retries each alone.
   */
  private boolean commit(List<Job<?>> batch, int most, int lockWaits) {
    boolean anyKept = false;
    boolean waitAgain = false;
    try (SqlTransaction transaction = pool.borrow()) {
      try {
        transaction.beginWrite(scope);
        // The first write needs no savepoint: if it fails, the whole transaction is rolled back.
        anyKept = batch.get(0).run(transaction);
        while (batch.size() < most && !waiting.isEmpty()) {
          Optional.ofNullable(waiting.poll())
              .filter(batch::add)
              .ifPresent(job -> join(transaction, job));
        }
        transaction.commit();
      } catch (RuntimeException | Error failure) {
        transaction.abandon();
        if (anyKept) {
          afterLoss.run();
        }
        RuntimeException why =
            failure instanceof RuntimeException known
                ? pool.translateException(known)
                : new IllegalStateException("The write failed", failure);
        if (batch.size() > 1 && !(why instanceof DatabaseUnavailableException)) {
          return false;
        }
        waitAgain =
            lockWaits > 1
                && !scope.isNarrow()
                && batch.size() == 1
                && why.getCause() instanceof SQLException cause
                && pool.backend().isLockTimeout(cause);
        batch.forEach(job -> job.fail(why));
      }
    }
    if (waitAgain) {
      return commit(batch, most, lockWaits - 1);
    }
    batch.forEach(Job::complete);
    return true;
  }

  private static void join(SqlTransaction transaction, Job<?> job) {
    try {
      transaction.withSavepoint(() -> job.run(transaction));
    } catch (DataAccessException fatal) {
      throw fatal;
    } catch (RuntimeException failure) {
      job.fail(failure);
    }
  }

  private static Thread newThread(Runnable task) {
    Thread made = new Thread(task, "writer");
    made.setDaemon(true);

    return made;
  }
}
