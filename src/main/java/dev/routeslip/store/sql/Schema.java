package dev.routeslip.store.sql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.flywaydb.core.Flyway;

/** The versions of the tables. */
public final class Schema {
  /** That of the last migration. Knowing it saves starting Flyway when there is nothing to do. */
  public static final int NEWEST = 2;

  private Schema() {}

  /** 0 for an empty database. */
  public static int versionOf(Backend backend) {
    try (Connection connection = backend.source().getConnection()) {
      if (!tables(connection).contains("flyway_schema_history")) {
        return 0;
      }
      try (Statement statement = connection.createStatement();
          ResultSet newest =
              statement.executeQuery(
                  "select max(cast(version as int)) from flyway_schema_history where success")) {
        return newest.next() ? newest.getInt(1) : 0;
      }
    } catch (SQLException e) {
      throw new Unavailable(backend + " cannot be opened: " + e.getMessage(), e);
    }
  }

  public static void migrate(Backend backend, int version) {
    Flyway.configure(Schema.class.getClassLoader())
        .dataSource(backend.source())
        .locations(
            "classpath:db/migrations/common", "classpath:db/migrations/" + backend.migrations())
        .placeholders(backend.placeholders())
        .target(String.valueOf(version))
        .load()
        .migrate();
  }

  static List<String> tables(Connection connection) throws SQLException {
    List<String> tables = new ArrayList<>();
    try (ResultSet found =
        connection
            .getMetaData()
            .getTables(null, connection.getSchema(), "%", new String[] {"TABLE"})) {
      while (found.next()) {
        tables.add(found.getString("TABLE_NAME"));
      }
    }
    return tables;
  }
}
