package dev.routeslip.store.submission;

import static dev.routeslip.store.schema.Tables.ASKED;
import static dev.routeslip.store.schema.Tables.EXCLUSIONS;
import static dev.routeslip.store.schema.Tables.JOURNAL;
import static dev.routeslip.store.schema.Tables.REVISIONS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static dev.routeslip.store.schema.Tables.TOMBSTONES;
import static dev.routeslip.store.sql.CachedSql.argument;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.Answers;
import dev.routeslip.journal.InstallationKey;
import dev.routeslip.journal.JournalChain;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.JournalHead;
import dev.routeslip.journal.Jws;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.design.FormVersionRepository;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.schema.tables.records.SubmissionsRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Rebuilds submissions by replaying their journals. */
public final class SubmissionLoader {
  private static final int MOST_AT_ONCE = 32;
  private static final int LONG_JOURNAL = 100;
  private static final int LARGE_JOURNAL = 131_072;
  private static final int MANY_CELLS = 5_000;
  private static final int SMALL_REVISION = 4_096;
  private static final int LARGEST_CACHED = 16_384;
  private static final CachedSql LOAD_SMALL = loading(1, true);
  private static final CachedSql LOAD_ANY = loading(1, false);
  private static final Map<Integer, CachedSql> LOADS = new ConcurrentHashMap<>();
  private static final CachedSql REVISIONS_OF =
      new CachedSql(
          sql ->
              sql.select(REVISIONS.REVISION, DSL.when(isAtMost(SMALL_REVISION), REVISIONS.BODY))
                  .from(REVISIONS)
                  .where(
                      REVISIONS.SUBMISSION_ID.eq(argument(0, REVISIONS.SUBMISSION_ID)),
                      REVISIONS.REVISION.gt(0))
                  .orderBy(REVISIONS.REVISION));
  private static final CachedSql SMALL_REVISION_AT = revisionAt(isAtMost(AnswerRevision.LARGE));
  private static final CachedSql ANY_REVISION_AT = revisionAt(DSL.trueCondition());
  private static final CachedSql SEATS_OF =
      new CachedSql(
          sql ->
              sql.selectFrom(SEATS)
                  .where(SEATS.SUBMISSION_ID.eq(argument(0, SEATS.SUBMISSION_ID))));
  private static final CachedSql EXCLUSIONS_OF =
      new CachedSql(
          sql ->
              sql.select(EXCLUSIONS.USERNAME)
                  .from(EXCLUSIONS)
                  .where(EXCLUSIONS.SUBMISSION_ID.eq(argument(0, EXCLUSIONS.SUBMISSION_ID))));
  private static final CachedSql ASKED_OF =
      new CachedSql(
          sql ->
              sql.select(ASKED.HOLDER)
                  .from(ASKED)
                  .where(ASKED.SUBMISSION_ID.eq(argument(0, ASKED.SUBMISSION_ID))));

  private final SqlTransaction transaction;
  private final GlobalStateRow state;
  private final FormVersionRepository forms;
  private final InstallationKey secret;
  private final LoadBudget budget;

  /** {@code large} says that the revision or the journal may have been left out for its size. */
  record Rows(SubmissionsRecord row, String revision, String journal, boolean large) {
    boolean isSameAs(Rows other) {
      return journal.equals(other.journal)
          && revision.equals(other.revision)
          && SqlTransaction.valuesOf(row).equals(SqlTransaction.valuesOf(other.row));
    }
  }

  public record Rebuilt(Rows from, StoredSubmission submission) {}

  public SubmissionLoader(
      SqlTransaction transaction,
      GlobalStateRow state,
      FormVersionRepository forms,
      InstallationKey secret,
      LoadBudget budget) {
    this.budget = budget;
    this.transaction = transaction;
    this.state = state;
    this.forms = forms;
    this.secret = secret;
  }

  public Optional<StoredSubmission> load(long id) {
    return transaction.fetch(LOAD_SMALL, SubmissionLoader::rows, id).stream()
        .findFirst()
        .map(this::complete);
  }

  /**
   * Passes each submission to the reader in the order of the ids, until the reader returns false. A
   * page of a list takes one statement, but large submissions are loaded singly, so that only one
   * is in memory at a time.
   */
  public void each(List<Long> ids, Predicate<StoredSubmission> reader) {
    for (int first = 0; first < ids.size(); first += MOST_AT_ONCE) {
      List<Long> some = ids.subList(first, Math.min(ids.size(), first + MOST_AT_ONCE));
      Map<Long, Rows> found = new HashMap<>();
      transaction
          .fetch(
              LOADS.computeIfAbsent(some.size(), count -> loading(count, true)),
              SubmissionLoader::rows,
              some.toArray())
          .forEach(rows -> found.put(rows.row().getId(), rows));
      for (long id : some) {
        Rows rows = found.get(id);
        if (rows != null) {
          budget.spend(rows.revision().length());
          if (!reader.test(complete(rows))) {
            return;
          }
        }
      }
    }
  }

  /** The id that the next submission of this write transaction gets. */
  public long nextId() {
    return state.lastSubmission() + 1;
  }

  /**
   * The highest id ever allocated, according to the submissions, the journal, the tombstones and
   * the id counter.
   */
  public long highestId() {
    return Stream.of(SUBMISSIONS.ID, JOURNAL.SUBMISSION_ID, TOMBSTONES.SUBMISSION_ID)
        .mapToLong(
            id ->
                transaction
                    .sql()
                    .select(DSL.max(id))
                    .from(id.getTable())
                    .fetchOptional(0, Long.class)
                    .orElse(0L))
        .reduce(state.lastSubmission(), Math::max);
  }

  /**
   * Passes every signed revision to the reader, with its number. Large revisions are loaded one at
   * a time.
   */
  public void eachRevision(long id, BiConsumer<Integer, AnswerRevision> reader) {
    transaction
        .fetch(
            REVISIONS_OF,
            row -> Map.entry(row.getInt(1), Optional.ofNullable(row.getString(2))),
            id)
        .forEach(
            found ->
                found
                    .getValue()
                    .map(AnswerRevision::new)
                    .or(() -> revision(id, found.getKey()))
                    .ifPresent(revision -> reader.accept(found.getKey(), revision)));
  }

  public List<Integer> revisionNumbers(long id) {
    return transaction.fetch(REVISIONS_OF, row -> row.getInt(1), id);
  }

  public Optional<AnswerRevision> revision(long id, int number) {
    return transaction
        .fetch(SMALL_REVISION_AT, row -> Optional.ofNullable(row.getString(1)), id, number)
        .stream()
        .findFirst()
        .map(
            small ->
                small.orElseGet(
                    () -> {
                      budget.requirePermit();
                      return transaction
                          .fetch(ANY_REVISION_AT, row -> row.getString(1), id, number)
                          .get(0);
                    }))
        .map(AnswerRevision::new);
  }

  /**
   * Whether the {@code seats}, {@code asked} and {@code exclusions} rows, which queues and lists
   * read, agree with the journal.
   */
  public boolean seatsAgree(Submission submission) {
    return Set.copyOf(
                transaction.fetch(
                    ASKED_OF, row -> SeatMapper.holder(row.getString(1)), submission.id()))
            .equals(submission.workflowState().askedOrConsulted())
        && (!SeatMapper.mayExclude(submission.form())
            || Set.copyOf(
                    transaction.fetch(EXCLUSIONS_OF, row -> row.getString(1), submission.id()))
                .equals(SeatMapper.excluded(submission)))
        && Set.copyOf(
                transaction.fetch(
                    SEATS_OF, row -> SqlTransaction.into(new SeatsRecord(), row), submission.id()))
            .equals(Set.copyOf(SeatMapper.of(submission).values()));
  }

  private static Condition isAtMost(int bytes) {
    return DSL.condition("octet_length({0}) <= " + bytes, REVISIONS.BODY);
  }

  /** Selects a revision's body, or null if the body does not meet the condition. */
  private static CachedSql revisionAt(Condition wanted) {
    return new CachedSql(
        sql ->
            sql.select(DSL.when(wanted, REVISIONS.BODY))
                .from(REVISIONS)
                .where(
                    REVISIONS.SUBMISSION_ID.eq(argument(0, REVISIONS.SUBMISSION_ID)),
                    REVISIONS.REVISION.eq(argument(1, REVISIONS.REVISION))));
  }

  /**
   * Rebuilds a submission. A large submission needs a heap permit, and is then loaded again in
   * full.
   */
  private StoredSubmission complete(Rows rows) {
    if (rows.large()) {
      budget.requirePermit();
      return rebuild(
          transaction.fetch(LOAD_ANY, SubmissionLoader::rows, rows.row().getId()).get(0));
    }
    StoredSubmission stored = rebuild(rows);
    if (stored.submission().form().fields().cellsIn(stored.submission().answers()) > MANY_CELLS) {
      budget.requirePermit();
    }
    return stored;
  }

  private static CachedSql loading(int count, boolean onlySmall) {
    return new CachedSql(
        sql ->
            sql.select(SUBMISSIONS.fields())
                .select(
                    DSL.field(
                        DSL.select(REVISIONS.BODY)
                            .from(REVISIONS)
                            .where(
                                REVISIONS.SUBMISSION_ID.eq(SUBMISSIONS.ID),
                                REVISIONS.REVISION.eq(SUBMISSIONS.REVISION),
                                onlySmall ? isAtMost(AnswerRevision.LARGE) : DSL.noCondition())),
                    DSL.field(
                        DSL.select(
                                DSL.field(
                                    "string_agg({0}, ' ' order by {1})",
                                    JOURNAL.ENTRY, JOURNAL.SEQ))
                            .from(JOURNAL)
                            .where(
                                JOURNAL.SUBMISSION_ID.eq(SUBMISSIONS.ID),
                                onlySmall
                                    ? SUBMISSIONS.HEAD_SEQ.lt(DSL.inline(LONG_JOURNAL))
                                    : DSL.noCondition())
                            .having(
                                onlySmall
                                    ? DSL.condition(
                                        "sum(octet_length({0})) <= " + LARGE_JOURNAL, JOURNAL.ENTRY)
                                    : DSL.noCondition())))
                .from(SUBMISSIONS)
                .where(
                    SUBMISSIONS.ID.in(
                        IntStream.range(0, count)
                            .mapToObj(place -> argument(place, SUBMISSIONS.ID))
                            .toList())));
  }

  private static Rows rows(ResultSet result) throws SQLException {
    SubmissionsRecord row = SqlTransaction.into(new SubmissionsRecord(), result);
    String revision = result.getString(row.size() + 1);
    String journal = result.getString(row.size() + 2);
    return new Rows(
        row,
        requireNonNullElse(revision, "{}"),
        requireNonNullElse(journal, ""),
        revision == null
            || row.getHeadSeq() >= LONG_JOURNAL
            || (journal == null && !row.getStatus().equals(Status.DRAFT.key())));
  }

  /**
   * Reuses the cached submission only if its rows are identical, so that the cache cannot hide an
   * alteration.
   */
  private StoredSubmission rebuild(Rows rows) {
    long id = rows.row().getId();
    return state
        .cache()
        .submission(id)
        .filter(earlier -> earlier.from().isSameAs(rows))
        .map(Rebuilt::submission)
        .orElseGet(
            () -> {
              StoredSubmission stored = replay(rows);
              // Drafts are not cached: a draft follows its form's newest version, which can change
              // while these rows do not.
              if (!rows.journal().isEmpty()
                  && rows.journal().length() + rows.revision().length() <= LARGEST_CACHED) {
                state.cache().keep(id, new Rebuilt(rows, stored));
              }
              return stored;
            });
  }

  private StoredSubmission replay(Rows rows) {
    SubmissionsRecord row = rows.row();
    AnswerRevision revision = new AnswerRevision(rows.revision());
    JournalChain chain =
        new JournalChain(
            row.getId(),
            rows.journal().isEmpty()
                ? List.of()
                : Arrays.stream(rows.journal().split(" ", -1)).map(Jws::new).toList());
    JournalHead head = new JournalHead(row.getId(), row.getHeadSeq(), row.getHeadSha256());
    boolean sealed = head.hmacWith(secret).equals(row.getHeadSeal());
    boolean draft = sealed && head.seq() == 0 && chain.entries().isEmpty();
    // A draft is not yet submitted under any version, so it follows the newest version.
    FormVersion version =
        (draft ? forms.latest(row.getForm()) : Optional.<FormVersion>empty())
            .orElseGet(() -> forms.byId(row.getFormVersionId()));
    List<JournalEntry> entries = chain.payloads();
    JournalHead chainHead = JournalHead.of(chain);
    Answers answers = revision.restore(version.form().fields());
    Submission read =
        new Submission(
            origin(row, false),
            version,
            answers,
            draft ? WorkflowState.draft(row.getDeleted()) : JournalEntryMapper.replay(entries));
    WorkflowState workflowState =
        fitsItsForm(read) ? read.workflowState() : WorkflowState.unreadable();
    Optional<JournalEntry> last = entries.stream().reduce((earlier, later) -> later);
    boolean rowAgrees =
        draft
            ? row.getStatus().equals(Status.DRAFT.key())
            : last.filter(entry -> describes(entry, read)).isPresent()
                && SubmissionMapper.agree(
                    row,
                    SubmissionMapper.of(
                        new Submission(read.origin(), version, answers, workflowState), chainHead));
    // The seal covers the last entry's hash, and each entry covers the hash of the previous entry,
    // so no signature needs checking here.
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
        new Submission(origin(row, !intact), version, answers, workflowState),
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
    StageVisit visit = submission.workflowState().visit();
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

  private static boolean describes(JournalEntry entry, Submission submission) {
    return entry.submitter().equals(submission.submitter())
        && Objects.equals(entry.externalRef(), submission.origin().externalRef())
        && entry.form().equals(submission.form().name())
        && entry.formVersion() == submission.version().number();
  }
}
