package dev.routeslip.store.sql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Clears what deleted rows leave in a SQLite file and its log. {@code secure_delete} zeroes a row
 * where it lies, but a page that SQLite has rearranged can keep an older copy, which only a rebuild
 * removes.
 */
public final class SqliteWiper {
  /** A larger file would hold up every write for too long while it is rebuilt. */
  private static final long LARGEST_REBUILT = 512L << 20;

  private SqliteWiper() {}

  /** Returns false if a long read still needs the log, so that it must be tried again. */
  public static boolean wipe(DatabaseBackend backend, boolean whateverTheSize) {
    if (!(backend instanceof SqliteFile)) {
      return true;
    }
    try (Connection connection = backend.source().getConnection();
        Statement statement = connection.createStatement()) {
      if (!emptyLog(statement)) {
        return false;
      } else if (!whateverTheSize
          && number(statement, "pragma page_count") * number(statement, "pragma page_size")
              > LARGEST_REBUILT) {
        return true;
      }
      number(statement, "pragma busy_timeout = 30000");
      // The index of the search index can keep the first letters of a removed word.
      statement.executeUpdate("insert into search_index (search_index) values ('optimize')");
      statement.executeUpdate("vacuum");
      return emptyLog(statement);
    } catch (SQLException e) {
      throw new DatabaseUnavailableException(backend + " cannot be wiped: " + e.getMessage(), e);
    }
  }

  /** Writes wait while this waits for readers, so it gives up soon. */
  private static boolean emptyLog(Statement statement) throws SQLException {
    number(statement, "pragma busy_timeout = 500");
    return number(statement, "pragma wal_checkpoint(truncate)") == 0;
  }

  private static long number(Statement statement, String query) throws SQLException {
    try (ResultSet row = statement.executeQuery(query)) {
      return row.next() ? row.getLong(1) : 0;
    }
  }
}
