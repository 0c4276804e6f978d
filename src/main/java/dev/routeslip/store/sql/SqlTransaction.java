package dev.routeslip.store.sql;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.routeslip.store.sql.StatementBuffer.Bound;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on one connection. Cached inserts, updates and deletes are buffered and sent with
 * the next query or the commit, on PostgreSQL in the same round trip. A constraint error can
 * therefore appear later than the call that caused it.
 */
public final class SqlTransaction implements AutoCloseable {
  private static final Settings SETTINGS =
      new Settings().withExecuteLogging(false).withFetchWarnings(false);
  private static final int MAX_BUFFERED = 32;
  private static final int MOST_ROWS = 16;

  private final ConnectionPool pool;
  private final Connection connection;
  private final SQLDialect dialect;
  private final @Nullable Map<String, PreparedStatement> compiled;
  private final StatementBuffer buffer = new StatementBuffer();
  private @Nullable DSLContext sql;
  private final List<Deferred<?>> deferred = new ArrayList<>();
  private WriteScope scope = WriteScope.EVERYTHING;
  private boolean exceededScope;

  /** Sends, with the commit, all that a transaction has deferred to it. */
  public interface LastWrite<T> {
    void send(SqlTransaction transaction, List<T> deferred);
  }

  private record Deferred<T>(LastWrite<T> write, Class<T> type, T value) {
    void sendWith(SqlTransaction transaction, List<Deferred<?>> all) {
      write.send(transaction, all.stream().map(other -> type.cast(other.value)).toList());
    }
  }

  /** Maps the current row of a result set. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /**
   * {@code compiled} caches SQLite's prepared statements. It is null for PostgreSQL, whose driver
   * has its own cache.
   */
  SqlTransaction(
      ConnectionPool pool,
      Connection connection,
      @Nullable Map<String, PreparedStatement> compiled) {
    this.pool = pool;
    this.connection = connection;
    this.dialect = pool.backend().dialect();
    this.compiled = compiled;
  }

  public boolean isSqlite() {
    return dialect == SQLDialect.SQLITE;
  }

  public DSLContext sql() {
    if (sql == null) {
      org.jooq.Configuration configuration =
          new org.jooq.impl.DefaultConfiguration()
              .set(dialect)
              .set(SETTINGS)
              .set(new FlushingConnectionProvider());
      configuration.set(
          org.jooq.ExecuteListener.onRenderEnd(run -> checkScope(String.valueOf(run.sql())))
              .onExecuteStart(
                  run ->
                      pool.watcher()
                          .ifPresent(watcher -> watcher.accept(String.valueOf(run.sql())))));
      sql = DSL.using(configuration);
    }
    return sql;
  }

  /** Throws if this is a narrow write, and not one of that scope. */
  public void requireScope(WriteScope needed) {
    if (scope.isNarrow() && !scope.equals(needed)) {
      throw exceeded();
    }
  }

  /**
   * Runs one write's work. It fails if it reached past its scope, even if it caught the exception.
   */
  public <T> T withinScope(Supplier<T> work) {
    exceededScope = false;
    T result;
    try {
      result = work.get();
    } catch (DataAccessException fatal) {
      throw fatal;
    } catch (RuntimeException failure) {
      throw exceededScope ? exceeded() : failure;
    }
    if (exceededScope) {
      throw exceeded();
    }
    return result;
  }

  /**
   * A narrow write sends changes to rows that all writes share with its commit, so that it locks
   * them for only one round trip. Any other write sends them at once.
   */
  public <T> void writeLast(LastWrite<T> write, Class<T> type, T value) {
    if (scope.isNarrow()) {
      deferred.add(new Deferred<>(write, type, value));
    } else {
      write.send(this, List.of(value));
    }
  }

  public void execute(CachedSql statement, @Nullable Object... arguments) {
    queue(new Bound(statement.in(dialect, 1), Arrays.asList(arguments)));
  }

  /**
   * Uses multi-row inserts on PostgreSQL, where the cost is per statement. No two rows may have the
   * same key.
   */
  public void insertAll(CachedSql insert, List<? extends org.jooq.Record> rows) {
    int step = isSqlite() ? 1 : MOST_ROWS;
    for (int first = 0; first < rows.size(); first += step) {
      List<? extends org.jooq.Record> some =
          rows.subList(first, Math.min(rows.size(), first + step));
      List<@Nullable Object> arguments = new ArrayList<>();
      some.forEach(row -> arguments.addAll(valuesOf(row)));
      queue(new Bound(insert.in(dialect, some.size()), arguments));
    }
  }

  /** Executes the statement with the record's values as its arguments. */
  public void store(CachedSql statement, org.jooq.Record record) {
    execute(statement, valuesOf(record).toArray());
  }

  /** A faster {@code Record.intoList}, which looks up a mapper on every call. */
  public static List<@Nullable Object> valuesOf(org.jooq.Record record) {
    List<@Nullable Object> values = new ArrayList<>(record.size());
    for (int column = 0; column < record.size(); column++) {
      values.add(record.get(column));
    }
    return values;
  }

  /** The query must not write, since pending savepoints may not have been sent before it. */
  public <T> List<T> fetch(CachedSql query, RowReader<T> reader, @Nullable Object... arguments) {
    List<Bound> statements = buffer.take(false);
    statements.add(new Bound(query.in(dialect, 1), Arrays.asList(arguments)));
    return send(statements, reader);
  }

  /**
   * Runs work in a savepoint, so that a failure rolls back only that work. A database error ends
   * the whole transaction instead, since it may come from a statement that was buffered before the
   * savepoint.
   */
  public <T> T withSavepoint(Supplier<T> work) {
    buffer.beginSavepoint();
    int deferredBefore = deferred.size();
    try {
      T result = work.get();
      buffer.releaseSavepoint();
      return result;
    } catch (DataAccessException fatal) {
      throw fatal;
    } catch (RuntimeException failure) {
      buffer.rollBackToSavepoint();
      deferred.subList(deferredBefore, deferred.size()).clear();
      throw failure;
    }
  }

  /** Fills a record from the first columns of a row. */
  public static <R extends org.jooq.Record> R into(R record, ResultSet row) throws SQLException {
    for (int column = 0; column < record.size(); column++) {
      set(record, requireNonNull(record.field(column)), row, column + 1);
    }
    return record;
  }

  void beginWrite(WriteScope wanted) {
    scope = wanted;
    control(pool.backend().beginWrite(wanted));
    if (wanted.isNarrow()) {
      execute(Postgres.lockOf(wanted.kind()), (int) wanted.key());
    }
  }

  void commit() {
    deferred.stream()
        .collect(groupingBy(Deferred::write, LinkedHashMap::new, toList()))
        .values()
        .forEach(alike -> alike.get(0).sendWith(this, alike));
    control("commit");
    flush();
  }

  void control(String statements) {
    for (String statement : statements.split(";", -1)) {
      queue(Bound.plain(statement.strip()));
    }
  }

  void flush() {
    send(buffer.take(false), null);
  }

  /** Rolls back, and discards the connection if the rollback fails. */
  void abandon() {
    buffer.clear();
    try {
      control("rollback");
      flush();
    } catch (RuntimeException alreadyOver) {
      pool.discard(connection);
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException broken) {
      pool.discard(connection);
    }
  }

  private void checkScope(String statement) {
    if (scope.isNarrow() && !scope.allows(statement)) {
      throw exceeded();
    }
  }

  private WriteScope.ExceededException exceeded() {
    exceededScope = true;
    return new WriteScope.ExceededException();
  }

  private void queue(Bound statement) {
    checkScope(statement.statement().sql());
    buffer.add(statement);
    if (buffer.size() >= MAX_BUFFERED) {
      flush();
    }
  }

  /** Sends the statements, and returns the rows of the last statement. */
  private <T> List<T> send(List<Bound> statements, @Nullable RowReader<T> reader) {
    if (statements.isEmpty()) {
      return List.of();
    }
    if (!isSqlite()) {
      return sendAsOne(statements, reader);
    }
    int last = statements.size() - 1;
    statements.subList(0, last).forEach(earlier -> sendAsOne(List.of(earlier), null));
    return sendAsOne(List.of(statements.get(last)), reader);
  }

  private <T> List<T> sendAsOne(List<Bound> statements, @Nullable RowReader<T> reader) {
    String text =
        statements.size() == 1
            ? statements.get(0).statement().sql()
            : statements.stream().map(bound -> bound.statement().sql()).collect(joining("; "));
    pool.watcher()
        .ifPresent(watcher -> statements.forEach(bound -> watcher.accept(bound.statement().sql())));
    try {
      if (compiled == null) {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
          return run(statement, statements, reader);
        }
      }
      // Remove the statement from the cache while it runs, because the driver closes a statement
      // that fails.
      PreparedStatement statement = compiled.remove(text);
      if (statement == null) {
        statement = connection.unwrap(org.sqlite.SQLiteConnection.class).prepareStatement(text);
      }
      List<T> rows = run(statement, statements, reader);
      compiled.put(text, statement);
      return rows;
    } catch (SQLException e) {
      throw new DataAccessException("Cannot run " + text, e);
    }
  }

  private static <T> List<T> run(
      PreparedStatement statement, List<Bound> statements, @Nullable RowReader<T> reader)
      throws SQLException {
    int place = 0;
    for (Bound bound : statements) {
      for (CachedSql.Slot slot : bound.statement().slots()) {
        Object value = bound.arguments().get(slot.argument());
        if (value == null) {
          statement.setNull(++place, slot.type());
        } else {
          statement.setObject(
              ++place, value instanceof Instant instant ? (Object) instant.toEpochMilli() : value);
        }
      }
    }
    statement.execute();
    if (reader == null) {
      return List.of();
    }
    for (int earlier = 1; earlier < statements.size(); earlier++) {
      statement.getMoreResults();
    }
    List<T> rows = new ArrayList<>();
    try (ResultSet result = statement.getResultSet()) {
      while (result != null && result.next()) {
        rows.add(reader.read(result));
      }
    }
    return rows;
  }

  private static <T> void set(
      org.jooq.Record record, org.jooq.Field<T> column, ResultSet row, int place)
      throws SQLException {
    Class<T> type = column.getType();
    Object value;
    if (type == String.class) {
      value = row.getString(place);
    } else if (type == Boolean.class) {
      value = row.getBoolean(place);
    } else {
      long number = row.getLong(place);
      value =
          number == 0 && row.wasNull()
              ? null
              : type == Instant.class
                  ? Instant.ofEpochMilli(number)
                  : type == Long.class ? (Object) number : (Object) (int) number;
    }
    record.set(column, type.cast(value));
  }

  private final class FlushingConnectionProvider implements org.jooq.ConnectionProvider {
    @Override
    public Connection acquire() {
      send(buffer.take(true), null);
      return connection;
    }

    @Override
    public void release(Connection used) {}
  }
}
