package dev.routeslip.store.submission;

import static dev.routeslip.store.schema.Tables.COUNTERS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.stage.Status;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.report.StatisticsRepository;
import dev.routeslip.store.schema.tables.records.CountersRecord;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Keeps counters up to date as submissions change, so that no page has to count submissions. */
public final class CounterRepository {
  /**
   * Counts submissions by the day of submitting (UTC), and by current status or {@link
   * StatisticsRepository#PUSHED_BACK}.
   */
  public static final String DAY = "day";

  /** Counts submissions by stage and status. */
  public static final String STAGE = "stage";

  /** Counts queued seats by holder, and by {@link #ALONE}, {@link #SHARED} or {@link #RETURNED}. */
  public static final String HOLDER = "holder";

  static final String ALONE = "alone";
  public static final String SHARED = "shared";
  public static final String RETURNED = "returned";

  private static final CachedSql ADD =
      new CachedSql(
          sql ->
              sql.insertInto(COUNTERS)
                  .set(CachedSql.arguments(COUNTERS))
                  .onConflict(COUNTERS.KIND, COUNTERS.NAME, COUNTERS.DETAIL, COUNTERS.FORM)
                  .doUpdate()
                  .set(COUNTERS.AMOUNT, COUNTERS.AMOUNT.plus(DSL.excluded(COUNTERS.AMOUNT)))
                  .set(COUNTERS.OVERDUE, COUNTERS.OVERDUE.plus(DSL.excluded(COUNTERS.OVERDUE))));

  private static final SqlTransaction.LastWrite<Changes> SEND = CounterRepository::send;

  private final SqlTransaction transaction;
  private final GlobalStateRow state;

  public record Key(String kind, String name, String detail, String form) {}

  private record Changes(Map<Key, Change> byKey) {}

  private record Change(int amount, int overdue) {
    Change plus(Change other) {
      return new Change(amount + other.amount, overdue + other.overdue);
    }
  }

  public CounterRepository(SqlTransaction transaction, GlobalStateRow state) {
    this.transaction = transaction;
    this.state = state;
  }

  public boolean isBehind(Instant now) {
    return !uncountedOverdue(now).isEmpty();
  }

  /** Adds the submissions that have become overdue since the last call to the overdue counters. */
  public void countNewlyOverdue(Instant now) {
    if (now.isAfter(state.overdueCountedAt())) {
      add(
          uncountedOverdue(now).entrySet().stream()
              .collect(toMap(Map.Entry::getKey, late -> new Change(0, late.getValue()))));
      state.setOverdueCountedAt(now);
    }
  }

  /** For each counter, how many submissions or seats are overdue but not yet counted as overdue. */
  public Map<Key, Integer> uncountedOverdue(Instant now) {
    Condition between =
        SUBMISSIONS
            .DUE_AT
            .gt(state.overdueCountedAt())
            .and(SUBMISSIONS.DUE_AT.le(now))
            .and(QueryBranch.withoutIndex(SUBMISSIONS.DELETED.isFalse()));
    Map<Key, Integer> lapsed = new HashMap<>();
    transaction
        .sql()
        .select(SUBMISSIONS.STAGE, SUBMISSIONS.STATUS, SUBMISSIONS.FORM, DSL.count())
        .from(SUBMISSIONS)
        .where(between)
        .groupBy(SUBMISSIONS.STAGE, SUBMISSIONS.STATUS, SUBMISSIONS.FORM)
        .forEach(
            row ->
                lapsed.put(new Key(STAGE, row.value1(), row.value2(), row.value3()), row.value4()));
    if (!lapsed.isEmpty()) {
      transaction
          .sql()
          .select(SEATS.HOLDER, SEATS.FOR_REVIEW, SEATS.ALONE, SUBMISSIONS.FORM, DSL.count())
          .from(SUBMISSIONS)
          .crossJoin(SEATS)
          .where(
              between,
              SEATS.SUBMISSION_ID.eq(SUBMISSIONS.ID),
              QueryBranch.withoutIndex(SeatMapper.QUEUED))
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

  void removeIfZero(String holder) {
    transaction
        .sql()
        .deleteFrom(COUNTERS)
        .where(
            COUNTERS.KIND.eq(HOLDER),
            COUNTERS.NAME.eq(holder),
            COUNTERS.AMOUNT.eq(0),
            COUNTERS.OVERDUE.eq(0))
        .execute();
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
    WorkflowState workflowState = submission.workflowState();
    if (workflowState.status() == Status.DRAFT || workflowState.isDeleted()) {
      return;
    }
    String form = submission.form().name();
    String day = LocalDate.ofInstant(submission.submittedAt(), ZoneOffset.UTC).toString();
    changes.merge(
        new Key(DAY, day, workflowState.status().key(), form), new Change(sign, 0), Change::plus);
    if (workflowState.visits().stream()
        .anyMatch(visit -> visit.exit() == StageVisit.Exit.PUSHBACK)) {
      changes.merge(
          new Key(DAY, day, StatisticsRepository.PUSHED_BACK, form),
          new Change(sign, 0),
          Change::plus);
    }
    Change waiting =
        new Change(
            sign,
            workflowState
                    .deadline()
                    .filter(timer -> !timer.dueAt().isAfter(state.overdueCountedAt()))
                    .isPresent()
                ? sign
                : 0);
    changes.merge(
        new Key(STAGE, workflowState.visit().stage(), workflowState.status().key(), form),
        waiting,
        Change::plus);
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
    transaction.writeLast(SEND, Changes.class, new Changes(changes));
  }

  /** Sorts by key, so that two writes cannot deadlock on the counters. */
  private static void send(SqlTransaction transaction, List<Changes> all) {
    Map<Key, Change> changes =
        new TreeMap<>(
            Comparator.comparing(Key::kind)
                .thenComparing(Key::name)
                .thenComparing(Key::detail)
                .thenComparing(Key::form));
    all.forEach(
        some -> some.byKey().forEach((key, change) -> changes.merge(key, change, Change::plus)));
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
    transaction.insertAll(ADD, rows);
  }
}
