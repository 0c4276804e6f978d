package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.people.Person;
import dev.routeslip.text.Json;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * libreForms' people, groups and relationships, from its database or from its administrator routes.
 */
final class OldDirectory {
  final Map<String, User> users = new LinkedHashMap<>();
  final Map<String, List<String>> permissionsByGroup = new TreeMap<>();
  final Map<String, Set<String>> groupsByUser = new HashMap<>();
  final Map<String, String> reciprocals = new TreeMap<>();
  final Set<Relationship> relationships = new LinkedHashSet<>();

  /** {@code password} is in hexadecimal, and {@code publicKey} is PEM. Either may be empty. */
  record User(
      String username,
      String email,
      String password,
      Person.AccountFlags flags,
      String publicKey) {}

  /** {@code related} is the {@code kind} of {@code username}, such as their manager. */
  record Relationship(String username, String kind, String related) {}

  /** Takes what {@link UserDatabase#read} gives. */
  void addTables(JsonNode tables) {
    Stream.of("users", "groups", "relationship_types")
        .flatMap(table -> tables.path(table).valueStream())
        .forEach(this::addRecord);
    tables
        .path("memberships")
        .forEach(row -> join(row.path("username").asText(), row.path("name").asText()));
    tables
        .path("relationships")
        .forEach(
            row ->
                relationships.add(
                    new Relationship(
                        row.path("username").asText(),
                        row.path("name").asText(),
                        row.path("related").asText())));
  }

  /** Tells a record's kind by its keys. Returns false if it is of no known kind. */
  boolean addRecord(JsonNode item) {
    String name = item.path("name").asText("");
    if (item.has("related_user")) {
      JsonNode type = item.path("relationship_type");
      relationships.add(
          new Relationship(
              item.at("/user/username").asText(),
              type.isObject() ? type.path("name").asText() : type.asText(),
              item.at("/related_user/username").asText()));
      if (type.has("reciprocal_name")) {
        addRecord(type);
      }
    } else if (item.has("username")) {
      String username = item.path("username").asText();
      users.putIfAbsent(
          username,
          new User(
              username,
              item.path("email").asText("").strip(),
              item.path("password").asText(""),
              new Person.AccountFlags(
                  item.path("active").asBoolean(),
                  item.path("site_admin").asBoolean(),
                  item.path("no_login").asBoolean()),
              item.path("public_key").asText("")));
      item.path("groups").forEach(group -> join(username, group.asText()));
    } else if (item.has("permissions")) {
      permissionsByGroup.putIfAbsent(name, permissionsIn(item.get("permissions")));
      item.path("users").forEach(member -> join(member.asText(), name));
    } else if (item.has("reciprocal_name")) {
      reciprocals.putIfAbsent(name, item.path("reciprocal_name").asText(""));
    } else {
      return false;
    }
    return true;
  }

  String publicKeyOf(String username) {
    return Optional.ofNullable(users.get(username)).map(User::publicKey).orElse("");
  }

  private void join(String username, String group) {
    groupsByUser.computeIfAbsent(username, first -> new TreeSet<>()).add(group);
  }

  /**
   * The database holds the list as JSON text. Text that is not JSON is passed on, to be reported.
   */
  private static List<String> permissionsIn(JsonNode written) {
    try {
      return (written.isTextual() ? Json.read(written.asText()) : written)
          .valueStream()
          .map(JsonNode::asText)
          .toList();
    } catch (UncheckedIOException damaged) {
      return List.of(written.asText());
    }
  }
}
