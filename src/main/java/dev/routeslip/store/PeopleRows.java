package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.MEMBERSHIPS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.RELATIONSHIPS;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.people.Person;
import dev.routeslip.store.schema.tables.records.MembershipsRecord;
import dev.routeslip.store.schema.tables.records.PeopleRecord;
import dev.routeslip.store.schema.tables.records.RelationshipsRecord;
import dev.routeslip.text.Typing;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** People as rows, many at a time. */
public final class PeopleRows {
  private static final int BATCH = 2_000;

  private final DSLContext sql;

  PeopleRows(DSLContext sql) {
    this.sql = sql;
  }

  /** By username, in three statements however many there are. */
  Map<String, Person> read(Condition which) {
    var usernames = DSL.select(PEOPLE.USERNAME).from(PEOPLE).where(which);
    Map<String, Set<String>> groups =
        sql.selectFrom(MEMBERSHIPS)
            .where(MEMBERSHIPS.USERNAME.in(usernames))
            .collect(
                groupingBy(
                    MembershipsRecord::getUsername,
                    mapping(MembershipsRecord::getGroupName, toCollection(TreeSet::new))));
    Map<String, Map<String, List<String>>> relationships =
        sql.selectFrom(RELATIONSHIPS)
            .where(RELATIONSHIPS.USERNAME.in(usernames))
            .orderBy(RELATIONSHIPS.OTHER)
            .collect(
                groupingBy(
                    RelationshipsRecord::getUsername,
                    groupingBy(
                        RelationshipsRecord::getKind,
                        TreeMap::new,
                        mapping(RelationshipsRecord::getOther, Collectors.toList()))));
    return sql.selectFrom(PEOPLE)
        .where(which)
        .collect(
            toMap(
                PeopleRecord::getUsername,
                row ->
                    toPerson(
                        row,
                        groups.getOrDefault(row.getUsername(), Set.of()),
                        relationships.getOrDefault(row.getUsername(), Map.of()))));
  }

  /** All the people first, since one may be the manager of another or take over their address. */
  void write(List<Person> people) {
    each(
        people.stream(),
        sql.update(PEOPLE).set(PEOPLE.EMAIL, DSL.inline("")).where(PEOPLE.USERNAME.eq("")),
        person -> Stream.of(person.username()));
    List<org.jooq.Field<?>> columns =
        List.of(
            PEOPLE.USERNAME,
            PEOPLE.NAME,
            PEOPLE.EMAIL,
            PEOPLE.SEARCH_TEXT,
            PEOPLE.ACTIVE,
            PEOPLE.ADMIN,
            PEOPLE.SERVICE,
            PEOPLE.AWAY_FROM,
            PEOPLE.AWAY_UNTIL,
            PEOPLE.SUBSTITUTE);
    each(
        people.stream(),
        sql.insertInto(PEOPLE)
            .columns(columns)
            .values(Collections.nCopies(columns.size(), null))
            .onConflict(PEOPLE.USERNAME)
            .doUpdate()
            .setAllToExcluded(),
        PeopleRows::values);
    each(
        people.stream(),
        sql.deleteFrom(MEMBERSHIPS).where(MEMBERSHIPS.USERNAME.eq("")),
        person -> Stream.of(person.username()));
    each(
        people.stream(),
        sql.deleteFrom(RELATIONSHIPS).where(RELATIONSHIPS.USERNAME.eq("")),
        person -> Stream.of(person.username()));
    each(
        people.stream()
            .flatMap(
                person -> person.groups().stream().map(group -> List.of(person.username(), group))),
        sql.insertInto(MEMBERSHIPS).values("", ""),
        List::stream);
    each(
        people.stream()
            .flatMap(
                person ->
                    person.relationships().entrySet().stream()
                        .flatMap(
                            kind ->
                                kind.getValue().stream()
                                    .map(
                                        other ->
                                            List.of(person.username(), kind.getKey(), other)))),
        sql.insertInto(RELATIONSHIPS).values("", "", ""),
        List::stream);
  }

  private <T> void each(Stream<T> items, org.jooq.Query query, Function<T, Stream<?>> values) {
    Iterator<T> rest = items.iterator();
    while (rest.hasNext()) {
      org.jooq.BatchBindStep batch = sql.batch(query);
      while (rest.hasNext() && batch.size() < BATCH) {
        batch = batch.bind(values.apply(rest.next()).toArray());
      }
      batch.execute();
    }
  }

  private static Stream<?> values(Person person) {
    Person.Away away = person.away();
    return Stream.of(
        person.username(),
        person.name(),
        person.email(),
        Typing.folded(person.name() + " " + person.username() + " " + person.email()),
        person.isActive(),
        person.isAdmin(),
        person.standing().service(),
        away == null ? null : away.from().toString(),
        away == null ? null : away.until().toString(),
        away == null ? null : away.substitute());
  }

  private static Person toPerson(
      PeopleRecord row, Set<String> groups, Map<String, List<String>> relationships) {
    Person.Away away =
        row.getAwayFrom() == null
            ? null
            : new Person.Away(
                LocalDate.parse(row.getAwayFrom()),
                LocalDate.parse(row.getAwayUntil()),
                row.getSubstitute());
    return new Person(
        row.getUsername(),
        row.getName(),
        row.getEmail(),
        groups,
        relationships,
        new Person.Standing(row.getActive(), row.getAdmin(), row.getService()),
        away);
  }
}
