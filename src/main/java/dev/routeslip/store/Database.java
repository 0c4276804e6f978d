package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.SETTINGS;
import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.routeslip.form.FormVersion;
import dev.routeslip.journal.Keyring;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flywaydb.core.Flyway;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/**
 * The SQLite file: one writer, and a pool of readers that each see one moment. Work begun inside a
 * transaction joins it, so that a caller can make several use cases one.
 */
public final class Database implements AutoCloseable {
  private static final int READERS = 8;
  private static final Settings SETTINGS = new Settings().withExecuteLogging(false);

  private final Connection writer;
  private final HikariDataSource readers;
  private final KeyFile keyFile;
  private final ReentrantLock writing = new ReentrantLock(true);
  private final Map<Long, FormVersion> versions = new ConcurrentHashMap<>();
  private @Nullable Store openWrite;

  private Database(Connection writer, HikariDataSource readers, KeyFile keyFile) {
    this.keyFile = keyFile;
    this.writer = writer;
    this.readers = readers;
  }

  /** Opens the file, creating and migrating it as needed, if the keys are its own. */
  public static Database open(Path file, KeyFile keyFile) {
    Database database = connect(file, keyFile);
    try {
      database.change(store -> keyFile.pairWith(store.knownKeys()));
      return database;
    } catch (RuntimeException failure) {
      database.close();
      throw failure;
    }
  }

  public Keyring keys() {
    return keyFile.keys();
  }

  private static Database connect(Path file, KeyFile keyFile) {
    SQLiteDataSource source = source(file);
    Flyway.configure(Database.class.getClassLoader())
        .dataSource(source)
        .locations("classpath:db/migrations")
        .load()
        .migrate();
    HikariConfig pool = new HikariConfig();
    pool.setDataSource(source);
    pool.setMaximumPoolSize(READERS);
    pool.setMinimumIdle(1);
    pool.setConnectionInitSql("pragma query_only = on");
    try {
      return new Database(source.getConnection(), new HikariDataSource(pool), keyFile);
    } catch (SQLException e) {
      throw new DataAccessException("Cannot open " + file, e);
    }
  }

  public <T> T read(Function<Store, T> work) {
    if (writing.isHeldByCurrentThread()) {
      return work.apply(requireNonNull(openWrite));
    }
    try (Connection connection = readers.getConnection()) {
      return between(
          connection,
          "begin",
          "commit",
          List.of("rollback"),
          () -> work.apply(storeOn(connection)));
    } catch (SQLException e) {
      throw new DataAccessException("Cannot read the database", e);
    }
  }

  public <T> T write(Function<Store, T> work) {
    if (writing.isHeldByCurrentThread()) {
      return nested(work, requireNonNull(openWrite));
    }
    Store store = storeOn(writer);
    T result;
    writing.lock();
    try {
      openWrite = store;
      result =
          between(
              writer, "begin immediate", "commit", List.of("rollback"), () -> work.apply(store));
    } finally {
      openWrite = null;
      writing.unlock();
    }
    store.tasksAfterCommit().forEach(Runnable::run);
    return result;
  }

  public void change(Consumer<Store> work) {
    write(
        store -> {
          work.accept(store);
          return true;
        });
  }

  @Override
  public void close() {
    writing.lock();
    try (readers) {
      writer.close();
    } catch (SQLException e) {
      throw new DataAccessException("Cannot close the database", e);
    } finally {
      writing.unlock();
    }
  }

  private <T> T nested(Function<Store, T> work, Store store) {
    List<Runnable> tasks = store.tasksAfterCommit();
    int earlier = tasks.size();
    try {
      return between(
          writer,
          "savepoint part",
          "release part",
          List.of("rollback to part", "release part"),
          () -> work.apply(store));
    } catch (RuntimeException undone) {
      store.directory().forget();
      tasks.subList(earlier, tasks.size()).clear();
      throw undone;
    }
  }

  private Store storeOn(Connection connection) {
    return new Store(DSL.using(connection, SQLDialect.SQLITE, SETTINGS), versions, keyFile);
  }

  /** Plain statements, since the driver's own transactions keep the write lock after a commit. */
  private static <T> T between(
      Connection connection, String begin, String commit, List<String> rollback, Supplier<T> work) {
    execute(connection, begin);
    try {
      T result = work.get();
      execute(connection, commit);
      return result;
    } catch (RuntimeException | Error failure) {
      try {
        rollback.forEach(statement -> execute(connection, statement));
      } catch (DataAccessException alreadyRolledBack) {
        failure.addSuppressed(alreadyRolledBack);
      }
      throw failure;
    }
  }

  private static void execute(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new DataAccessException("Cannot " + sql, e);
    }
  }

  private static SQLiteDataSource source(Path file) {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.enforceForeignKeys(true);
    config.setBusyTimeout(30_000);
    SQLiteDataSource source = new SQLiteDataSource(config);
    source.setUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
    return source;
  }
}
