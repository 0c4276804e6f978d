package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.MEMBERSHIPS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.PERMISSIONS;
import static dev.routeslip.store.schema.Tables.RELATIONSHIPS;
import static dev.routeslip.store.schema.Tables.RELATIONSHIP_TYPES;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.USER_GROUPS;

import dev.routeslip.people.Directory;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** The directory in the database. It remembers what it has read until its transaction ends. */
public final class StoredDirectory implements Directory {
  static final Condition CAN_BE_ASKED = PEOPLE.ACTIVE.isTrue().and(PEOPLE.SERVICE.isFalse());

  private final DSLContext sql;
  private final Map<String, Optional<Person>> people = new HashMap<>();
  private final Map<String, Optional<Group>> groups = new HashMap<>();
  private final Map<String, List<String>> reviewers = new HashMap<>();
  private final Map<String, Workload> workloads = new HashMap<>();

  StoredDirectory(DSLContext sql) {
    this.sql = sql;
  }

  @Override
  public Optional<Person> person(String username) {
    return people.computeIfAbsent(
        username,
        name -> Optional.ofNullable(new PeopleRows(sql).read(PEOPLE.USERNAME.eq(name)).get(name)));
  }

  @Override
  public Optional<Person> personByEmail(String email) {
    return sql.select(PEOPLE.USERNAME)
        .from(PEOPLE)
        .where(DSL.lower(PEOPLE.EMAIL).eq(DSL.lower(email)), PEOPLE.EMAIL.ne(DSL.inline("")))
        .fetchOptional(PEOPLE.USERNAME)
        .flatMap(this::person);
  }

  @Override
  public Optional<Group> group(String name) {
    return groups.computeIfAbsent(
        name,
        key ->
            sql.fetchOptional(USER_GROUPS, USER_GROUPS.NAME.eq(key))
                .map(
                    row ->
                        new Group(
                            key,
                            row.getParent(),
                            new TreeSet<>(
                                sql.select(PERMISSIONS.PERMISSION)
                                    .from(PERMISSIONS)
                                    .where(PERMISSIONS.GROUP_NAME.eq(key))
                                    .fetch(PERMISSIONS.PERMISSION)))));
  }

  @Override
  public List<String> reviewersIn(String group) {
    return reviewers.computeIfAbsent(
        group,
        name ->
            sql.select(PEOPLE.USERNAME)
                .from(PEOPLE)
                .where(CAN_BE_ASKED, memberOf(name))
                .orderBy(PEOPLE.USERNAME)
                .fetch(PEOPLE.USERNAME));
  }

  @Override
  public boolean hasReviewerBesides(String group, Set<String> excluded) {
    return sql.fetchExists(PEOPLE, CAN_BE_ASKED, memberOf(group), PEOPLE.USERNAME.notIn(excluded));
  }

  @Override
  public List<String> related(String username, String relationship) {
    return person(username)
        .map(person -> person.relationships().get(relationship))
        .or(() -> reversed(relationship).map(forward -> relatedTo(username, forward)))
        .orElse(List.of());
  }

  @Override
  public Optional<String> reversed(String reciprocal) {
    return reciprocal.equals(Person.MANAGER)
        ? Optional.empty()
        : sql.select(RELATIONSHIP_TYPES.NAME)
            .from(RELATIONSHIP_TYPES)
            .where(RELATIONSHIP_TYPES.RECIPROCAL.eq(reciprocal))
            .fetchOptional(RELATIONSHIP_TYPES.NAME);
  }

  @Override
  public List<String> relatedTo(String username, String relationship) {
    return sql.select(RELATIONSHIPS.USERNAME)
        .from(RELATIONSHIPS)
        .where(RELATIONSHIPS.OTHER.eq(username), RELATIONSHIPS.KIND.eq(relationship))
        .orderBy(RELATIONSHIPS.USERNAME)
        .fetch(RELATIONSHIPS.USERNAME);
  }

  @Override
  public Workload workload(String username) {
    return workloads.computeIfAbsent(
        username,
        name ->
            new Workload(
                sql.fetchCount(
                    SEATS, SEATS.PERSON.eq(name), SeatRows.isOpen(SEATS), SEATS.QUEUED.isTrue()),
                sql.select(DSL.max(SEATS.ID))
                    .from(SEATS)
                    .where(SEATS.PICKED_IN_TURN.eq(name))
                    .fetchOptional(0, Long.class)
                    .orElse(0L)));
  }

  static Condition memberOf(String group) {
    return group.equals(Group.EVERYONE)
        ? DSL.noCondition()
        : PEOPLE.USERNAME.in(
            DSL.select(MEMBERSHIPS.USERNAME)
                .from(MEMBERSHIPS)
                .where(MEMBERSHIPS.GROUP_NAME.eq(group)));
  }

  public void forget() {
    people.clear();
    groups.clear();
    reviewers.clear();
    forgetWorkloads();
  }

  void forgetWorkloads() {
    workloads.clear();
  }
}
