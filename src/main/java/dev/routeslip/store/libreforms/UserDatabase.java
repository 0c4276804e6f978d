package dev.routeslip.store.libreforms;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.TreeMap;
import org.sqlite.SQLiteConfig;

/** Reads the tables of libreForms' {@code app.sqlite}, without changing the file. */
public final class UserDatabase {
  /** The column {@code api_key} is left out on purpose. */
  private static final Map<String, String> QUERIES =
      Map.of(
          "users",
              "select id, username, email, hex(password) as password, active, site_admin, no_login, cast(public_key as text) as public_key from user order by id",
          "groups", "select id, name, cast(permissions as text) as permissions from \"group\"",
          "memberships",
              "select u.username, g.name from user_group_association a join user u on u.id = a.user_id join \"group\" g on g.id = a.group_id",
          "relationship_types", "select name, reciprocal_name from relationship_types",
          "relationships",
              "select u.username, t.name, r.username as related from user_relationships l join user u on u.id = l.user_id join user r on r.id = l.related_user_id join relationship_types t on t.id = l.relationship_type_id");

  private UserDatabase() {}

  /** The rows of each of {@link #QUERIES}, from one snapshot. */
  public static ObjectNode read(Path file) {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    ObjectNode tables = Json.object();
    try (Connection connection =
        config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri())) {
      connection.setAutoCommit(false);
      for (Map.Entry<String, String> query : new TreeMap<>(QUERIES).entrySet()) {
        ArrayNode rows = tables.putArray(query.getKey());
        try (Statement statement = connection.createStatement();
            ResultSet found = statement.executeQuery(query.getValue())) {
          while (found.next()) {
            ObjectNode row = rows.addObject();
            for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
              row.set(
                  found.getMetaData().getColumnLabel(column), Json.tree(found.getObject(column)));
            }
          }
        }
      }
    } catch (SQLException e) {
      throw RefusedException.conflict(
          "common.verbatim",
          file + " is damaged, or is not libreForms' database: " + e.getMessage());
    }
    return tables;
  }
}
