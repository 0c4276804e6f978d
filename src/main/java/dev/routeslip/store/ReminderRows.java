package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.REMINDERS;

import dev.routeslip.store.sql.Prepared;
import dev.routeslip.store.sql.Session;
import java.time.Instant;
import java.util.List;
import org.jooq.impl.DSL;

/** When those who keep a submission waiting are next to be told so. */
public final class ReminderRows {
  private static final Prepared SET =
      new Prepared(
          sql ->
              sql.insertInto(REMINDERS)
                  .set(Prepared.arguments(REMINDERS))
                  .onConflict(REMINDERS.SUBMISSION_ID, REMINDERS.KIND)
                  .doUpdate()
                  .set(REMINDERS.VISIT, DSL.excluded(REMINDERS.VISIT))
                  .set(REMINDERS.DUE_AT, DSL.excluded(REMINDERS.DUE_AT)));

  private final Session session;

  /** {@code kind} is its mail template. It lapses once the submission has left that visit. */
  public record Reminder(long submission, String kind, int visit, Instant dueAt) {}

  ReminderRows(Session session) {
    this.session = session;
  }

  public void set(Reminder reminder) {
    session.execute(
        SET, reminder.submission(), reminder.kind(), reminder.visit(), reminder.dueAt());
  }

  public List<Reminder> due(Instant now, int limit) {
    return session
        .sql()
        .selectFrom(REMINDERS)
        .where(REMINDERS.DUE_AT.le(now))
        .orderBy(REMINDERS.DUE_AT)
        .limit(limit)
        .fetch(
            row ->
                new Reminder(row.getSubmissionId(), row.getKind(), row.getVisit(), row.getDueAt()));
  }

  /** False if someone else has just taken it. */
  public boolean take(Reminder reminder) {
    return session
            .sql()
            .deleteFrom(REMINDERS)
            .where(
                REMINDERS.SUBMISSION_ID.eq(reminder.submission()),
                REMINDERS.KIND.eq(reminder.kind()),
                REMINDERS.DUE_AT.eq(reminder.dueAt()))
            .execute()
        > 0;
  }
}
