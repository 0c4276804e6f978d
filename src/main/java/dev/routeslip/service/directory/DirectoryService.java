package dev.routeslip.service.directory;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.engine.Engine;
import dev.routeslip.people.DirectoryRules;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.people.Preferences;
import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.Caller;
import dev.routeslip.service.PasswordHasher;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes people and groups. A change takes effect at once on every submission that waits
 * on them.
 */
public record DirectoryService(
    Transactions transactions, PersonSaver personSaver, SubmissionSaver saver) {
  private enum Saving {
    ADD,
    REPLACE,
    KEEP_ATTRIBUTES
  }

  public record GroupSummary(Group group, int members) {}

  /** {@code reviews} is how many submissions wait for their decision. */
  public record Profile(
      Person person, Preferences preferences, int reviews, List<String> reports) {}

  /**
   * Creates or replaces a person.
   *
   * @param password null to leave it as it is
   */
  public Person put(Caller caller, Person given, @Nullable String password) {
    return save(caller, given, password, Saving.REPLACE);
  }

  /** As {@link #put}, but the person keeps the attributes that they have. */
  public Person putKeepingAttributes(Caller caller, Person given, @Nullable String password) {
    return save(caller, given, password, Saving.KEEP_ATTRIBUTES);
  }

  /** As {@link #put}, but refuses a username that is taken. */
  public Person add(Caller caller, Person given, @Nullable String password) {
    return save(caller, given, password, Saving.ADD);
  }

  public Person setAway(Caller caller, String username, Person.@Nullable Away away) {
    return transactions.write(
        caller,
        tx -> {
          Person before = tx.viewer().selfOrManaged(username);
          Person changed = resolved(tx, before.withAway(away));
          RefusedException.throwIfAny(DirectoryRules.check(changed, tx.directory()));
          PersonSaver.store(tx, List.of(new PersonSaver.Change(before, changed)));
          return changed;
        });
  }

  /**
   * Warns where this person's absence overlaps that of their substitute, or of someone they
   * substitute for, which would leave reviews with nobody.
   */
  public List<String> awayWarnings(Caller caller, String username) {
    return transactions.read(
        caller,
        tx -> {
          Person person = tx.viewer().selfOrManaged(username);
          Person.Away away = person.away();
          if (away == null) {
            return List.of();
          }
          String name = person.name();
          Stream<String> covered =
              tx.repositories().directory().substitutedBy(person.username()).stream()
                  .filter(other -> !other.equals(away.substitute()));
          return Stream.concat(
                  awayToo(tx, away, Stream.ofNullable(away.substitute()))
                      .map(
                          other -> tx.viewer().localizer().say("away.substituteAway", other, name)),
                  awayToo(tx, away, covered)
                      .map(
                          other -> tx.viewer().localizer().say("away.substituteAway", name, other)))
              .toList();
        });
  }

  /** The names of the people whose absence overlaps this absence, today or later. */
  private static Stream<String> awayToo(
      Transaction tx, Person.Away away, Stream<String> usernames) {
    return usernames
        .flatMap(username -> tx.directory().person(username).stream())
        .filter(
            other ->
                other.canBeAsked()
                    && other.away() != null
                    && away.overlaps(other.away(), tx.viewer().engineContext().today()))
        .map(Person::name);
  }

  public void setPreferences(Caller caller, String username, Preferences preferences) {
    transactions.update(
        caller,
        tx -> {
          Person person = tx.viewer().selfOrManaged(username);
          RefusedException.throwIfAny(preferences.check());
          tx.repositories().directoryRepository().setPreferences(person.username(), preferences);
        });
  }

  public Profile profile(Caller caller, String username) {
    return transactions.read(
        caller,
        tx -> {
          Person person = tx.viewer().selfOrManaged(username);
          return new Profile(
              person,
              tx.repositories().directory().preferences(person.username()),
              tx.repositories().maintenance().reviewsHeldBy(person.username()).size(),
              tx.directory().related(person.username(), Person.REPORTS));
        });
  }

  public ResultPage<Person> people(Caller caller, String words, String group, PageRequest paging) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return tx.repositories()
              .directoryRepository()
              .search(words, group.isEmpty() ? Group.EVERYONE : group, paging);
        });
  }

  /** Needs no permission, since the type-aheads show names to everyone anyway. */
  public Map<String, String> names(Caller caller, Collection<String> usernames) {
    return transactions.read(
        caller,
        tx ->
            usernames.stream()
                .distinct()
                .collect(toMap(username -> username, tx.directory()::nameOf)));
  }

  public List<String> groupNames(Caller caller) {
    return transactions.read(caller, tx -> tx.repositories().directoryRepository().groupNames());
  }

  public Group put(Caller caller, Group group) {
    return save(caller, group, false);
  }

  public Group add(Caller caller, Group group) {
    return save(caller, group, true);
  }

  public List<GroupSummary> groups(Caller caller) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return tx.repositories().directoryRepository().groups().stream()
              .map(
                  group ->
                      new GroupSummary(
                          group, tx.repositories().directoryRepository().memberCount(group.name())))
              .toList();
        });
  }

  public Group group(Caller caller, String name) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return tx.directory()
              .group(name)
              .orElseThrow(() -> RefusedException.notFound("people.noSuchGroup", name));
        });
  }

  private Person save(Caller caller, Person given, @Nullable String password, Saving saving) {
    transactions.requireAdministrator(caller);
    List<FieldError> errors =
        new ArrayList<>(password == null ? List.of() : PasswordHasher.check(password));
    // Hashing is slow on purpose, so it is done before the write lock is taken.
    String hash = password == null || !errors.isEmpty() ? null : PasswordHasher.hash(password);
    return transactions.write(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          Person typed = resolved(tx, given);
          Optional<Person> before = tx.directory().person(typed.username());
          Person person =
              typed.withAttributes(
                  before
                      .filter(earlier -> saving == Saving.KEEP_ATTRIBUTES)
                      .map(Person::attributes)
                      .orElse(Map.of()));
          errors.addAll(0, DirectoryRules.check(person, tx.directory()));
          if (saving == Saving.ADD && before.isPresent()) {
            errors.add(0, new FieldError("username", Message.of("people.usernameTaken")));
          } else if (before
              .filter(earlier -> PersonSaver.removesLastAdministrator(tx, earlier, person))
              .isPresent()) {
            errors.add(
                new FieldError(
                    !person.isAdmin() ? "admin" : person.isActive() ? "service" : "active",
                    Message.of("people.lastAdministrator")));
          }
          RefusedException.throwIfAny(errors);
          personSaver.save(tx, person);
          if (hash != null) {
            caller.requireRecentSignIn();
            tx.repositories().credentials().setPasswordHash(person.username(), hash);
            if (before.isPresent()) {
              new NoticeMails(tx)
                  .accountChanged(NoticeMails.Notice.PASSWORD_CHANGED, person.username());
            }
            tx.audit(AuditLogRepository.Action.PASSWORD_SET, person.username(), "");
          }
          return person;
        });
  }

  private Group save(Caller caller, Group group, boolean mustBeNew) {
    return transactions.write(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          if (mustBeNew && tx.directory().group(group.name()).isPresent()) {
            throw RefusedException.invalid("name", "people.groupTaken");
          }
          RefusedException.throwIfAny(DirectoryRules.check(group, tx.directory()));
          Optional<Group> before = tx.directory().group(group.name());
          String changes =
              AuditDiff.changes(
                  AuditDiff.summary(before.orElse(new Group("", null, Set.of()))),
                  AuditDiff.summary(group));
          if (before.isEmpty() || !changes.isEmpty()) {
            tx.audit(
                before.isEmpty()
                    ? AuditLogRepository.Action.GROUP_ADDED
                    : AuditLogRepository.Action.GROUP_CHANGED,
                group.name(),
                changes);
          }
          tx.repositories().directoryRepository().put(group);
          tx.repositories()
              .maintenance()
              .blocked()
              .forEach(id -> saver.applySystemStep(tx, id, Engine::recheck));
          return group;
        });
  }

  /** Trims the input, and resolves the emails and full names of related people to usernames. */
  private static Person resolved(Transaction tx, Person given) {
    UnaryOperator<String> username =
        typed ->
            tx.directory()
                .find(typed)
                .or(() -> tx.repositories().directoryRepository().named(typed))
                .map(Person::username)
                .orElse(typed.toLowerCase(Locale.ROOT));
    Map<String, List<String>> relationships = new TreeMap<>();
    given
        .relationships()
        .forEach(
            (kind, others) ->
                relationships.put(
                    kind,
                    others.stream()
                        .map(TextNormalizer::trimmedLine)
                        .map(username)
                        .distinct()
                        .sorted()
                        .toList()));
    relationships.values().removeIf(List::isEmpty);
    Person.Away away = given.away();
    return new Person(
            TextNormalizer.trimmedLine(given.username()).toLowerCase(Locale.ROOT),
            TextNormalizer.trimmedLine(given.name()),
            TextNormalizer.trimmedLine(given.email()).replace('’', '\''),
            given.groups().stream()
                .filter(group -> !group.equals(Group.EVERYONE))
                .collect(toCollection(TreeSet::new)),
            relationships,
            given.standing(),
            away == null || away.substitute() == null
                ? away
                : new Person.Away(away.from(), away.until(), username.apply(away.substitute())),
            Map.of())
        .withAttributes(
            given.attributes().entrySet().stream()
                .collect(
                    toMap(
                        Map.Entry::getKey, entry -> TextNormalizer.trimmedLine(entry.getValue()))));
  }
}
