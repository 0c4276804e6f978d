package dev.routeslip.service.libreforms;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.people.DirectoryRules;
import dev.routeslip.people.Group;
import dev.routeslip.people.Permissions;
import dev.routeslip.people.Person;
import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.PasswordHasher;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.directory.PersonSaver;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Adds libreForms' people, groups and relationships in one transaction. It takes nothing from
 * anyone who is here already.
 */
final class PeopleImporter {
  /**
   * The setting that keeps who has another username here, for a later run whose files hold no
   * people.
   */
  private static final String OTHER_NAMES = "libreforms_usernames";

  private static final String IMPORTED_BEFORE = "libreforms_people_imported";
  private final Transaction tx;
  private final OldDirectory old;
  private final ImportReport report;
  private final Map<String, String> names;
  private final Map<String, Person> people = new LinkedHashMap<>();

  /** {@code names} receives each old username's username here. */
  PeopleImporter(Transaction tx, OldDirectory old, ImportReport report, Map<String, String> names) {
    this.tx = tx;
    this.old = old;
    this.report = report;
    this.names = names;
  }

  /**
   * libreForms' name if it is valid here. Otherwise a near one, with a hash so that two names never
   * become one.
   */
  static String usernameFor(String old) {
    String lower = old.toLowerCase(Locale.ROOT);
    String plain = lower.replaceAll("[^a-z0-9]", "");
    return DirectoryRules.isUsername(lower)
        ? lower
        : plain.substring(0, Math.min(50, plain.length())) + "0" + Sha256.of(old).substring(0, 6);
  }

  void run(PersonSaver saver) {
    names.clear();
    Json.read(tx.repositories().settings().get(OTHER_NAMES).orElse("{}"))
        .forEachEntry((theirs, ours) -> names.put(theirs, ours.asText()));
    Map<String, Person> before = tx.repositories().directoryRepository().everyone();
    Set<String> newGroups = addGroups();
    Map<String, String> owners =
        before.values().stream()
            .filter(person -> !person.email().isEmpty())
            .collect(
                toMap(
                    person -> lower(person.email()),
                    Person::username,
                    (first, second) -> first,
                    HashMap::new));
    Map<String, Long> sharing =
        old.users.values().stream()
            .collect(groupingBy(user -> lower(user.email()), Collectors.counting()));
    for (OldDirectory.User user : old.users.values()) {
      String name = usernameFor(user.username());
      if (people.containsKey(name)
          || (!name.equals(user.username()) && old.users.containsKey(name))) {
        name = usernameFor("-" + user.username());
      }
      String owner = owners.get(lower(user.email()));
      boolean isKnownByEmail =
          !before.containsKey(name)
              && owner != null
              && before.containsKey(owner)
              && !old.users.containsKey(owner)
              && !people.containsKey(owner)
              && sharing.getOrDefault(lower(user.email()), 0L) == 1;
      name = names.getOrDefault(user.username(), isKnownByEmail ? requireNonNull(owner) : name);
      names.put(user.username(), name);
      if (!name.equalsIgnoreCase(user.username())) {
        report.note(
            "person " + user.username(),
            isKnownByEmail
                ? "is " + name + " here, who has the same email"
                : "gets the username " + name);
      }
      people.put(
          name,
          before.containsKey(name)
              ? kept(requireNonNull(before.get(name)), user, newGroups)
              : added(name, user, owners, before));
    }
    addRelationships(before);
    saver.saveAll(
        tx,
        people.values().stream()
            .filter(person -> !person.equals(before.get(person.username())))
            .map(person -> new PersonSaver.Change(before.get(person.username()), person))
            .toList());
    for (OldDirectory.User user : old.users.values()) {
      String name = requireNonNull(names.get(user.username()));
      if (!before.containsKey(name) && !user.flags().service()) {
        PasswordHasher.fromLibreForms(user.password())
            .ifPresentOrElse(
                hash -> tx.repositories().credentials().replaceHash(name, hash),
                () ->
                    report.note(
                        "person " + user.username(),
                        "has no password that can be used, and needs an invitation"));
      }
    }
    if (!old.users.isEmpty()) {
      tx.repositories().settings().set(IMPORTED_BEFORE, "yes");
      Map<String, String> others = new TreeMap<>(names);
      others.entrySet().removeIf(name -> name.getValue().equals(usernameFor(name.getKey())));
      tx.repositories().settings().set(OTHER_NAMES, Json.write(others));
    }
  }

  private Person kept(Person here, OldDirectory.User user, Set<String> newGroups) {
    report.add(ImportReport.Count.PEOPLE_KEPT, 1);
    if (!here.email().isEmpty() && !here.email().equalsIgnoreCase(user.email())) {
      report.note(
          "person " + user.username(),
          "is taken to be "
              + here.name()
              + " <"
              + here.email()
              + ">, though libreForms has <"
              + user.email()
              + ">");
    }
    Set<String> groups = new TreeSet<>(here.groups());
    for (String group : groupsOf(user)) {
      if (newGroups.contains(group)) {
        groups.add(group);
      } else if (!here.isIn(group)) {
        report.note(
            "person " + user.username(), "is here already, and is not added to the group " + group);
      }
    }
    return here.withGroups(groups);
  }

  private Person added(
      String name, OldDirectory.User user, Map<String, String> owners, Map<String, Person> before) {
    report.add(ImportReport.Count.PEOPLE_ADDED, 1);
    String email = lower(user.email());
    boolean usable =
        TextNormalizer.isEmail(user.email())
            && (email.equals(name) || (!before.containsKey(email) && !old.users.containsKey(email)))
            && owners.putIfAbsent(email, name) == null;
    if (!usable && !email.isEmpty()) {
      report.note(
          "person " + user.username(),
          "gets no email, since <" + user.email() + "> is someone else's or is no address");
    }
    return Person.named(name)
        .withNameAndEmail(name, usable ? user.email() : "")
        .with(user.flags())
        .withGroups(groupsOf(user));
  }

  private Set<String> groupsOf(OldDirectory.User user) {
    return old.groupsByUser.getOrDefault(user.username(), Set.of()).stream()
        .filter(group -> !group.equals(Group.EVERYONE) && DirectoryRules.isGroupName(group))
        .collect(toCollection(TreeSet::new));
  }

  private Set<String> addGroups() {
    Set<String> all = new TreeSet<>(old.permissionsByGroup.keySet());
    old.groupsByUser.values().forEach(all::addAll);
    Set<String> added = new HashSet<>();
    for (String name : all) {
      Optional<Group> here = tx.directory().group(name);
      Set<String> permissions = new TreeSet<>();
      for (String written : old.permissionsByGroup.getOrDefault(name, List.of())) {
        String ours = "form:" + written;
        if (!Permissions.isWellFormed(ours)
            || written.startsWith(Permissions.ANY)
            || written.endsWith(":design")) {
          report.note("group " + name, "the permission " + written + " has no counterpart");
        } else if (permissions.add(ours)
            && here.filter(group -> !group.permissions().contains(ours)).isPresent()) {
          report.note("group " + name, "is here already, and is not given " + ours);
        }
      }
      if (!DirectoryRules.isGroupName(name)) {
        report.error("group " + name, "its name cannot be used, so it is left out");
      } else if (here.isEmpty()) {
        Group group = new Group(name, null, permissions);
        tx.repositories().directoryRepository().put(group);
        tx.audit(
            AuditLogRepository.Action.GROUP_ADDED,
            name,
            AuditDiff.changes(Json.object(), AuditDiff.summary(group)));
        added.add(name);
      }
    }
    report.add(ImportReport.Count.GROUPS_ADDED, added.size());
    if (!added.isEmpty()
        && tx.directory()
            .group(Group.EVERYONE)
            .filter(group -> group.permissions().contains("form:*:create"))
            .isPresent()) {
      report.note(
          "group " + Group.EVERYONE,
          "may fill in every form here. To keep libreForms' limits, take that permission from it");
    }
    return added;
  }

  /**
   * Someone who was here gains only a kind that they lack, and only at the first import, so that a
   * later change is not undone.
   */
  private void addRelationships(Map<String, Person> before) {
    List<RelationshipType> types =
        new ArrayList<>(tx.repositories().settings().relationshipTypes());
    old.reciprocals.forEach(
        (name, reciprocal) -> {
          RelationshipType type = new RelationshipType(kindFor(name), kindFor(reciprocal));
          if (!types.contains(type)) {
            types.add(type);
            if (!DirectoryRules.check(types, tx.repositories().settings()::isRelationshipInUse)
                .isEmpty()) {
              types.remove(type);
              report.note(
                  "relationship " + name, "its reverse is not called '" + reciprocal + "' here");
            }
          }
        });
    tx.repositories().settings().setRelationshipTypes(types);
    boolean isFirst = tx.repositories().settings().get(IMPORTED_BEFORE).isEmpty();
    for (OldDirectory.Relationship link : old.relationships) {
      Optional<String> forward = tx.directory().reversed(kindFor(link.kind()));
      String kind = forward.orElse(kindFor(link.kind()));
      Person person = people.get(names.get(forward.isPresent() ? link.related() : link.username()));
      String other = names.get(forward.isPresent() ? link.username() : link.related());
      if (person == null
          || other == null
          || other.equals(person.username())
          || !DirectoryRules.isRelationshipName(kind)) {
        report.error(
            "person " + link.username(),
            "their " + link.kind() + " " + link.related() + " cannot be used, and is left out");
        continue;
      }
      Person earlier = before.get(person.username());
      List<String> others = person.relationships().getOrDefault(kind, List.of());
      if (earlier == null || (isFirst && !earlier.relationships().containsKey(kind))) {
        people.put(
            person.username(),
            person.withRelated(
                kind,
                Stream.concat(others.stream(), Stream.of(other)).distinct().sorted().toList()));
      } else if (!others.contains(other)) {
        report.note(
            "person " + person.username(),
            "is here already, and does not get " + other + " as their " + kind);
      }
    }
  }

  private static String kindFor(String name) {
    return lower(name).strip().replace(' ', '_');
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
