package dev.routeslip.store;

import static java.util.Objects.requireNonNull;

import dev.routeslip.journal.Keyring;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.sql.ConnectionPool;
import dev.routeslip.store.sql.DatabaseBackend;
import dev.routeslip.store.sql.GroupCommitWriter;
import dev.routeslip.store.sql.SqliteWiper;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs writes on one writer thread, and reads on a pool of connections that each see a consistent
 * snapshot. A read or write begun inside a write joins it, so that a caller can put several use
 * cases in one transaction.
 */
public final class Database implements AutoCloseable {
  private static final int READERS = 8;

  private final ConnectionPool readers;
  private final ConnectionPool writing;
  private final GroupCommitWriter writer;
  private final KeyFile keyFile;
  private final DatabaseBackend backend;
  private final ProcessCache cache = new ProcessCache();
  // Only the writer thread touches these two fields.
  private @Nullable Repositories openWrite;
  private @Nullable GlobalStateRow previousState;

  private Database(DatabaseBackend backend, KeyFile keyFile) {
    this.keyFile = keyFile;
    this.backend = backend;
    this.writing = ConnectionPool.ofOneWriter(backend);
    this.writer = new GroupCommitWriter(writing, cache.versions()::clear);
    this.readers = ConnectionPool.ofReaders(backend, READERS);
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
    return writer.isWriting();
  }

  public <T> T read(Function<Repositories, T> work) {
    return writer.isWriting()
        ? work.apply(requireNonNull(openWrite))
        : readers.read(
            transaction ->
                work.apply(new Repositories(new GlobalStateRow(transaction, cache), keyFile)));
  }

  public <T> T write(Function<Repositories, T> work) {
    if (writer.isWriting()) {
      return requireNonNull(openWrite).withSavepoint(work);
    }
    AtomicReference<List<Runnable>> afterCommit = new AtomicReference<>(List.of());
    T result =
        writer.write(
            transaction -> {
              // Writes in one batch share a transaction, so reuse the site_state row that the
              // previous write loaded.
              GlobalStateRow state =
                  previousState != null && previousState.transaction().equals(transaction)
                      ? previousState
                      : new GlobalStateRow(transaction, cache);
              previousState = null;
              Repositories repositories = new Repositories(state, keyFile);
              openWrite = repositories;
              try {
                T done = work.apply(repositories);
                afterCommit.set(repositories.tasksAfterCommit());
                previousState = state;
                return done;
              } finally {
                openWrite = null;
              }
            });
    requireNonNull(afterCommit.get()).forEach(Runnable::run);
    return result;
  }

  public void update(Consumer<Repositories> work) {
    write(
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
    readers.watch(statements);
    writing.watch(statements);
  }

  @Override
  public void close() {
    try (readers) {
      writer.close();
    }
  }
}
