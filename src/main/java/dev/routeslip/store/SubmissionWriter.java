package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.ATTACHMENT_USES;
import static dev.routeslip.store.schema.Tables.REVISIONS;
import static dev.routeslip.store.schema.Tables.SEATS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Head;
import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.store.schema.tables.records.AskedRecord;
import dev.routeslip.store.schema.tables.records.AttachmentUsesRecord;
import dev.routeslip.store.schema.tables.records.JournalRecord;
import dev.routeslip.store.schema.tables.records.RevisionsRecord;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import dev.routeslip.text.Typing;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.DSLContext;

/**
 * Stores what the engine made of a submission: its entries, its data and its current-state rows.
 */
public final class SubmissionWriter {
  private final DSLContext sql;
  private final StoredDirectory directory;
  private final Keyring keys;

  /** Who vouches for new entries, and when. */
  public record Signing(Authentication authentication, Instant now) {}

  SubmissionWriter(DSLContext sql, StoredDirectory directory, Keyring keys) {
    this.keys = keys;
    this.sql = sql;
    this.directory = directory;
  }

  public StoredSubmission insert(Submission created, Signing signing) {
    Submission blank =
        Submission.blank(
            created.version(), created.submitter(), created.origin().externalRef(), signing.now());
    long id =
        sql.insertInto(SUBMISSIONS)
            .set(SubmissionRows.of(blank, new Chain(0, List.of())))
            .set(SUBMISSIONS.TITLE, "")
            .set(SUBMISSIONS.HEAD_SEAL, "")
            .set(SUBMISSIONS.CREATED_AT, signing.now())
            .set(SUBMISSIONS.UPDATED_AT, signing.now())
            .returningResult(SUBMISSIONS.ID)
            .fetchSingle()
            .value1();
    return update(
        new StoredSubmission(
            blank.storedAs(id), new Chain(id, List.of()), new Revision(""), null, true),
        created.storedAs(id),
        signing);
  }

  public StoredSubmission update(StoredSubmission stored, Submission after, Signing signing) {
    Submission before = stored.submission();
    List<Event> events = after.course().since(before.course());
    boolean draft = before.status() == Status.DRAFT;
    if (events.isEmpty() && !draft) {
      return stored;
    }
    boolean revised =
        after.course().revision() != before.course().revision()
            || (draft && after.course().isDeleted() == before.course().isDeleted());
    Revision revision = revised ? writeRevision(after, draft) : stored.revision();
    Chain chain = stored.chain();
    for (Event event : events) {
      Jws entry =
          new Jws(
              keys.current()
                  .sign(
                      Entries.of(event, after, revision, chain.head(), signing.authentication())));
      sql.executeInsert(new JournalRecord(after.id(), event.seq(), entry.compact()));
      Optional.ofNullable(event.act().said().comment())
          .ifPresent(comment -> new SearchTexts(sql).addComment(after.id(), comment));
      chain = chain.followedBy(entry);
    }
    sql.update(SUBMISSIONS)
        .set(SubmissionRows.of(after, chain))
        .set(SUBMISSIONS.TITLE, sortableTitle(after))
        .set(SUBMISSIONS.HEAD_SEAL, Head.of(chain).sealedWith(keys.secret()))
        .set(SUBMISSIONS.UPDATED_AT, signing.now())
        .where(SUBMISSIONS.ID.eq(after.id()))
        .execute();
    writeSeats(before, after);
    new Figures(sql).record(before, after, signing.now());
    after.course().asked().stream()
        .filter(holder -> !before.course().asked().contains(holder))
        .forEach(
            holder ->
                sql.executeInsert(new AskedRecord(holder.group(), holder.name(), after.id())));
    return new StoredSubmission(after, chain, revision, Head.of(chain), true);
  }

  public void keepUnread(Submission draft, ObjectNode unread) {
    sql.update(REVISIONS)
        .set(REVISIONS.BODY, Revision.ofDraft(draft.answers(), unread).body())
        .where(REVISIONS.SUBMISSION_ID.eq(draft.id()), REVISIONS.REVISION.eq(0))
        .execute();
  }

  private Revision writeRevision(Submission submission, boolean wasDraft) {
    long id = submission.id();
    if (wasDraft) {
      sql.deleteFrom(REVISIONS)
          .where(REVISIONS.SUBMISSION_ID.eq(id), REVISIONS.REVISION.eq(0))
          .execute();
      sql.deleteFrom(ATTACHMENT_USES).where(ATTACHMENT_USES.SUBMISSION_ID.eq(id)).execute();
    }
    Revision revision = Revision.of(submission.answers());
    sql.executeInsert(new RevisionsRecord(id, submission.course().revision(), revision.body()));
    for (String field : submission.answers().values().keySet()) {
      submission
          .answers()
          .only(field::equals)
          .attachments()
          .forEach(
              file ->
                  sql.insertInto(ATTACHMENT_USES)
                      .set(new AttachmentUsesRecord(file.id(), id, field))
                      .onConflictDoNothing()
                      .execute());
    }
    new SearchTexts(sql).replaceAnswers(submission, directory);
    return revision;
  }

  private void writeSeats(Submission before, Submission after) {
    Map<Integer, SeatsRecord> stored = SeatRows.of(before);
    SeatRows.of(after)
        .forEach(
            (number, row) -> {
              if (!stored.containsKey(number)) {
                sql.insertInto(SEATS)
                    .set(row)
                    .set(
                        SEATS.PICKED_IN_TURN,
                        SeatRows.pickedInTurn(after, after.course().seat(number)))
                    .execute();
              } else if (!row.equals(stored.get(number))) {
                sql.update(SEATS)
                    .set(row)
                    .where(SEATS.SUBMISSION_ID.eq(after.id()), SEATS.NUMBER.eq(number))
                    .execute();
              }
            });
    directory.forgetWorkloads();
  }

  private static String sortableTitle(Submission submission) {
    String title =
        Optional.ofNullable(submission.form().listing().titleField())
            .flatMap(submission.answers()::get)
            .map(value -> value.toJson().asText())
            .orElseGet(() -> submission.form().label().in("en"));
    return Typing.folded(title.substring(0, Math.min(title.length(), 100)));
  }
}
