package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.COUNTERS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.sql.Prepared.argument;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.store.sql.Prepared;
import dev.routeslip.store.sql.Session;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** A person's whole queue, which every page counts: as quick for ten thousand as for ten. */
final class QueueRows {
  private static final String BARRED = "barred";
  private static final Map<Integer, Prepared> COUNTS = new ConcurrentHashMap<>();
  private static final Prepared NEWEST =
      new Prepared(
          sql ->
              seats(sql)
                  .and(SeatRows.OPEN)
                  .and(Source.afterwards(SeatRows.QUEUED))
                  .and(SEATS.SUBMISSION_ID.lt(argument(3, SEATS.SUBMISSION_ID)))
                  .orderBy(SEATS.SUBMISSION_ID.desc())
                  .limit(argument(2, SEATS.NUMBER)));
  private static final Prepared MOST_URGENT =
      new Prepared(
          sql ->
              seats(sql)
                  .and(SeatRows.QUEUED)
                  .orderBy(SEATS.URGENCY, SEATS.SUBMISSION_ID)
                  .limit(argument(2, SEATS.NUMBER)));

  private final Session session;
  private final String username;
  private final List<Count> counts;

  private record Count(String holder, String detail, int amount) {}

  private record Place(long urgency, long id) {}

  /** The person can be asked, and {@code holders} are those whose seats may be theirs to decide. */
  QueueRows(Session session, String username, List<String> holders) {
    this.session = session;
    this.username = username;
    this.counts =
        session
            .fetch(
                COUNTS.computeIfAbsent(holders.size(), QueueRows::counting),
                row -> new Count(row.getString(1), row.getString(2), row.getInt(3)),
                Stream.concat(Stream.of(username), holders.stream()).toArray())
            .stream()
            .filter(
                count ->
                    holders.contains(count.holder())
                        && !count
                            .detail()
                            .equals(count.holder().equals(username) ? BARRED : Counters.RETURNED))
            .toList();
  }

  /**
   * A seat that shares its stage is counted one by one, since two of them may be one submission.
   */
  int total() {
    List<String> sharing =
        counts.stream()
            .filter(count -> count.detail().equals(Counters.SHARED))
            .map(Count::holder)
            .distinct()
            .toList();
    int alone =
        counts.stream()
            .mapToInt(
                count ->
                    count.detail().equals(Counters.SHARED)
                        ? 0
                        : count.detail().equals(BARRED) ? -count.amount() : count.amount())
            .sum();
    return sharing.isEmpty()
        ? alone
        : alone
            + session
                .sql()
                .select(DSL.countDistinct(SEATS.SUBMISSION_ID))
                .from(SEATS)
                .where(
                    SEATS.HOLDER.in(sharing),
                    SeatRows.QUEUED,
                    DSL.not(SeatRows.ALONE),
                    isFor(DSL.val(username)))
                .fetchSingle()
                .value1();
  }

  List<Long> ids(Paging paging, boolean byUrgency) {
    int wanted = paging.offset() + paging.limit();
    return counts.stream()
        .map(Count::holder)
        .distinct()
        .flatMap(
            holder ->
                first(
                    holder, wanted, byUrgency, requireNonNullElse(paging.before(), Long.MAX_VALUE)))
        .sorted(
            byUrgency
                ? Comparator.comparingLong(Place::urgency).thenComparingLong(Place::id)
                : Comparator.comparingLong(Place::id).reversed())
        .map(Place::id)
        .distinct()
        .skip(paging.offset())
        .limit(paging.limit())
        .toList();
  }

  /** Asks for more where seats in several tracks have made up the number. */
  private Stream<Place> first(String holder, int wanted, boolean byUrgency, long before) {
    for (int asked = wanted; ; asked *= 2) {
      List<Place> places =
          session.fetch(
              byUrgency ? MOST_URGENT : NEWEST,
              row -> new Place(row.getLong(1), row.getLong(2)),
              holder,
              username,
              asked,
              before);
      if (places.size() < asked || Set.copyOf(places).size() >= wanted) {
        return places.stream();
      }
    }
  }

  private static org.jooq.SelectConditionStep<org.jooq.Record2<Long, Long>> seats(DSLContext sql) {
    return sql.select(SEATS.URGENCY, SEATS.SUBMISSION_ID)
        .from(SEATS)
        .where(SEATS.HOLDER.eq(argument(0, SEATS.HOLDER)), isFor(argument(1, SEATS.HOLDER)));
  }

  private static Condition isFor(org.jooq.Field<String> person) {
    return Source.afterwards(SEATS.HOLDER.eq(person).or(SeatRows.mayBeTakenBy(person)));
  }

  /** The holders' counters, and the seats of the person's own submissions, which come off them. */
  private static Prepared counting(int holders) {
    return new Prepared(
        sql ->
            sql.select(COUNTERS.NAME, COUNTERS.DETAIL, COUNTERS.AMOUNT)
                .from(COUNTERS)
                .where(
                    COUNTERS.KIND.eq(Counters.HOLDER),
                    COUNTERS.NAME.in(
                        IntStream.rangeClosed(1, holders)
                            .mapToObj(place -> argument(place, COUNTERS.NAME))
                            .toList()),
                    COUNTERS.AMOUNT.gt(0))
                .unionAll(
                    DSL.select(SEATS.HOLDER, DSL.inline(BARRED), DSL.count())
                        .from(SEATS)
                        .where(
                            SEATS.BARRED.eq(argument(0, SEATS.BARRED)),
                            SeatRows.QUEUED,
                            SeatRows.ALONE)
                        .groupBy(SEATS.HOLDER)));
  }
}
