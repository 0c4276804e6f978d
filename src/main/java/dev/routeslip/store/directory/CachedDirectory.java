package dev.routeslip.store.directory;

import static dev.routeslip.store.schema.Tables.COUNTERS;
import static dev.routeslip.store.schema.Tables.MEMBERSHIPS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.PERMISSIONS;
import static dev.routeslip.store.schema.Tables.RELATIONSHIPS;
import static dev.routeslip.store.schema.Tables.RELATIONSHIP_TYPES;
import static dev.routeslip.store.schema.Tables.TURNS;
import static dev.routeslip.store.schema.Tables.USER_GROUPS;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.routeslip.people.Directory;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.people.Preferences;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.store.submission.CounterRepository;
import dev.routeslip.text.TextNormalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Reads people and groups from the database, and caches them until the directory changes. */
public final class CachedDirectory implements Directory {
  public static final Condition CAN_BE_ASKED = PEOPLE.ACTIVE.isTrue().and(PEOPLE.SERVICE.isFalse());

  private final SqlTransaction transaction;
  private final GlobalStateRow state;
  private final Map<String, Workload> workloads = new HashMap<>();

  public CachedDirectory(SqlTransaction transaction, GlobalStateRow state) {
    this.transaction = transaction;
    this.state = state;
  }

  @Override
  public Optional<Person> person(String username) {
    return state
        .cachedGeneration()
        .people
        .get(username, () -> PersonMapper.read(transaction, username));
  }

  @Override
  public Optional<Person> personByEmail(String email) {
    if (!US_ASCII.newEncoder().canEncode(email)) {
      return email.contains("@")
          ? equalIgnoringCase(PEOPLE.EMAIL, email, DSL.noCondition()).stream()
              .flatMap(username -> person(username).stream())
              .min(Comparator.comparing(person -> !person.email().equals(email)))
          : Optional.empty();
    }
    return transaction
        .sql()
        .select(PEOPLE.USERNAME)
        .from(PEOPLE)
        .where(DSL.lower(PEOPLE.EMAIL).eq(DSL.lower(email)), PEOPLE.EMAIL.ne(DSL.inline("")))
        .fetchOptional(PEOPLE.USERNAME)
        .flatMap(this::person);
  }

  @Override
  public Optional<Group> group(String name) {
    return state
        .cachedGeneration()
        .groups
        .get(
            name,
            () ->
                transaction
                    .sql()
                    .fetchOptional(USER_GROUPS, USER_GROUPS.NAME.eq(name))
                    .map(
                        row ->
                            new Group(
                                name,
                                row.getParent(),
                                new TreeSet<>(
                                    transaction
                                        .sql()
                                        .select(PERMISSIONS.PERMISSION)
                                        .from(PERMISSIONS)
                                        .where(PERMISSIONS.GROUP_NAME.eq(name))
                                        .fetch(PERMISSIONS.PERMISSION)))));
  }

  @Override
  public List<String> reviewersIn(String group) {
    return state
        .cachedGeneration()
        .reviewers
        .get(
            group,
            () ->
                transaction
                    .sql()
                    .select(PEOPLE.USERNAME)
                    .from(PEOPLE)
                    .where(CAN_BE_ASKED, memberOf(group))
                    .orderBy(PEOPLE.USERNAME)
                    .fetch(PEOPLE.USERNAME));
  }

  public Preferences preferences(String username) {
    return state
        .cachedGeneration()
        .preferences
        .get(username, () -> PersonMapper.preferences(transaction, username));
  }

  /** The usernames of the people who have named this person as their substitute, for any dates. */
  public List<String> substitutedBy(String username) {
    return state
        .cachedGeneration()
        .covered
        .get(
            username,
            () ->
                transaction
                    .sql()
                    .select(PEOPLE.USERNAME)
                    .from(PEOPLE)
                    .where(PEOPLE.SUBSTITUTE.eq(username))
                    .fetch(PEOPLE.USERNAME));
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
        : state
            .cachedGeneration()
            .reversed
            .get(
                reciprocal,
                () ->
                    transaction
                        .sql()
                        .select(RELATIONSHIP_TYPES.NAME)
                        .from(RELATIONSHIP_TYPES)
                        .where(RELATIONSHIP_TYPES.RECIPROCAL.eq(reciprocal))
                        .fetchOptional(RELATIONSHIP_TYPES.NAME));
  }

  @Override
  public List<String> relatedTo(String username, String relationship) {
    return transaction
        .sql()
        .select(RELATIONSHIPS.USERNAME)
        .from(RELATIONSHIPS)
        .where(RELATIONSHIPS.OTHER.eq(username), RELATIONSHIPS.KIND.eq(relationship))
        .orderBy(RELATIONSHIPS.USERNAME)
        .fetch(RELATIONSHIPS.USERNAME);
  }

  @Override
  public Workload workload(String username) {
    // Any write may change a workload, so picking a reviewer by it has to run alone.
    transaction.requireScope(WriteScope.EVERYTHING);
    return workloads.computeIfAbsent(
        username,
        name ->
            new Workload(
                transaction
                    .sql()
                    .select(DSL.sum(COUNTERS.AMOUNT))
                    .from(COUNTERS)
                    .where(COUNTERS.KIND.eq(CounterRepository.HOLDER), COUNTERS.NAME.eq(name))
                    .fetchOptional(0, Integer.class)
                    .orElse(0),
                transaction
                    .sql()
                    .select(TURNS.TURN)
                    .from(TURNS)
                    .where(TURNS.USERNAME.eq(name))
                    .fetchOptional(TURNS.TURN)
                    .orElse(0L)));
  }

  /**
   * The usernames of the people whose {@code column} equals the text, ignoring case. The comparison
   * is made in Java because, beyond ASCII, SQL's {@code lower} differs between SQLite and
   * PostgreSQL.
   */
  List<String> equalIgnoringCase(org.jooq.Field<String> column, String text, Condition others) {
    return transaction
        .sql()
        .select(PEOPLE.USERNAME, column)
        .from(PEOPLE)
        .where(
            others,
            DSL.length(column).eq(text.codePointCount(0, text.length())),
            DSL.position(PEOPLE.SEARCH_TEXT, TextNormalizer.foldedForSearch(text))
                .gt(0)
                .or(column.eq(text)))
        .fetch()
        .stream()
        .filter(row -> row.value2().equalsIgnoreCase(text))
        .map(row -> row.value1())
        .toList();
  }

  public static Condition memberOf(String group) {
    return group.equals(Group.EVERYONE)
        ? DSL.noCondition()
        : PEOPLE.USERNAME.in(
            DSL.select(MEMBERSHIPS.USERNAME)
                .from(MEMBERSHIPS)
                .where(MEMBERSHIPS.GROUP_NAME.eq(group)));
  }

  void changed() {
    state.invalidateCaches();
  }

  public void forgetWorkloads() {
    workloads.clear();
  }
}
