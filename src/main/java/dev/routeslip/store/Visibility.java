package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.ASKED;
import static dev.routeslip.store.schema.Tables.MEMBERSHIPS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;

import dev.routeslip.engine.rules.World;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.expression.Expression;
import dev.routeslip.form.expression.Scope;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Group;
import dev.routeslip.people.Permissions;
import dev.routeslip.people.Person;
import dev.routeslip.store.schema.tables.Seats;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * The engine's rules on who may read and who is waited on, as conditions on {@code submissions}.
 */
final class Visibility {
  private final DSLContext sql;
  private final FormVersions forms;
  private final Person viewer;
  private final World world;
  private final Permissions permissions;

  Visibility(DSLContext sql, FormVersions forms, Person viewer, World world) {
    this.sql = sql;
    this.forms = forms;
    this.viewer = viewer;
    this.world = world;
    this.permissions = Permissions.of(viewer, world.directory());
  }

  Condition own() {
    return SUBMISSIONS.SUBMITTER.eq(viewer.username());
  }

  /** As {@link Rights#mayView}, but for deleted submissions. */
  Condition readable() {
    Condition submitted =
        viewer.isAdmin()
            ? DSL.trueCondition()
            : DSL.or(
                wasAsked(), byRuleOrPermission(), hasSeat(asSubstitute()), hasSeat(asSuperior()));
    Condition draft = SUBMISSIONS.STATUS.eq(Status.DRAFT.key());
    return draft.and(own()).or(DSL.not(draft).and(submitted));
  }

  /** As {@link Seating#waitingOn}. */
  Condition inQueue() {
    Condition held = SEATS.PERSON.eq(viewer.username());
    if (!viewer.canBeAsked()) {
      return hasSeat(held.and(SEATS.FOR_REVIEW.isFalse()));
    }
    // A union, since SQLite uses no partial index across an `or`.
    return SUBMISSIONS.ID.in(
        seats(held)
            .unionAll(seats(SEATS.GROUP_NAME.in(viewer.groupsWithEveryone()).and(mayTakeSeat())))
            .unionAll(seats(asSubstitute())));
  }

  Condition matching(String words) {
    return SearchTexts.matching(words, viewer, forms.all());
  }

  static Condition waitingOnGroups(Set<String> groups) {
    return hasSeat(
        groups.contains(Permissions.ANY)
            ? SEATS.GROUP_NAME.isNotNull().or(SEATS.STAGE_GROUP.isNotNull())
            : SEATS.GROUP_NAME.in(groups).or(SEATS.STAGE_GROUP.in(groups)));
  }

  Instant now() {
    return world.now();
  }

  private Condition wasAsked() {
    Condition asMember =
        viewer.canBeAsked()
            ? ASKED.IS_GROUP.isTrue().and(ASKED.NAME.in(viewer.groupsWithEveryone()))
            : DSL.falseCondition();
    return SUBMISSIONS.ID.in(
        DSL.select(ASKED.SUBMISSION_ID)
            .from(ASKED)
            .where(ASKED.IS_GROUP.isFalse().and(ASKED.NAME.eq(viewer.username())).or(asMember)));
  }

  private Condition byRuleOrPermission() {
    List<FormVersion> ruled =
        forms.all().stream().filter(version -> version.form().ruleFor("view").isPresent()).toList();
    return SUBMISSIONS
        .FORM_VERSION_ID
        .notIn(ruled.stream().map(FormVersion::id).toList())
        .and(byPermission())
        .or(
            DSL.or(
                ruled.stream()
                    .map(
                        version ->
                            SUBMISSIONS
                                .FORM_VERSION_ID
                                .eq(version.id())
                                .and(
                                    own()
                                        .and(byRule(version.form(), true))
                                        .or(DSL.not(own()).and(byRule(version.form(), false)))))
                    .toList()));
  }

  /** The rule reads only the viewer, the stage and ownership, so trying each stage answers it. */
  private Condition byRule(Form form, boolean asOwner) {
    Expression rule = form.ruleFor("view").orElseThrow();
    Predicate<String> allows =
        stage ->
            rule.surelyHolds(
                Scope.of("", world.directory()::isIn).seenBy(viewer.username(), stage, asOwner));
    Set<String> known = form.workflow().stageNames();
    Condition atKnownStage = SUBMISSIONS.STAGE.in(known.stream().filter(allows).toList());
    return allows.test("a stage that a reviewer added")
        ? atKnownStage.or(SUBMISSIONS.STAGE.notIn(known))
        : atKnownStage;
  }

  private Condition byPermission() {
    Set<String> groups = permissions.groups(Permissions.OnGroup.READ_SUBMISSIONS);
    Condition ofMembers =
        groups.contains(Permissions.ANY) || groups.contains(Group.EVERYONE)
            ? DSL.trueCondition()
            : SUBMISSIONS.SUBMITTER.in(
                DSL.select(MEMBERSHIPS.USERNAME)
                    .from(MEMBERSHIPS)
                    .where(MEMBERSHIPS.GROUP_NAME.in(groups)));
    Set<String> queues = permissions.groups(Permissions.OnGroup.READ_ACTIONS_NEEDED);
    return DSL.or(
        onForms(Permissions.OnForm.READ_ALL),
        own().and(onForms(Permissions.OnForm.READ_OWN)),
        ofMembers,
        queues.isEmpty() ? DSL.falseCondition() : waitingOnGroups(queues));
  }

  private Condition onForms(Permissions.OnForm right) {
    Set<String> names = permissions.forms(right);
    return names.contains(Permissions.ANY) ? DSL.trueCondition() : SUBMISSIONS.FORM.in(names);
  }

  private Condition asSubstitute() {
    String today = world.today().toString();
    return SEATS
        .PERSON
        .in(
            DSL.select(PEOPLE.USERNAME)
                .from(PEOPLE)
                .where(
                    PEOPLE.SUBSTITUTE.eq(viewer.username()),
                    PEOPLE.AWAY_FROM.le(today),
                    PEOPLE.AWAY_UNTIL.ge(today),
                    StoredDirectory.CAN_BE_ASKED))
        .and(mayTakeSeat());
  }

  private Condition asSuperior() {
    Condition open = SEATS.OPEN_TO_SUPERIORS.eq(DSL.inline(true));
    List<SeatsRecord> below =
        sql.selectDistinct(SEATS.PERSON, SEATS.STAGE_GROUP)
            .from(SEATS)
            .where(open)
            .fetchInto(SEATS);
    Directory directory = world.directory();
    List<String> people =
        below.stream()
            .map(SeatsRecord::getPerson)
            .filter(
                holder ->
                    holder != null && directory.managersAbove(holder).contains(viewer.username()))
            .toList();
    List<String> groups =
        below.stream()
            .map(SeatsRecord::getStageGroup)
            .filter(
                group ->
                    group != null && directory.ancestors(group).stream().anyMatch(viewer::isIn))
            .toList();
    return open.and(SEATS.PERSON.in(people).or(SEATS.STAGE_GROUP.in(groups))).and(mayTakeSeat());
  }

  /** One vote a person in a track, and none for the submitter. */
  private Condition mayTakeSeat() {
    Seats other = SEATS.as("other");
    String me = viewer.username();
    return !viewer.canBeAsked()
        ? DSL.falseCondition()
        : SEATS
            .FOR_REVIEW
            .isTrue()
            .and(SEATS.BARRED.ne(me))
            .andNotExists(
                DSL.selectOne()
                    .from(other)
                    .where(
                        other.SUBMISSION_ID.eq(SEATS.SUBMISSION_ID),
                        other.VISIT.eq(SEATS.VISIT),
                        other.TRACK.eq(SEATS.TRACK),
                        other.PERSON.eq(me).or(other.DECIDED_BY.eq(me))));
  }

  private static Condition hasSeat(Condition which) {
    return SUBMISSIONS.ID.in(seats(which));
  }

  private static org.jooq.Select<org.jooq.Record1<Long>> seats(Condition which) {
    return DSL.select(SEATS.SUBMISSION_ID)
        .from(SEATS)
        .where(SeatRows.isOpen(SEATS), SEATS.QUEUED.isTrue(), which);
  }
}
