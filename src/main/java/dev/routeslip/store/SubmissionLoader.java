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
import dev.routeslip.engine.state.Visit;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.Answers;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Entry;
import dev.routeslip.journal.Head;
import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Secret;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.schema.tables.records.SubmissionsRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** Rebuilds submissions by replaying their journals. */
public final class SubmissionLoader {
  private final DSLContext sql;
  private final FormVersions forms;

  private final Secret secret;

  SubmissionLoader(DSLContext sql, FormVersions forms, Secret secret) {
    this.secret = secret;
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

  /** The last id given out, by every trace that there is of one. */
  public long highestId() {
    return Stream.of(
            sql.select(DSL.max(SUBMISSIONS.ID)).from(SUBMISSIONS),
            sql.select(DSL.max(JOURNAL.SUBMISSION_ID)).from(JOURNAL),
            sql.select(DSL.field("seq", Long.class))
                .from("sqlite_sequence")
                .where("name = 'submissions'"))
        .mapToLong(query -> query.fetchOptional(0, Long.class).orElse(0L))
        .max()
        .orElseThrow();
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
    Head head = new Head(row.getId(), row.getHeadSeq(), row.getHeadSha256());
    boolean sealed = head.sealedWith(secret).equals(row.getHeadSeal());
    boolean draft = sealed && head.seq() == 0 && chain.entries().isEmpty();
    // A draft is not yet submitted under any version, so it follows the newest.
    FormVersion version =
        (draft ? forms.latest(row.getForm()) : Optional.<FormVersion>empty())
            .orElseGet(() -> forms.byId(row.getFormVersionId()));
    List<Entry> entries = chain.payloads();
    Answers answers = version.form().fields().restore(revision.data());
    Submission read =
        new Submission(
            origin(row, false),
            version,
            answers,
            draft ? Course.draft(row.getDeleted()) : Entries.replay(entries));
    Course course = fitsItsForm(read) ? read.course() : Course.unreadable();
    Optional<Entry> last = entries.stream().reduce((earlier, later) -> later);
    boolean rowAgrees =
        draft
            ? row.getStatus().equals(Status.DRAFT.key())
            : last.filter(entry -> names(entry, read)).isPresent()
                && SubmissionRows.agree(
                    row,
                    SubmissionRows.of(
                        new Submission(read.origin(), version, answers, course), chain));
    // The seal vouches for the last entry and each entry for the one before, so no signature needs
    // checking here.
    boolean intact =
        sealed
            && rowAgrees
            && (draft
                || (chain.isLinkedBy(entries)
                    && last.filter(
                            entry ->
                                entry.dataSha256().equals(revision.sha256())
                                    && entry.formSha256().equals(version.sha256()))
                        .isPresent()));
    return new StoredSubmission(
        new Submission(origin(row, !intact), version, answers, course),
        chain,
        revision,
        sealed ? head : null,
        rowAgrees);
  }

  private static Submission.Origin origin(SubmissionsRecord row, boolean altered) {
    return new Submission.Origin(
        row.getId(), row.getSubmitter(), row.getExternalRef(), row.getCreatedAt(), altered);
  }

  private static boolean fitsItsForm(Submission submission) {
    Visit visit = submission.course().visit();
    return submission
        .stageNamed(visit.stage())
        .filter(
            stage ->
                stage.isReviewed()
                    ? stage.review().tracks().stream()
                        .map(Track::name)
                        .toList()
                        .containsAll(visit.needed().keySet())
                    : !visit.isStaffed())
        .isPresent();
  }

  private static boolean names(Entry entry, Submission submission) {
    return entry.submitter().equals(submission.submitter())
        && Objects.equals(entry.externalRef(), submission.origin().externalRef())
        && entry.form().equals(submission.form().name())
        && entry.formVersion() == submission.version().number();
  }
}
