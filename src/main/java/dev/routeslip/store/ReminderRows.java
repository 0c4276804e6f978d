package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.REMINDERS;

import dev.routeslip.store.schema.tables.records.RemindersRecord;
import java.time.Instant;
import java.util.List;
import org.jooq.DSLContext;

/** When those who keep a submission waiting are next to be told so. */
public final class ReminderRows {
  private final DSLContext sql;

  /** {@code kind} is its mail template. It lapses once the submission has left that visit. */
  public record Reminder(long submission, String kind, int visit, Instant dueAt) {}

  ReminderRows(DSLContext sql) {
    this.sql = sql;
  }

  public void set(Reminder reminder) {
    RemindersRecord row =
        new RemindersRecord(
            reminder.submission(), reminder.kind(), reminder.visit(), reminder.dueAt());
    sql.insertInto(REMINDERS)
        .set(row)
        .onConflict(REMINDERS.SUBMISSION_ID, REMINDERS.KIND)
        .doUpdate()
        .set(row)
        .execute();
  }

  public List<Reminder> due(Instant now, int limit) {
    return sql.selectFrom(REMINDERS)
        .where(REMINDERS.DUE_AT.le(now))
        .orderBy(REMINDERS.DUE_AT)
        .limit(limit)
        .fetch(
            row ->
                new Reminder(row.getSubmissionId(), row.getKind(), row.getVisit(), row.getDueAt()));
  }

  /** False if someone else has just taken it. */
  public boolean take(Reminder reminder) {
    return sql.deleteFrom(REMINDERS)
            .where(
                REMINDERS.SUBMISSION_ID.eq(reminder.submission()),
                REMINDERS.KIND.eq(reminder.kind()),
                REMINDERS.DUE_AT.eq(reminder.dueAt()))
            .execute()
        > 0;
  }
}
