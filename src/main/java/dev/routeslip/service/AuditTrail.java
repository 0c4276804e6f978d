package dev.routeslip.service;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.store.AuditLog;
import dev.routeslip.store.Paging;
import dev.routeslip.store.Slice;
import dev.routeslip.text.Json;
import dev.routeslip.text.Words;
import java.time.Instant;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reading the audit log. */
public record AuditTrail(Desk desk) {
  private static final String NOTHING = "–";

  /** {@code who} and {@code description} are in the reader's words. */
  public record Item(
      long id,
      Instant at,
      @Nullable String by,
      @Nullable String issuedBy,
      AuditLog.Action action,
      String subject,
      String detail,
      String who,
      String description) {}

  /** {@code about} is a person, a group, a form or a submission's number; empty for all. */
  public Slice<Item> list(Caller caller, String about, String action, Paging paging) {
    return desk.read(
        caller,
        work -> {
          work.requireAdministrator();
          Set<String> names =
              about.isEmpty()
                  ? Set.of()
                  : Stream.concat(
                          Stream.of(about, "#" + about),
                          work
                              .store()
                              .roster()
                              .search(about, Group.EVERYONE, Paging.first(50))
                              .items()
                              .stream()
                              .map(Person::username))
                      .collect(toSet());
          return work.store().auditLog().find(names, action, paging).map(line -> item(work, line));
        });
  }

  /** The keys in which two records differ, as {@code key: old → new}. */
  static String changes(JsonNode before, JsonNode after) {
    return after
        .propertyStream()
        .filter(key -> !key.getValue().equals(before.get(key.getKey())))
        .map(
            key ->
                key.getKey()
                    + ": "
                    + (plain(before.path(key.getKey())).equals(NOTHING)
                        ? ""
                        : plain(before.path(key.getKey())) + " → ")
                    + plain(key.getValue()))
        .collect(joining("; "));
  }

  static JsonNode summary(Person person) {
    ObjectNode summary =
        Json.object()
            .put("name", person.name())
            .put("email", person.email())
            .put("active", person.isActive())
            .put("admin", person.isAdmin())
            .put("service", person.standing().service());
    summary.set("groups", Json.tree(new TreeSet<>(person.groups())));
    summary.set("relationships", Json.tree(new TreeMap<>(person.relationships())));
    return summary.set("away", Json.tree(person.away()));
  }

  static JsonNode summary(Group group) {
    return Json.object()
        .put("parent", group.parent())
        .set("permissions", Json.tree(new TreeSet<>(group.permissions())));
  }

  private static String plain(JsonNode value) {
    String text =
        value.isArray()
            ? value.valueStream().map(AuditTrail::plain).collect(joining(", "))
            : value.isObject()
                ? value
                    .propertyStream()
                    .map(part -> part.getKey() + " " + plain(part.getValue()))
                    .collect(joining(", "))
                : value.asText("");
    return text.isEmpty() ? NOTHING : text;
  }

  private static Item item(Work work, AuditLog.Line line) {
    Words words = work.words();
    Directory directory = work.directory();
    String actor =
        !line.actor().isEmpty()
            ? directory.nameOf(line.actor())
            : words.say(
                line.action() == AuditLog.Action.SIGN_IN_FAILED ? "audit.someone" : "audit.system");
    boolean named =
        Set.of(
                AuditLog.Action.GROUP_ADDED,
                AuditLog.Action.GROUP_CHANGED,
                AuditLog.Action.FORM_PUBLISHED,
                AuditLog.Action.TEMPLATE_CHANGED)
            .contains(line.action());
    String subject =
        line.subject().isEmpty()
            ? words.say("audit.unknownAccount")
            : named ? line.subject() : directory.nameOf(line.subject());
    return new Item(
        line.id(),
        line.at(),
        line.actor().isEmpty() ? null : line.actor(),
        line.issuedBy(),
        line.action(),
        line.subject(),
        line.detail(),
        line.issuedBy() == null
            ? actor
            : words.say("audit.through", actor, directory.nameOf(line.issuedBy())),
        words.say("audit.did." + line.action().key(), subject));
  }
}
