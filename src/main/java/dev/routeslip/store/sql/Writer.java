package dev.routeslip.store.sql;

import org.jooq.exception.DataAccessException;


import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import dev.routeslip.text.Refusal;
import java.util.function.Supplier;


/**
 * Runs write transactions one at a time. While more are waiting, they share one commit, and so one
 * wait for the disk. Nobody is answered before that commit.
 */
public final class Writer implements AutoCloseable {
  private static final int MOST_IN_ONE_COMMIT = 32;
  private static final int WORTH_WAITING_FOR = Integer.getInteger("worth", 2);

  private final Pool pool;
  private final Runnable afterLoss;
  private final ReentrantLock turn = new ReentrantLock(Boolean.getBoolean("fair"));
  private @Nullable Batch open;
  private volatile @Nullable Unavailable lastOutage;

  private static final class Batch {
    final Session session;
    final CompletableFuture<Optional<RuntimeException>> outcome = new CompletableFuture<>();
    int kept;
    int tried;

    Batch(Session session) {
      this.session = session;
    }
  }

  /** {@code afterLoss} runs when work that had succeeded could not be committed. */
  public Writer(Pool pool, Runnable afterLoss) {
    this.pool = pool;
    this.afterLoss = afterLoss;
  }

  public boolean isWriting() {
    return turn.isHeldByCurrentThread();
  }

  public <T> T write(Function<Session, T> work) {
    Unavailable earlier = lastOutage;
    Batch batch;
    Supplier<T> answer;
    turn.lock();
    try {
      batch = open != null ? open : begin(earlier);
      open = null;
      try {
        answer = attempt(batch, work);
      } catch (Error fatal) {
        end(batch, new IllegalStateException("A transaction that shared this commit failed", fatal));
        throw fatal;
      }
      if (batch.outcome.isDone()) {
        open = null;
      } else if (++batch.tried < MOST_IN_ONE_COMMIT && turn.getQueueLength() >= WORTH_WAITING_FOR) {
        open = batch;
      } else {
        commit(batch);
      }
    } finally {
      turn.unlock();
    }
    // A refusal waits too, since it may rest on what an earlier one in the batch wrote.
    batch.outcome.join().ifPresent(lost -> {
      throw lost;
    });
    return answer.get();
  }

  /** Part of a write, which is undone alone if it fails. */
  public static <T> T within(Session session, Supplier<T> work) {
    session.control("savepoint part");
    try {
      T result = work.get();
      session.flush();
      session.control("release part");
      return result;
    } catch (RuntimeException failure) {
      try {
        session.control("rollback to part");
        session.control("release part");
        session.flush();
      } catch (DataAccessException wholeTransactionIsGone) {
        throw failure instanceof Lost ? failure : new Lost(failure instanceof DataAccessException ? failure : wholeTransactionIsGone);
      }
      throw failure;
    }
  }

  @Override
  public void close() {
    turn.lock();
    try (pool) {
      Optional.ofNullable(open).ifPresent(this::commit);
      open = null;
    } finally {
      turn.unlock();
    }
  }

  /** Those who queued behind a failed connection fail with it, rather than each wait in turn. */
  private Batch begin(@Nullable Unavailable knownBefore) {
    Unavailable outage = lastOutage;
    if (outage != null && !outage.equals(knownBefore)) {
      throw outage;
    }
    try {
      return new Batch(pool.borrow());
    } catch (Unavailable unreachable) {
      lastOutage = unreachable;
      throw unreachable;
    }
  }

  private <T> Supplier<T> attempt(Batch batch, Function<Session, T> work) {
    try {
      T result;
      if (batch.kept == 0) {
        batch.session.control(pool.backend().beginWrite());
        result = work.apply(batch.session);
        if (turn.getQueueLength() >= WORTH_WAITING_FOR) {
          batch.session.flush();
        } else {
          commit(batch);
        }
      } else {
        result = within(batch.session, () -> work.apply(batch.session));
      }
      batch.kept++;
      return () -> result;
    } catch (RuntimeException failure) {
      RuntimeException explained = pool.explained(failure instanceof Lost lost ? lost.why : failure);
      if (batch.kept == 0 || failure instanceof Lost) {
        end(batch, explained);
      }
      return () -> {
        throw explained;
      };
    }
  }

  private void commit(Batch batch) {
    try {
      batch.session.control("commit");
      batch.session.flush();
      batch.session.close();
      batch.outcome.complete(Optional.empty());
    } catch (RuntimeException failure) {
      end(batch, pool.explained(failure));
    }
  }

  private void end(Batch batch, RuntimeException why) {
    try (Session session = batch.session) {
      session.abandon();
      if (batch.kept > 0) {
        afterLoss.run();
      }
    } finally {
      batch.outcome.complete(Optional.of(why));
    }
  }

  /** The whole transaction is over, and not only one part of it. */
  private static final class Lost extends RuntimeException {
    private final RuntimeException why;

    Lost(RuntimeException why) {
      super(why);
      this.why = why;
    }
  }
}
