package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.COUNTERS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.Visit;
import dev.routeslip.form.stage.Status;
import dev.routeslip.store.schema.tables.records.CountersRecord;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.sql.Prepared;
import dev.routeslip.store.sql.Session;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Counts that are kept up as submissions move, so that no page has to count them. */
public final class Counters {
  /** By the day of submitting (UTC), and the status now or {@link Figures#PUSHED_BACK}. */
  static final String DAY = "day";

  /** By stage and status. */
  static final String STAGE = "stage";

  /** Queued seats, by holder and one of the three below. */
  static final String HOLDER = "holder";

  static final String ALONE = "alone";
  static final String SHARED = "shared";
  static final String RETURNED = "returned";

  private static final Prepared ADD =
      new Prepared(
          sql ->
              sql.insertInto(COUNTERS)
                  .set(Prepared.arguments(COUNTERS))
                  .onConflict(COUNTERS.KIND, COUNTERS.NAME, COUNTERS.DETAIL, COUNTERS.FORM)
                  .doUpdate()
                  .set(COUNTERS.AMOUNT, COUNTERS.AMOUNT.plus(DSL.excluded(COUNTERS.AMOUNT)))
                  .set(COUNTERS.OVERDUE, COUNTERS.OVERDUE.plus(DSL.excluded(COUNTERS.OVERDUE))));

  private final Session session;
  private final SiteState state;

  record Key(String kind, String name, String detail, String form) {}

  private record Change(int amount, int overdue) {
    Change plus(Change other) {
      return new Change(amount + other.amount, overdue + other.overdue);
    }
  }

  Counters(Session session, SiteState state) {
    this.session = session;
    this.state = state;
  }

  public boolean isBehind(Instant now) {
    return !lapsed(now).isEmpty();
  }

  /** Counts those that have become overdue since this was last done. */
  public void catchUp(Instant now) {
    if (now.isAfter(state.overdueCountedAt())) {
      add(
          lapsed(now).entrySet().stream()
              .collect(toMap(Map.Entry::getKey, late -> new Change(0, late.getValue()))));
      state.setOverdueCountedAt(now);
    }
  }

  /** Those that are overdue, and not yet counted as such. */
  Map<Key, Integer> lapsed(Instant now) {
    Condition between =
        SUBMISSIONS
            .DUE_AT
            .gt(state.overdueCountedAt())
            .and(SUBMISSIONS.DUE_AT.le(now))
            .and(Source.afterwards(SUBMISSIONS.DELETED.isFalse()));
    Map<Key, Integer> lapsed = new HashMap<>();
    session
        .sql()
        .select(SUBMISSIONS.STAGE, SUBMISSIONS.STATUS, SUBMISSIONS.FORM, DSL.count())
        .from(SUBMISSIONS)
        .where(between)
        .groupBy(SUBMISSIONS.STAGE, SUBMISSIONS.STATUS, SUBMISSIONS.FORM)
        .forEach(
            row ->
                lapsed.put(new Key(STAGE, row.value1(), row.value2(), row.value3()), row.value4()));
    if (!lapsed.isEmpty()) {
      session
          .sql()
          .select(SEATS.HOLDER, SEATS.FOR_REVIEW, SEATS.ALONE, SUBMISSIONS.FORM, DSL.count())
          .from(SUBMISSIONS)
          .crossJoin(SEATS)
          .where(
              between, SEATS.SUBMISSION_ID.eq(SUBMISSIONS.ID), Source.afterwards(SeatRows.QUEUED))
          .groupBy(SEATS.HOLDER, SEATS.FOR_REVIEW, SEATS.ALONE, SUBMISSIONS.FORM)
          .forEach(
              row ->
                  lapsed.merge(
                      holderKey(row.value1(), row.value2(), row.value3(), row.value4()),
                      row.value5(),
                      Integer::sum));
    }
    return lapsed;
  }

  void record(
      Submission before,
      Collection<SeatsRecord> seatsBefore,
      Submission after,
      Collection<SeatsRecord> seatsAfter) {
    Map<Key, Change> changes = new LinkedHashMap<>();
    count(before, seatsBefore, -1, changes);
    count(after, seatsAfter, 1, changes);
    add(changes);
  }

  private void count(
      Submission submission, Collection<SeatsRecord> seats, int sign, Map<Key, Change> changes) {
    Course course = submission.course();
    if (course.status() == Status.DRAFT || course.isDeleted()) {
      return;
    }
    String form = submission.form().name();
    String day = LocalDate.ofInstant(submission.submittedAt(), ZoneOffset.UTC).toString();
    changes.merge(
        new Key(DAY, day, course.status().key(), form), new Change(sign, 0), Change::plus);
    if (course.visits().stream().anyMatch(visit -> visit.exit() == Visit.Exit.PUSHBACK)) {
      changes.merge(
          new Key(DAY, day, Figures.PUSHED_BACK, form), new Change(sign, 0), Change::plus);
    }
    Change waiting =
        new Change(
            sign,
            course
                    .timer()
                    .filter(timer -> !timer.dueAt().isAfter(state.overdueCountedAt()))
                    .isPresent()
                ? sign
                : 0);
    changes.merge(
        new Key(STAGE, course.visit().stage(), course.status().key(), form), waiting, Change::plus);
    seats.stream()
        .filter(SeatsRecord::getQueued)
        .forEach(
            seat ->
                changes.merge(
                    holderKey(seat.getHolder(), seat.getForReview(), seat.getAlone(), form),
                    waiting,
                    Change::plus));
  }

  private static Key holderKey(String holder, boolean forReview, boolean alone, String form) {
    return new Key(HOLDER, holder, !forReview ? RETURNED : alone ? ALONE : SHARED, form);
  }

  private void add(Map<Key, Change> changes) {
    List<CountersRecord> rows = new ArrayList<>();
    changes.forEach(
        (key, change) -> {
          if (change.amount() != 0 || change.overdue() != 0) {
            rows.add(
                new CountersRecord(
                    key.kind(),
                    key.name(),
                    key.detail(),
                    key.form(),
                    change.amount(),
                    change.overdue()));
          }
        });
    session.insertAll(ADD, rows);
  }
}
