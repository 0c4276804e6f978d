package dev.routeslip.store.sql;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.PGConnection;

/** Reads the schema version, and migrates the schema with Flyway. */
public final class Schema {
  /**
   * The version of the last migration. Knowing it saves starting Flyway when there is nothing to
   * do.
   */
  public static final int NEWEST = 12;

  private Schema() {}

  /** Returns 0 for an empty database. */
  public static int versionOf(DatabaseBackend backend) {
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
      throw new DatabaseUnavailableException(backend + " cannot be opened: " + e.getMessage(), e);
    }
  }

  public static void migrate(DatabaseBackend backend, int version) {
    try {
      requireUtf8(backend);
      Flyway.configure(Schema.class.getClassLoader())
          .dataSource(backend.source())
          .locations(
              "classpath:db/migrations/common", "classpath:db/migrations/" + backend.migrations())
          .placeholders(backend.placeholders())
          .target(String.valueOf(version))
          .load()
          .migrate();
    } catch (FlywayException | SQLException e) {
      throw new DatabaseUnavailableException(
          backend + " cannot be migrated: " + requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  private static void requireUtf8(DatabaseBackend backend) throws SQLException {
    if (backend instanceof Postgres) {
      try (Connection connection = backend.source().getConnection()) {
        String encoding =
            connection.unwrap(PGConnection.class).getParameterStatus("server_encoding");
        if (!"UTF8".equals(encoding)) {
          throw new DatabaseUnavailableException(
              backend + " is in " + encoding + ". Create it with the encoding UTF8.", null);
        }
      }
    }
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
