package dev.routeslip.store;

import dev.routeslip.journal.Keyring;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.sql.ConcurrentWriter;
import dev.routeslip.store.sql.ConnectionPool;
import dev.routeslip.store.sql.DatabaseBackend;
import dev.routeslip.store.sql.GroupCommitWriter;
import dev.routeslip.store.sql.Postgres;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.store.sql.SqliteWiper;
import dev.routeslip.store.sql.WriteScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs writes on one writer thread, and reads on a pool of connections that each see a consistent
 * snapshot. On PostgreSQL, writes of a narrow {@link WriteScope} run side by side instead. A read
 * or write begun inside a write joins it, so that a caller can put several use cases in one
 * transaction.
 */
public final class Database implements AutoCloseable {
  private static final int READERS = 8;
  private static final int CONCURRENT_WRITERS = 8;

  private final ConnectionPool readers;
  private final List<ConnectionPool> pools = new ArrayList<>();
  private final GroupCommitWriter writer;
  private final KeyFile keyFile;
  private final DatabaseBackend backend;
  private final ProcessCache cache = new ProcessCache();

  // A thread may be inside a write to one database, and open another.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Repositories> openWrite = new ThreadLocal<>();

  private final AtomicReference<GlobalStateRow> previousOfWriter = new AtomicReference<>();
  private final AtomicReference<GlobalStateRow> previousOfCreator = new AtomicReference<>();
  private final Optional<NarrowWriters> narrow;
  private volatile boolean inTurn;

  private record NarrowWriters(GroupCommitWriter creator, ConcurrentWriter others) {}

  private Database(DatabaseBackend backend, KeyFile keyFile) {
    this.keyFile = keyFile;
    this.backend = backend;
    this.writer =
        new GroupCommitWriter(
            added(ConnectionPool.ofOneWriter(backend)),
            WriteScope.EVERYTHING,
            cache.versions()::clear);
    this.readers = added(ConnectionPool.ofReaders(backend, READERS));
    this.narrow =
        backend instanceof Postgres postgres
            ? Optional.of(
                new NarrowWriters(
                    new GroupCommitWriter(
                        added(ConnectionPool.ofOneWriter(backend)),
                        WriteScope.NEW_SUBMISSIONS,
                        () -> {}),
                    new ConcurrentWriter(
                        added(ConnectionPool.ofConcurrentWriters(postgres, CONCURRENT_WRITERS)))))
            : Optional.empty();
  }

  /**
   * Opens a database whose schema is already migrated. Throws if the key file does not belong to
   * it.
   */
  public static Database open(DatabaseBackend backend, KeyFile keyFile) {
    Database database = new Database(backend, keyFile);
    try {
      database.update(repositories -> keyFile.pairWith(repositories.signingKeys()));
      return database;
    } catch (RuntimeException failure) {
      database.close();
      throw failure;
    }
  }

  public Keyring keys() {
    return keyFile.keys();
  }

  /** Whether this thread is inside a write transaction, which any nested read or write joins. */
  public boolean isWriting() {
    return openWrite.get() != null;
  }

  /** From now on, every write of this process runs alone, whatever its scope. */
  public void keepWritesInTurn() {
    inTurn = true;
  }

  public <T> T read(Function<Repositories, T> work) {
    return isWriting()
        ? work.apply(openWrite.get())
        : readers.read(
            transaction ->
                work.apply(new Repositories(new GlobalStateRow(transaction, cache), keyFile)));
  }

  public <T> T write(Function<Repositories, T> work) {
    return write(WriteScope.EVERYTHING, work);
  }

  /** Work of a narrow scope may run twice, so it must change nothing outside the database. */
  public <T> T write(WriteScope scope, Function<Repositories, T> work) {
    if (isWriting()) {
      return openWrite.get().withSavepoint(work);
    }
    if (narrow.isPresent() && !inTurn && !scope.equals(WriteScope.EVERYTHING)) {
      Done<T> done = null;
      try {
        done =
            scope.equals(WriteScope.NEW_SUBMISSIONS)
                ? narrow
                    .get()
                    .creator()
                    .write(transaction -> run(transaction, previousOfCreator, work))
                : narrow
                    .get()
                    .others()
                    .write(scope, transaction -> run(transaction, new AtomicReference<>(), work));
      } catch (RuntimeException failure) {
        if (!ConcurrentWriter.needsTurnAlone(failure)) {
          throw failure;
        }
      }
      if (done != null) {
        return done.finish();
      }
    }
    return writer.write(transaction -> run(transaction, previousOfWriter, work)).finish();
  }

  private record Done<T>(T result, List<Runnable> afterCommit) {
    T finish() {
      afterCommit.forEach(Runnable::run);
      return result;
    }
  }

  /**
   * Writes in one batch share a transaction, so each reuses the {@code site_state} row that the
   * previous one loaded.
   */
  private <T> Done<T> run(
      SqlTransaction transaction,
      AtomicReference<GlobalStateRow> previous,
      Function<Repositories, T> work) {
    GlobalStateRow state =
        Optional.ofNullable(previous.getAndSet(null))
            .filter(earlier -> earlier.transaction().equals(transaction))
            .orElseGet(() -> new GlobalStateRow(transaction, cache));
    Repositories repositories = new Repositories(state, keyFile);
    openWrite.set(repositories);
    try {
      T result = transaction.withinScope(() -> work.apply(repositories));
      previous.set(state);
      return new Done<>(result, repositories.tasksAfterCommit());
    } finally {
      openWrite.remove();
    }
  }

  private ConnectionPool added(ConnectionPool pool) {
    pools.add(pool);
    return pool;
  }

  public void update(Consumer<Repositories> work) {
    update(WriteScope.EVERYTHING, work);
  }

  public void update(WriteScope scope, Consumer<Repositories> work) {
    write(
        scope,
        repositories -> {
          work.accept(repositories);
          return true;
        });
  }

  /** See {@link SqliteWiper#wipe}. */
  public boolean wipe(boolean whateverTheSize) {
    return SqliteWiper.wipe(backend, whateverTheSize);
  }

  /** Passes the SQL of every later statement to the consumer. */
  public void watch(Consumer<String> statements) {
    pools.forEach(pool -> pool.watch(statements));
  }

  @Override
  public void close() {
    try (readers) {
      narrow.ifPresent(
          writers -> {
            writers.creator().close();
            writers.others().close();
          });
      writer.close();
    }
  }
}
