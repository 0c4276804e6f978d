package dev.routeslip.cli.scenario;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.cli.Installation;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.Caller;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Puts a scenario's settings, groups and people into an installation. */
public record ScenarioSetup(Installation installation) {
  /**
   * Creates all groups and people before filling in their details, since an entry may refer to
   * another entry later in the file.
   */
  void load(ScenarioFile file) {
    applySettings(file.settings());
    put("admin", Json.object().put("admin", true));
    file.groups().forEachEntry((name, group) -> group(name, Json.object()));
    file.groups().forEachEntry(this::group);
    file.people().forEachEntry((name, person) -> change(name, Json.object()));
    file.people().forEachEntry(this::change);
  }

  /** Creates or updates a person, changing only the properties present in {@code keys}. */
  void change(String username, JsonNode keys) {
    Person known =
        installation
            .transactions()
            .database()
            .read(repositories -> repositories.directory().person(username))
            .orElseGet(() -> newcomer(username));
    store(known, keys);
  }

  /**
   * Creates or replaces a person from JSON in the API's format, and creates any missing group that
   * the JSON names.
   */
  public void put(String username, JsonNode keys) {
    store(newcomer(username), keys);
  }

  public void group(String name, JsonNode keys) {
    Set<String> permissions =
        keys.has("permissions") || !name.equals(Group.EVERYONE)
            ? Set.copyOf(texts(keys.path("permissions")))
            : installation.directoryService().group(Caller.SYSTEM, name).permissions();
    installation
        .directoryService()
        .put(Caller.SYSTEM, new Group(name, keys.path("parent").textValue(), permissions));
  }

  private void store(Person known, JsonNode keys) {
    Set<String> groups =
        keys.has("groups") ? Set.copyOf(texts(keys.path("groups"))) : known.groups();
    groups.stream()
        .filter(group -> !installation.directoryService().groupNames(Caller.SYSTEM).contains(group))
        .forEach(group -> group(group, Json.object()));
    JsonNode away = keys.path("away");
    installation
        .directoryService()
        .put(
            Caller.SYSTEM,
            new Person(
                known.username(),
                keys.path("name").asText(known.name()),
                keys.path("email").asText(known.email()),
                groups,
                keys.has("relationships")
                    ? keys.path("relationships")
                        .propertyStream()
                        .collect(toMap(Map.Entry::getKey, related -> texts(related.getValue())))
                    : known.relationships(),
                new Person.AccountFlags(
                    flag(keys.path("active"), known.isActive()),
                    flag(keys.path("admin"), known.isAdmin()),
                    flag(keys.path("service"), known.standing().service())),
                away.isMissingNode()
                    ? known.away()
                    : away.isNull()
                        ? null
                        : new Person.Away(
                            date(away, "from"),
                            date(away, "until"),
                            away.path("substitute").textValue()),
                keys.has("attributes")
                    ? keys.path("attributes")
                        .propertyStream()
                        .collect(
                            toMap(Map.Entry::getKey, attribute -> attribute.getValue().asText("")))
                    : known.attributes()),
            null);
  }

  private void applySettings(JsonNode keys) {
    if (keys.isEmpty()) {
      return;
    }
    SettingsService.Values usual = installation.settingsService().get(Caller.SYSTEM);
    installation
        .settingsService()
        .put(
            Caller.SYSTEM,
            new SettingsService.Values(
                usual.name(),
                keys.path("time_zone").asText(usual.timeZone()),
                keys.has("weekend") ? texts(keys.path("weekend")) : usual.weekend(),
                texts(keys.path("holidays")),
                false,
                keys.path("relationship_types")
                    .valueStream()
                    .map(
                        type ->
                            new RelationshipType(
                                type.path("name").asText(), type.path("reciprocal").asText()))
                    .toList(),
                usual.attributes(),
                usual.idleMinutes(),
                usual.draftDays()));
  }

  static boolean flag(JsonNode written, boolean absent) {
    return (written.isMissingNode() || written.isNull())
        ? absent
        : written.asText().matches("(?i)true|yes|on");
  }

  static List<String> texts(JsonNode list) {
    boolean single = list.isValueNode() && !list.isNull();
    return (single ? Stream.of(list) : list.valueStream()).map(JsonNode::asText).toList();
  }

  private static LocalDate date(JsonNode keys, String key) {
    try {
      return LocalDate.parse(keys.path(key).asText());
    } catch (DateTimeParseException e) {
      throw RefusedException.invalid("away", "value.noSuchDate");
    }
  }

  private static Person newcomer(String username) {
    return Person.named(username)
        .withNameAndEmail(username, username.contains("@") ? username : username + "@example.org");
  }
}
