package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.ASKED;
import static dev.routeslip.store.schema.Tables.JOURNAL;
import static dev.routeslip.store.schema.Tables.REVISIONS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Holder;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Jws;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.schema.tables.records.SubmissionsRecord;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jooq.DSLContext;

/** Rebuilds submissions by replaying their journals. */
public final class SubmissionLoader {
  private final DSLContext sql;
  private final FormVersions forms;

  SubmissionLoader(DSLContext sql, FormVersions forms) {
    this.sql = sql;
    this.forms = forms;
  }

  public Optional<StoredSubmission> load(long id) {
    return load(List.of(id)).stream().findFirst();
  }

  /** In the order of the ids, in three statements however many there are. */
  public List<StoredSubmission> load(List<Long> ids) {
    if (ids.isEmpty()) {
      return List.of();
    }
    Map<Long, SubmissionsRecord> rows =
        sql.selectFrom(SUBMISSIONS).where(SUBMISSIONS.ID.in(ids)).fetchMap(SUBMISSIONS.ID);
    Map<Long, String> bodies =
        sql.select(REVISIONS.SUBMISSION_ID, REVISIONS.BODY)
            .from(SUBMISSIONS)
            .join(REVISIONS)
            .on(
                REVISIONS.SUBMISSION_ID.eq(SUBMISSIONS.ID),
                REVISIONS.REVISION.eq(SUBMISSIONS.REVISION))
            .where(SUBMISSIONS.ID.in(ids))
            .fetchMap(REVISIONS.SUBMISSION_ID, REVISIONS.BODY);
    Map<Long, List<Jws>> journals =
        sql.selectFrom(JOURNAL)
            .where(JOURNAL.SUBMISSION_ID.in(ids))
            .orderBy(JOURNAL.SUBMISSION_ID, JOURNAL.SEQ)
            .fetchGroups(JOURNAL.SUBMISSION_ID, row -> new Jws(row.getEntry()));
    return ids.stream()
        .filter(rows::containsKey)
        .map(
            id ->
                rebuild(
                    requireNonNull(rows.get(id)),
                    new Revision(bodies.getOrDefault(id, "{}")),
                    new Chain(id, journals.getOrDefault(id, List.of()))))
        .toList();
  }

  /** Every revision that was signed, by its number. */
  public Map<Integer, Revision> revisions(long id) {
    return sql.selectFrom(REVISIONS)
        .where(REVISIONS.SUBMISSION_ID.eq(id), REVISIONS.REVISION.gt(0))
        .orderBy(REVISIONS.REVISION)
        .fetchMap(REVISIONS.REVISION, row -> new Revision(row.getBody()));
  }

  /** Whether the rows that queues and lists read say what the journal does. */
  public boolean seatsAgree(Submission submission) {
    Map<Integer, SeatsRecord> expected = SeatRows.of(submission);
    Map<Integer, SeatsRecord> stored =
        sql.selectFrom(SEATS).where(SEATS.SUBMISSION_ID.eq(submission.id())).fetchMap(SEATS.NUMBER);
    Set<Holder> asked =
        sql.selectFrom(ASKED)
            .where(ASKED.SUBMISSION_ID.eq(submission.id()))
            .collect(mapping(row -> new Holder(row.getName(), row.getIsGroup()), toSet()));
    return asked.equals(submission.course().asked())
        && expected.keySet().equals(stored.keySet())
        && expected.entrySet().stream()
            .allMatch(
                seat ->
                    SubmissionRows.agree(
                        requireNonNull(stored.get(seat.getKey())), seat.getValue()));
  }

  private StoredSubmission rebuild(SubmissionsRecord row, Revision revision, Chain chain) {
    boolean draft = chain.entries().isEmpty() && row.getStatus().equals(Status.DRAFT.key());
    // A draft is not yet submitted under any version, so it follows the newest.
    FormVersion version =
        draft ? forms.latest(row.getForm()).orElseThrow() : forms.byId(row.getFormVersionId());
    Submission.Origin origin =
        new Submission.Origin(
            row.getId(), row.getSubmitter(), row.getExternalRef(), row.getCreatedAt());
    Answers answers = version.form().fields().restore(revision.data());
    Submission submission =
        new Submission(
            origin, version, answers, draft ? Course.draft(row.getDeleted()) : replay(chain));
    if (submission.stageNamed(submission.course().visit().stage()).isEmpty()) {
      submission = new Submission(origin, version, answers, Course.unreadable());
    }
    return new StoredSubmission(
        submission,
        chain,
        revision,
        draft || SubmissionRows.agree(row, SubmissionRows.of(submission, chain)));
  }

  private static Course replay(Chain chain) {
    try {
      Course course = Course.replay(chain.payloads().stream().map(Entries::toEvent).toList());
      return course.status() == Status.DRAFT ? Course.unreadable() : course;
    } catch (RuntimeException damaged) {
      // Altered entries can fail in any way. Verifying names the fault; lists must still open.
      return Course.unreadable();
    }
  }
}
