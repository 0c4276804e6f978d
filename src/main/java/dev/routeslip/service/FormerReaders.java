package dev.routeslip.service;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.expression.Scope;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Permissions;
import dev.routeslip.people.Person;
import dev.routeslip.store.Repositories;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;

/**
 * Tells from a tombstone whether someone could read the submission, as {@link
 * SubmissionRights#mayView} did while it existed.
 */
public record FormerReaders(Repositories repositories, EngineContext engineContext) {
  private enum Role {
    PARTY,
    ASKED_PERSON,
    ASKED_GROUP,
    SUBMITTERS_GROUP,
    AWAITED_GROUP
  }

  public Tombstone.Readers of(Submission submission) {
    long id = submission.id();
    WorkflowState state = submission.workflowState();
    boolean draft = submission.status() == Status.DRAFT;
    Set<String> marks = new TreeSet<>(Set.of(mark(id, Role.PARTY, submission.submitter())));
    if (!draft) {
      submission.subject().ifPresent(subject -> marks.add(mark(id, Role.PARTY, subject)));
      state.askedOrConsulted().stream()
          .filter(holder -> !Guests.isGuest(holder.name()))
          .forEach(
              holder ->
                  marks.add(
                      mark(
                          id,
                          holder.group() ? Role.ASKED_GROUP : Role.ASKED_PERSON,
                          holder.name())));
      state.dueSeats().stream()
          .map(Seat::holder)
          .forEach(
              holder -> {
                marks.add(
                    mark(
                        id,
                        holder.group() ? Role.AWAITED_GROUP : Role.ASKED_PERSON,
                        holder.name()));
                engineContext
                    .directory()
                    .person(holder.name())
                    .filter(person -> !holder.group())
                    .flatMap(person -> person.substituteOn(engineContext.today()))
                    .flatMap(engineContext.directory()::person)
                    .filter(
                        substitute ->
                            new SubmissionRights(submission, substitute, engineContext).mayView())
                    .ifPresent(
                        substitute ->
                            marks.add(mark(id, Role.ASKED_PERSON, substitute.username())));
              });
      engineContext
          .directory()
          .person(submission.submitter())
          .ifPresent(
              person ->
                  person
                      .groupsWithEveryone()
                      .forEach(group -> marks.add(mark(id, Role.SUBMITTERS_GROUP, group))));
    }
    return new Tombstone.Readers(
        submission.version().number(), state.visit().stage(), draft, state.isDeleted(), marks);
  }

  boolean include(Person person, Tombstone tombstone) {
    Tombstone.Readers readers = tombstone.readers();
    BiPredicate<Role, String> has =
        (role, name) -> readers.marks().contains(mark(tombstone.erased(), role, name));
    boolean party = has.test(Role.PARTY, person.username());
    if (readers.draft() || person.isGuest()) {
      return party || (!readers.draft() && has.test(Role.ASKED_PERSON, person.username()));
    }
    Permissions permissions = Permissions.of(person, engineContext.directory());
    String form = tombstone.form();
    if (person.isAdmin()) {
      return true;
    } else if (readers.deleted() && !permissions.allows(Permissions.OnForm.DELETE_ALL, form)) {
      return false;
    }
    return has.test(Role.ASKED_PERSON, person.username())
        || (person.canBeAsked()
            && person.groupsWithEveryone().stream()
                .anyMatch(group -> has.test(Role.ASKED_GROUP, group)))
        || repositories
            .forms()
            .numbered(form, readers.formVersion())
            .flatMap(version -> version.form().ruleFor("view"))
            .map(
                rule ->
                    rule.holdsWithoutFailing(
                        Scope.of("", engineContext.directory()::isIn)
                            .seenBy(person.username(), readers.stage(), party)))
            .orElseGet(
                () ->
                    permissions.allows(Permissions.OnForm.READ_ALL, form)
                        || (party && permissions.allows(Permissions.OnForm.READ_OWN, form))
                        || permissions.groups(Permissions.OnGroup.READ_SUBMISSIONS).stream()
                            .anyMatch(
                                group ->
                                    group.equals(Permissions.ANY)
                                        || has.test(Role.SUBMITTERS_GROUP, group))
                        || permissions.groups(Permissions.OnGroup.READ_ACTIONS_NEEDED).stream()
                            .anyMatch(group -> has.test(Role.AWAITED_GROUP, group)));
  }

  private String mark(long id, Role role, String name) {
    return repositories
        .keys()
        .secret()
        .hmacOf("former reader", id + " " + role + " " + name)
        .substring(0, 12);
  }
}
