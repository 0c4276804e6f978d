package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.STAYS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static dev.routeslip.store.schema.Tables.TALLIES;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.Visit;
import dev.routeslip.form.stage.Status;
import dev.routeslip.store.schema.tables.records.StaysRecord;
import dev.routeslip.store.schema.tables.records.TalliesRecord;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * Counts and times that are kept up as submissions move, so that reports need not read them all.
 */
public final class Figures {
  public static final String PUSHED_BACK = "pushed_back";

  private final DSLContext sql;

  /** {@code measure} is a status, or {@link #PUSHED_BACK}. */
  public record Count(LocalDate day, String form, String measure, int amount) {}

  public record Stay(long seconds, boolean pushedBack) {}

  /** What is open now at one stage, or with one holder. */
  public record Load(String name, int open, int overdue) {}

  Figures(DSLContext sql) {
    this.sql = sql;
  }

  public List<Count> counts(Collection<String> forms, LocalDate from, LocalDate until) {
    return sql.selectFrom(TALLIES)
        .where(TALLIES.DAY.between(from.toString(), until.toString()), TALLIES.FORM.in(forms))
        .fetch(
            row ->
                new Count(
                    LocalDate.parse(row.getDay()),
                    row.getForm(),
                    row.getMeasure(),
                    row.getAmount()));
  }

  /** The latest that ended in the period. */
  public List<Stay> stays(String form, String stage, Instant from, Instant until, int most) {
    return sql.select(STAYS.SECONDS, STAYS.PUSHED_BACK)
        .from(STAYS)
        .where(
            STAYS.FORM.eq(form),
            STAYS.STAGE.eq(stage),
            STAYS.LEFT_AT.ge(from),
            STAYS.LEFT_AT.lt(until))
        .orderBy(STAYS.LEFT_AT.desc())
        .limit(most)
        .fetch(row -> new Stay(row.value1(), row.value2()));
  }

  public List<Load> byStage(String form, Instant now) {
    return sql.select(SUBMISSIONS.STAGE, DSL.count(), overdue(now))
        .from(SUBMISSIONS)
        .where(
            SUBMISSIONS.FORM.eq(form),
            SUBMISSIONS.STATUS.in(Status.IN_REVIEW.key(), Status.BLOCKED.key()),
            SUBMISSIONS.DELETED.isFalse())
        .groupBy(SUBMISSIONS.STAGE)
        .fetch(row -> new Load(row.value1(), row.value2(), row.value3()));
  }

  /** The busiest first. */
  public List<Load> byHolder(Collection<String> forms, boolean groups, Instant now, int most) {
    org.jooq.Field<String> holder = groups ? SEATS.GROUP_NAME : SEATS.PERSON;
    return sql.select(holder, DSL.count(), overdue(now))
        .from(SEATS)
        .join(SUBMISSIONS)
        .on(SUBMISSIONS.ID.eq(SEATS.SUBMISSION_ID))
        .where(
            SeatRows.isOpen(SEATS),
            SEATS.FOR_REVIEW.isTrue(),
            holder.isNotNull(),
            SUBMISSIONS.FORM.in(forms))
        .groupBy(holder)
        .orderBy(DSL.count().desc(), holder)
        .limit(most)
        .fetch(row -> new Load(row.value1(), row.value2(), row.value3()));
  }

  void record(Submission before, Submission after, Instant now) {
    Set<String> gone = measures(before);
    Set<String> come = measures(after);
    gone.stream()
        .filter(measure -> !come.contains(measure))
        .forEach(measure -> add(after, measure, -1));
    come.stream()
        .filter(measure -> !gone.contains(measure))
        .forEach(measure -> add(after, measure, 1));
    Visit left = after.course().visits().get(before.course().visit().number());
    if (left.number() != after.course().visit().number() && left.decision().isPresent()) {
      sql.executeInsert(
          new StaysRecord(
              after.form().name(),
              left.stage(),
              now,
              Duration.between(before.enteredAt(), now).toSeconds(),
              left.exit() == Visit.Exit.PUSHBACK));
    }
  }

  private static Set<String> measures(Submission submission) {
    if (submission.status() == Status.DRAFT || submission.course().isDeleted()) {
      return Set.of();
    }
    boolean pushedBack =
        submission.course().visits().stream()
            .anyMatch(visit -> visit.exit() == Visit.Exit.PUSHBACK);
    return pushedBack
        ? Set.of(submission.status().key(), PUSHED_BACK)
        : Set.of(submission.status().key());
  }

  private void add(Submission submission, String measure, int amount) {
    sql.insertInto(TALLIES)
        .set(
            new TalliesRecord(
                LocalDate.ofInstant(submission.submittedAt(), ZoneOffset.UTC).toString(),
                submission.form().name(),
                measure,
                amount))
        .onConflict(TALLIES.DAY, TALLIES.FORM, TALLIES.MEASURE)
        .doUpdate()
        .set(TALLIES.AMOUNT, TALLIES.AMOUNT.plus(amount))
        .execute();
  }

  private static org.jooq.Field<Integer> overdue(Instant now) {
    return DSL.count().filterWhere(SUBMISSIONS.DUE_AT.le(now));
  }
}
