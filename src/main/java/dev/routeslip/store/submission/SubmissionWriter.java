package dev.routeslip.store.submission;

import static dev.routeslip.store.schema.Tables.ASKED;
import static dev.routeslip.store.schema.Tables.ATTACHMENT_USES;
import static dev.routeslip.store.schema.Tables.EXCLUSIONS;
import static dev.routeslip.store.schema.Tables.JOURNAL;
import static dev.routeslip.store.schema.Tables.OPEN_OPINIONS;
import static dev.routeslip.store.schema.Tables.REVISIONS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static dev.routeslip.store.schema.Tables.TURNS;
import static dev.routeslip.store.sql.CachedSql.argument;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.ViewerRules;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.JournalChain;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.JournalHead;
import dev.routeslip.journal.Jws;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.list.SearchIndex;
import dev.routeslip.store.schema.tables.records.AskedRecord;
import dev.routeslip.store.schema.tables.records.AttachmentUsesRecord;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.store.schema.tables.records.SubmissionsRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.TextNormalizer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Stores the engine's result for a submission: its journal entries, its revisions and its
 * current-state rows.
 */
public final class SubmissionWriter {
  private static final CachedSql ADD = CachedSql.insertInto(SUBMISSIONS);
  private static final CachedSql CHANGE =
      new CachedSql(
          sql ->
              sql.update(SUBMISSIONS)
                  .set(
                      CachedSql.arguments(
                          SUBMISSIONS,
                          SUBMISSIONS.ID,
                          SUBMISSIONS.FORM,
                          SUBMISSIONS.SUBMITTER,
                          SUBMISSIONS.EXTERNAL_REF,
                          SUBMISSIONS.CREATED_AT))
                  .where(SUBMISSIONS.ID.eq(argument(0, SUBMISSIONS.ID))));
  private static final CachedSql ADD_ENTRY = CachedSql.insertInto(JOURNAL);
  private static final CachedSql ADD_REVISION = CachedSql.insertInto(REVISIONS);
  private static final CachedSql ADD_ASKED = CachedSql.insertInto(ASKED);
  private static final CachedSql ADD_EXCLUSION = CachedSql.insertInto(EXCLUSIONS);
  private static final CachedSql REMOVE_EXCLUSIONS =
      new CachedSql(
          sql ->
              sql.deleteFrom(EXCLUSIONS)
                  .where(EXCLUSIONS.SUBMISSION_ID.eq(argument(0, EXCLUSIONS.SUBMISSION_ID))));
  private static final CachedSql ADD_SEAT = CachedSql.insertInto(SEATS);
  private static final CachedSql REMOVE_SEAT =
      new CachedSql(
          sql ->
              sql.deleteFrom(SEATS)
                  .where(
                      SEATS.SUBMISSION_ID.eq(argument(0, SEATS.SUBMISSION_ID)),
                      SEATS.NUMBER.eq(argument(1, SEATS.NUMBER))));

  private final Repositories repositories;
  private final SqlTransaction transaction;
  private final GlobalStateRow state;
  private @Nullable JsonNode original;

  /**
   * The authentication to record in new entries, the time of the write, and a last step for each
   * entry before it is signed.
   */
  public record Signing(
      Authentication authentication, Instant now, UnaryOperator<JournalEntry> finishing) {}

  public SubmissionWriter(
      Repositories repositories, SqlTransaction transaction, GlobalStateRow state) {
    this.repositories = repositories;
    this.transaction = transaction;
    this.state = state;
  }

  /**
   * {@code original} is the document that the submission is imported from; null if it is made here.
   */
  public StoredSubmission insert(Submission created, Signing signing, @Nullable JsonNode original) {
    this.original = original;
    long id = state.nextSubmission();
    Submission blank =
        Submission.blank(
                created.version(),
                created.submitter(),
                created.origin().externalRef(),
                signing.now())
            .storedAs(id);
    return write(
        new StoredSubmission(
            blank, new JournalChain(id, List.of()), new AnswerRevision(""), null, true),
        created.storedAs(id),
        signing,
        true);
  }

  public StoredSubmission update(StoredSubmission stored, Submission after, Signing signing) {
    transaction.requireScope(WriteScope.ofSubmission(after.id()));
    Submission before = stored.submission();
    return after.workflowState().since(before.workflowState()).isEmpty()
            && before.status() != Status.DRAFT
        ? stored
        : write(stored, after, signing, false);
  }

  public void saveUnparsedInput(Submission draft, ObjectNode unread) {
    transaction
        .sql()
        .update(REVISIONS)
        .set(REVISIONS.BODY, AnswerRevision.ofDraft(draft.answers(), unread).body())
        .where(REVISIONS.SUBMISSION_ID.eq(draft.id()), REVISIONS.REVISION.eq(0))
        .execute();
  }

  private StoredSubmission write(
      StoredSubmission stored, Submission after, Signing signing, boolean isNew) {
    Submission before = stored.submission();
    List<Event> events = after.workflowState().since(before.workflowState());
    boolean draft = before.status() == Status.DRAFT;
    boolean revised =
        after.workflowState().revision() != before.workflowState().revision()
            || (draft && after.workflowState().isDeleted() == before.workflowState().isDeleted());
    AnswerRevision revision =
        revised
            ? revisionOf(after, after.workflowState().revision(), after.answers())
            : stored.revision();
    Map<Integer, AnswerRevision> revisions =
        new HashMap<>(Map.of(before.workflowState().revision(), stored.revision()));
    for (Answers answers : after.unstoredRevisions()) {
      int number = before.workflowState().revision() + revisions.size();
      revisions.put(number, revisionOf(after, number, answers));
    }
    revisions.put(after.workflowState().revision(), revision);
    JournalChain chain = stored.chain();
    for (Event event : events) {
      chain =
          chain.followedBy(
              new Jws(
                  repositories
                      .keys()
                      .current()
                      .sign(
                          signing
                              .finishing()
                              .apply(
                                  JournalEntryMapper.of(
                                      event,
                                      after,
                                      requireNonNull(revisions.get(event.result().revision())),
                                      chain.head(),
                                      signing.authentication())))));
    }
    JournalHead head = JournalHead.of(chain);
    SubmissionsRecord row = SubmissionMapper.of(after, head);
    row.setId(after.id());
    row.setTitle(sortableTitle(after));
    row.setHeadSeal(head.hmacWith(repositories.keys().secret()));
    row.setCreatedAt(after.origin().createdAt());
    row.setUpdatedAt(signing.now());
    row.setEndedAt(after.endedAt().orElse(null));
    transaction.store(isNew ? ADD : CHANGE, row);
    for (Event event : events) {
      transaction.execute(
          ADD_ENTRY, after.id(), event.seq(), chain.entries().get(event.seq() - 1).compact());
    }
    if (revised) {
      if (draft && !isNew) {
        removeDraft(after.id());
      }
      int number = before.workflowState().revision();
      for (Answers answers : after.unstoredRevisions()) {
        number++;
        writeRevision(after.id(), number, answers, requireNonNull(revisions.get(number)));
      }
      writeRevision(after.id(), after.workflowState().revision(), after.answers(), revision);
    }
    if (revised
        || !before.workflowState().reference().equals(after.workflowState().reference())
        || events.stream().anyMatch(event -> event.act().said().comment() != null)) {
      SearchIndex.put(transaction, after, repositories.directory());
    }
    writeSeats(before, after);
    writeExclusions(before, after);
    writeOpenOpinions(before, after);
    List<String> listed =
        revised && after.status() != Status.DRAFT
            ? repositories
                .forms()
                .latest(after.form().name())
                .orElse(after.version())
                .form()
                .listing()
                .listFields()
            : List.of();
    if (!listed.isEmpty()) {
      repositories.listIndex().put(after, listed, draft);
    }
    if (revised ? !draft || after.isLive() : before.isLive() != after.isLive()) {
      repositories
          .matches()
          .update(
              after,
              () ->
                  repositories.forms().latest(after.form().name()).orElse(after.version()).form());
    }
    repositories.statistics().recordStay(before, after, signing.now());
    return new StoredSubmission(after, chain, revision, head, true);
  }

  /**
   * The salt is an HMAC and not random, so that a decision has the same hash when it comes again
   * with its passkey's signature.
   */
  private AnswerRevision revisionOf(Submission submission, int number, Answers answers) {
    return AnswerRevision.of(
        answers,
        repositories.keys().secret().hmacOf("salt", submission.id() + " " + number),
        number == 1 ? original : null);
  }

  private void removeDraft(long id) {
    transaction
        .sql()
        .deleteFrom(REVISIONS)
        .where(REVISIONS.SUBMISSION_ID.eq(id), REVISIONS.REVISION.eq(0))
        .execute();
    transaction
        .sql()
        .deleteFrom(ATTACHMENT_USES)
        .where(ATTACHMENT_USES.SUBMISSION_ID.eq(id))
        .execute();
  }

  private void writeRevision(long id, int number, Answers answers, AnswerRevision revision) {
    transaction.execute(ADD_REVISION, id, number, revision.body());
    answers
        .values()
        .forEach(
            (field, value) ->
                new Answers(Map.of(field, value))
                    .attachments()
                    .forEach(
                        file ->
                            transaction
                                .sql()
                                .insertInto(ATTACHMENT_USES)
                                .set(new AttachmentUsesRecord(file.id(), id, field))
                                .onConflictDoNothing()
                                .execute()));
  }

  private void writeSeats(Submission before, Submission after) {
    Map<Integer, SeatsRecord> stored = SeatMapper.of(before);
    Map<Integer, SeatsRecord> wanted = SeatMapper.of(after);
    stored.forEach(
        (number, row) -> {
          if (!row.equals(wanted.get(number))) {
            transaction.execute(REMOVE_SEAT, after.id(), number);
          }
        });
    transaction.insertAll(
        ADD_SEAT,
        wanted.values().stream().filter(row -> !row.equals(stored.get(row.getNumber()))).toList());
    transaction.insertAll(
        ADD_ASKED,
        after.workflowState().askedOrConsulted().stream()
            .filter(holder -> !before.workflowState().askedOrConsulted().contains(holder))
            .map(holder -> new AskedRecord(after.id(), SeatMapper.key(holder)))
            .toList());
    after.workflowState().seats().stream()
        .skip(before.workflowState().seats().size())
        .filter(seat -> SeatMapper.wasPickedInTurn(after, seat))
        .forEach(seat -> recordRoundRobinTurn(seat.holders().get(0).name()));
    repositories.counters().record(before, stored.values(), after, wanted.values());
    repositories.directory().forgetWorkloads();
  }

  private void writeExclusions(Submission before, Submission after) {
    Set<String> wanted = SeatMapper.excluded(after);
    if (!wanted.equals(SeatMapper.excluded(before))) {
      transaction.execute(REMOVE_EXCLUSIONS, after.id());
      wanted.forEach(username -> transaction.execute(ADD_EXCLUSION, username, after.id()));
    }
  }

  private void writeOpenOpinions(Submission before, Submission after) {
    Set<String> stored = before.workflowState().openOpinions();
    Set<String> wanted = after.workflowState().openOpinions();
    stored.stream()
        .filter(username -> !wanted.contains(username))
        .forEach(
            username ->
                transaction
                    .sql()
                    .deleteFrom(OPEN_OPINIONS)
                    .where(
                        OPEN_OPINIONS.USERNAME.eq(username),
                        OPEN_OPINIONS.SUBMISSION_ID.eq(after.id()))
                    .execute());
    wanted.stream()
        .filter(username -> !stored.contains(username))
        .forEach(
            username ->
                transaction.sql().insertInto(OPEN_OPINIONS).values(username, after.id()).execute());
  }

  private void recordRoundRobinTurn(String username) {
    long turn =
        transaction
                .sql()
                .select(DSL.max(TURNS.TURN))
                .from(TURNS)
                .fetchOptional(0, Long.class)
                .orElse(0L)
            + 1;
    transaction
        .sql()
        .insertInto(TURNS)
        .values(username, turn)
        .onConflict(TURNS.USERNAME)
        .doUpdate()
        .set(TURNS.TURN, turn)
        .execute();
  }

  private static String sortableTitle(Submission submission) {
    String title =
        Optional.ofNullable(submission.form().listing().titleField())
            .flatMap(
                ViewerRules.withoutViewerDependent(submission.form().fields(), submission.answers())
                    ::get)
            .map(value -> value.toJson().asText())
            .orElseGet(() -> submission.form().label().in("en"));
    return TextNormalizer.foldedForSearch(title.substring(0, Math.min(title.length(), 100)));
  }
}
