package dev.routeslip.store.sql;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.routeslip.text.RefusedException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jooq.exception.DataAccessException;
import org.sqlite.SQLiteConnection;

/** A pool of connections to one database, which replaces broken connections. */
public final class ConnectionPool implements AutoCloseable {
  private final DatabaseBackend backend;
  private final String sqliteSetUp;
  private final HikariDataSource connections;
  private final Map<SQLiteConnection, Map<String, PreparedStatement>> compiled =
      new ConcurrentHashMap<>();
  private volatile Optional<Consumer<String>> watcher = Optional.empty();

  private ConnectionPool(DatabaseBackend backend, int size, String sqliteSetUp) {
    HikariConfig config = new HikariConfig();
    config.setDataSource(backend.sourceForRequests());
    config.setMaximumPoolSize(size);
    config.setMinimumIdle(1);
    if (backend instanceof SqliteFile) {
      config.setMaxLifetime(0);
      config.setIdleTimeout(0);
    } else {

      config.setConnectionTimeout(4_000);
      config.setValidationTimeout(2_000);
    }
    this.backend = backend;
    this.sqliteSetUp = sqliteSetUp;
    this.connections = new HikariDataSource(config);
  }

  public static ConnectionPool ofReaders(DatabaseBackend backend, int size) {
    return new ConnectionPool(backend, size, "pragma query_only = on");
  }

  public static ConnectionPool ofOneWriter(DatabaseBackend backend) {
    return new ConnectionPool(
        backend, 1, "pragma wal_autocheckpoint = 4000; pragma temp_store = memory");
  }

  public static ConnectionPool ofConcurrentWriters(Postgres backend, int size) {
    return new ConnectionPool(backend, size, "");
  }

  public <T> T read(Function<SqlTransaction, T> work) {
    return run(transaction -> transaction.control(backend.beginRead()), work);
  }

  int size() {
    return connections.getMaximumPoolSize();
  }

  <T> T run(Consumer<SqlTransaction> beginning, Function<SqlTransaction, T> work) {
    try (SqlTransaction transaction = borrow()) {
      try {
        beginning.accept(transaction);
        T result = work.apply(transaction);
        transaction.commit();
        return result;
      } catch (RuntimeException | Error failure) {
        transaction.abandon();
        throw failure;
      }
    } catch (DataAccessException failure) {
      throw translateException(failure);
    }
  }

  /** Passes the SQL of every later statement to the consumer. */
  public void watch(Consumer<String> statements) {
    watcher = Optional.of(statements);
  }

  @Override
  public void close() {
    connections.close();
  }

  DatabaseBackend backend() {
    return backend;
  }

  Optional<Consumer<String>> watcher() {
    return watcher;
  }

  SqlTransaction borrow() {
    backend.checkPresent();
    try {
      Connection connection = connections.getConnection();
      return new SqlTransaction(
          this,
          connection,
          backend instanceof SqliteFile
              ? compiled.computeIfAbsent(
                  connection.unwrap(SQLiteConnection.class), this::setUpSqlite)
              : null);
    } catch (SQLException e) {
      throw new DatabaseUnavailableException(
          "No connection to " + backend + ": " + requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    }
  }

  /**
   * Evicts a connection that failed to roll back or close. A SQLite connection is kept: its
   * rollback fails only when SQLite has already rolled back by itself.
   */
  void discard(Connection connection) {
    if (backend instanceof Postgres) {
      connections.evictConnection(connection);
    }
  }

  RuntimeException translateException(RuntimeException failure) {
    SQLException cause =
        failure instanceof DataAccessException access ? access.getCause(SQLException.class) : null;
    if (cause != null && backend.isOutage(cause)) {
      return new DatabaseUnavailableException(backend + ": " + cause.getMessage(), cause);
    }
    // PostgreSQL rejects a NUL character in text (22021), and an index key of several kilobytes
    // (54000).
    return cause != null && Set.of("22021", "54000").contains(String.valueOf(cause.getSQLState()))
        ? RefusedException.invalid("body", "error.unstorable")
        : failure;
  }

  /**
   * Sets up a new SQLite connection and its statement cache. Auto-commit is off because BEGIN and
   * COMMIT are sent as plain statements, so the driver need not try to commit after each statement.
   */
  private Map<String, PreparedStatement> setUpSqlite(SQLiteConnection connection) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sqliteSetUp);
    } catch (SQLException e) {
      throw new DatabaseUnavailableException(backend + " cannot be opened: " + e.getMessage(), e);
    }
    connection.getConnectionConfig().setAutoCommit(false);
    return new HashMap<>();
  }
}
