package dev.routeslip.store.sql;

import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.jooq.SQLDialect;

/** The location of the database, and what differs between SQLite and PostgreSQL. */
public sealed interface DatabaseBackend permits SqliteFile, Postgres {
  SQLDialect dialect();

  DataSource source();

  /** The source of the connections that serve requests. */
  default DataSource sourceForRequests() {
    return source();
  }

  /**
   * Whether a write gave up waiting for another process's write lock, which shows that the database
   * itself answers.
   */
  default boolean isLockTimeout(SQLException failure) {
    return false;
  }

  /** The folder under {@code db/migrations} that is for this database alone. */
  String migrations();

  /** The values of the Flyway placeholders in the migrations. */
  Map<String, String> placeholders();

  /** The SQL that starts a transaction with a consistent snapshot. */
  String beginRead();

  /**
   * The SQL that starts a transaction and takes the write lock of all processes. Narrow writes hold
   * that lock together.
   */
  String beginWrite(WriteScope scope);

  /**
   * Whether the error is an outage of the disk or the server, which may pass, and not a fault of
   * the statement.
   */
  boolean isOutage(SQLException failure);

  /** Throws {@link DatabaseUnavailableException} if the database is known to be gone. */
  default void checkPresent() {}
}
