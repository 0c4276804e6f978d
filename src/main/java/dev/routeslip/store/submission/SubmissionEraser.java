package dev.routeslip.store.submission;

import static dev.routeslip.store.schema.Tables.ASKED;
import static dev.routeslip.store.schema.Tables.DELIVERIES;
import static dev.routeslip.store.schema.Tables.EXCLUSIONS;
import static dev.routeslip.store.schema.Tables.JOURNAL;
import static dev.routeslip.store.schema.Tables.LIST_VALUES;
import static dev.routeslip.store.schema.Tables.OPEN_OPINIONS;
import static dev.routeslip.store.schema.Tables.REMINDERS;
import static dev.routeslip.store.schema.Tables.REVISIONS;
import static dev.routeslip.store.schema.Tables.SEARCH_BACKLOG;
import static dev.routeslip.store.schema.Tables.SEARCH_TEXTS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.STAYS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.Objects.requireNonNull;

import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.people.Guests;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.Repositories;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.TableField;

/** Removes every row of some submissions, and the files that nothing else holds. */
public final class SubmissionEraser {
  /** The tables that name a submission, each before any that it refers to. */
  private static final List<TableField<?, Long>> OWNERS =
      List.of(
          JOURNAL.SUBMISSION_ID,
          REVISIONS.SUBMISSION_ID,
          SEATS.SUBMISSION_ID,
          ASKED.SUBMISSION_ID,
          EXCLUSIONS.SUBMISSION_ID,
          OPEN_OPINIONS.SUBMISSION_ID,
          REMINDERS.SUBMISSION_ID,
          DELIVERIES.SUBMISSION_ID,
          SEARCH_TEXTS.SUBMISSION_ID,
          SEARCH_BACKLOG.SUBMISSION_ID,
          LIST_VALUES.SUBMISSION_ID,
          SUBMISSIONS.ID);

  private final Repositories repositories;
  private final DSLContext sql;
  private final GlobalStateRow state;
  private final List<Long> ids = new ArrayList<>();
  private final Set<String> guests = new TreeSet<>();

  public SubmissionEraser(Repositories repositories, DSLContext sql, GlobalStateRow state) {
    this.repositories = repositories;
    this.sql = sql;
    this.state = state;
  }

  /** Takes the submission out of every count and sum. Its rows go with {@link #removeRows}. */
  public void add(Submission submission) {
    Submission blank =
        Submission.blank(
            submission.version(), submission.submitter(), null, submission.origin().createdAt());
    repositories
        .counters()
        .record(submission, SeatMapper.of(submission).values(), blank, List.of());
    Stream.concat(
            Stream.of(submission.submitter()),
            submission.workflowState().seats().stream()
                .flatMap(seat -> seat.holders().stream())
                .map(SeatHolder::name))
        .filter(Guests::isGuest)
        .forEach(guests::add);
    repositories.matches().remove(submission.id());
    for (Event event : submission.workflowState().history()) {
      sql.deleteFrom(STAYS)
          .where(
              STAYS.FORM.eq(submission.form().name()),
              STAYS.STAGE.eq(event.stage()),
              STAYS.LEFT_AT.eq(event.at()),
              STAYS.SUBMISSION_ID.eq(submission.id()))
          .execute();
    }
    state.cache().forget(submission.id());
    ids.add(submission.id());
  }

  /** Returns the ids of the submissions. */
  public List<Long> removeRows() {
    if (!ids.isEmpty()) {
      List<String> files = repositories.files().release(ids);
      OWNERS.forEach(
          owner ->
              sql.deleteFrom(requireNonNull(owner.getTable()))
                  .where(owner.in(ids), owner.isNotNull())
                  .execute());
      repositories.idempotency().eraseMentionsOf(ids, files, repositories.keys().secret());
      guests.forEach(this::forgetIfUninvolved);
      repositories.directory().forgetWorkloads();
      repositories.settings().noteErasure();
    }
    return ids;
  }

  /** A guest's address is an answer, so it goes with the last submission that involves them. */
  private void forgetIfUninvolved(String guest) {
    repositories.counters().removeIfZero(guest);
    if (!sql.fetchExists(ASKED, ASKED.HOLDER.eq(guest))
        && !sql.fetchExists(SUBMISSIONS, SUBMISSIONS.SUBMITTER.eq(guest))) {
      repositories.guests().forget(guest);
      repositories.outbox().removeCodesFor(guest);
    }
  }
}
