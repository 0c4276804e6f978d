package dev.routeslip.store.evidence;

import static dev.routeslip.store.schema.Tables.SIGNING_KEYS;

import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.store.sql.SqliteFile;
import java.sql.Connection;
import java.sql.SQLException;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** Checks the database and the keys that were read back from a backup. */
public final class BackupCheck {
  private BackupCheck() {}

  /**
   * Throws unless SQLite finds the file sound, and the key file has every key that signed in it.
   */
  public static void require(SqliteFile copy, KeyFile keys) {
    try (Connection connection = copy.source().getConnection()) {
      DSLContext sql = DSL.using(connection, copy.dialect());
      String result = String.valueOf(sql.fetchValue("pragma quick_check(1)"));
      if (!result.equals("ok")) {
        throw new DatabaseUnavailableException("The backup's database is damaged: " + result, null);
      }
      keys.keysWith(sql.select(SIGNING_KEYS.KID).from(SIGNING_KEYS).fetch(SIGNING_KEYS.KID));
    } catch (SQLException e) {
      throw new DatabaseUnavailableException(
          "The backup's database cannot be opened: " + e.getMessage(), e);
    }
  }
}
