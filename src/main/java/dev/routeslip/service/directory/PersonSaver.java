package dev.routeslip.service.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.Engine;
import dev.routeslip.journal.AuditEntry;
import dev.routeslip.people.Attributes;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.store.directory.DirectoryRepository;
import dev.routeslip.text.RefusedException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores validated people, and applies the consequences: audit entries, revoked credentials and
 * rechecked submissions.
 */
public record PersonSaver(SubmissionSaver saver) {
  private static final JsonNode NOBODY = AuditDiff.summary(Person.named(""));

  /** A person as they are to be stored. {@code before} is null for someone new. */
  public record Change(@Nullable Person before, Person after) {
    /** What differs, as the audit log says it. */
    public String summary() {
      return AuditDiff.changes(
          before == null ? NOBODY : AuditDiff.summary(before), AuditDiff.summary(after));
    }
  }

  public void save(Transaction tx, Person person) {
    saveAll(tx, List.of(new Change(tx.directory().person(person.username()).orElse(null), person)));
  }

  /** Stores the people, and rechecks the submissions that the changes may block or unblock. */
  public void saveAll(Transaction tx, List<Change> changes) {
    Repositories repositories = tx.repositories();
    store(tx, changes);
    Set<String> leaving = new HashSet<>();
    Set<String> shrinking = new HashSet<>();
    for (Change change : changes) {
      Person before = change.before();
      Person after = change.after();
      if (before == null) {
        continue;
      }
      if (before.isAdmin() && !after.isActive()) {
        repositories.credentials().revokeIssuedToPeopleBy(after.username());
      }
      if (!after.isActive()) {
        repositories.credentials().revokeAll(after.username(), CredentialRepository.Kind.values());
      } else if (!before.email().isEmpty() && !before.email().equalsIgnoreCase(after.email())) {
        // A sign-in link may be in the old mailbox, which may belong to somebody else.
        repositories.credentials().revokeAll(after.username(), CredentialRepository.Kind.LINK);
      }
      if (!after.canBeAsked()) {
        leaving.add(after.username());
      }
      if (before.canBeAsked()) {
        before.groupsWithEveryone().stream()
            .filter(group -> !after.canBeAsked() || !after.isIn(group))
            .forEach(shrinking::add);
      }
    }
    Set<Long> concerned = new TreeSet<>(repositories.maintenance().blocked());
    if (leaving.size() > 1) {
      leaving.retainAll(repositories.maintenance().seatHolders());
    }
    leaving.forEach(username -> concerned.addAll(repositories.maintenance().withSeatOf(username)));
    shrinking.forEach(
        group -> concerned.addAll(repositories.maintenance().waitingOnShrinkingGroup(group)));
    concerned.forEach(id -> saver.applySystemStep(tx, id, Engine::recheck));
  }

  /** Stores and audits the people, without rechecking any submission. */
  static void store(Transaction tx, List<Change> changes) {
    List<Person> added = new ArrayList<>();
    List<AuditEntry> audited = new ArrayList<>();
    List<Person> others = new ArrayList<>();
    Set<String> attributes = new TreeSet<>();
    for (Change change : changes) {
      String summary = change.summary();
      if (!summary.isEmpty()) {
        audited.add(
            tx.auditEntry(
                change.before() == null
                    ? AuditLogRepository.Action.PERSON_ADDED
                    : AuditLogRepository.Action.PERSON_CHANGED,
                change.after().username(),
                summary));
      }
      if (change.after().isAdmin()
          && change.after().isActive()
          && (change.before() == null
              || !change.before().standing().equals(change.after().standing()))) {
        tx.caller().requireRecentSignIn();
      }
      if (change.before() != null
          && !change.before().email().equalsIgnoreCase(change.after().email())) {
        tx.caller().requireRecentSignIn();
        if (!change.before().email().isEmpty()) {
          new NoticeMails(tx).addressChanged(change.before(), change.after());
        }
      }
      (change.before() == null ? added : others).add(change.after());
      attributes.addAll(change.after().attributes().keySet());
    }
    tx.repositories().auditLog().addAll(audited);
    addAttributeNames(tx, attributes);
    tx.repositories().directoryRepository().putAll(added, others);
  }

  /**
   * A service account cannot sign in, so it does not count as a replacement for the last human
   * administrator.
   */
  public static boolean removesLastAdministrator(Transaction tx, Person before, Person after) {
    if (!before.isAdmin() || !before.isActive()) {
      return false;
    }
    DirectoryRepository directoryRepository = tx.repositories().directoryRepository();
    return before.canBeAsked()
        ? !(after.isAdmin() && after.canBeAsked())
            && directoryRepository.administrators().size() == 1
        : !(after.isAdmin() && after.isActive()) && directoryRepository.activeAdministrators() == 1;
  }

  /**
   * An attribute that is given to one person joins the site's list, so that every person's page
   * shows it.
   */
  private static void addAttributeNames(Transaction tx, Set<String> names) {
    if (Attributes.BUILT_IN.containsAll(names)) {
      return;
    }
    List<String> known = tx.repositories().settings().addedAttributes();
    List<String> all =
        Stream.concat(
                known.stream(), names.stream().filter(name -> !Attributes.BUILT_IN.contains(name)))
            .distinct()
            .toList();
    if (all.size() > Attributes.MAX_ADDED) {
      throw RefusedException.invalid("attributes", "attributes.tooMany", Attributes.MAX_ADDED);
    } else if (all.size() > known.size()) {
      tx.repositories().settings().setAddedAttributes(all);
    }
  }

  /** Adds a group that a file or a claim names. */
  public static void addGroup(Transaction tx, String name) {
    tx.repositories().directoryRepository().put(new Group(name, null, Set.of()));
    tx.audit(AuditLogRepository.Action.GROUP_ADDED, name, "");
  }
}
