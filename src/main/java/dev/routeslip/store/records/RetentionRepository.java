package dev.routeslip.store.records;

import static dev.routeslip.store.schema.Tables.HOLDS;
import static dev.routeslip.store.schema.Tables.RETENTION_NOTICES;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;

import dev.routeslip.form.stage.Status;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.schema.tables.records.RetentionNoticesRecord;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * Finds the submissions that are due for erasure, and stores what administrators were told of them.
 */
public record RetentionRepository(DSLContext sql) {
  private static final Condition DRAFT = SUBMISSIONS.STATUS.eq(Status.DRAFT.key());
  private static final Condition NOT_HELD =
      DSL.notExists(DSL.selectOne().from(HOLDS).where(HOLDS.SUBMISSION_ID.eq(SUBMISSIONS.ID)));

  /**
   * Administrators were told at {@code toldAt} of the submissions that ended by {@code covered}.
   * {@code coveredEarlier} is the same for the notice before.
   */
  public record Notice(String keepFor, Instant toldAt, Instant covered, Instant coveredEarlier) {}

  /** Counts those not on hold that ended after the first time and by the second. */
  public int countEnded(String form, Instant after, Instant by) {
    return ended(form, after, by).mapToInt(which -> sql.fetchCount(SUBMISSIONS, which)).sum();
  }

  public List<Long> endedBy(String form, Instant by, int most) {
    return ended(form, Instant.EPOCH, by)
        .flatMap(
            which ->
                sql
                    .select(SUBMISSIONS.ID)
                    .from(SUBMISSIONS)
                    .where(which)
                    .limit(most)
                    .fetch(SUBMISSIONS.ID)
                    .stream())
        .toList();
  }

  public List<Long> draftsUntouchedSince(Instant since, int most) {
    return sql.select(SUBMISSIONS.ID)
        .from(SUBMISSIONS)
        .where(DRAFT, SUBMISSIONS.UPDATED_AT.le(since), NOT_HELD)
        .limit(most)
        .fetch(SUBMISSIONS.ID);
  }

  /** What the person submitted for themselves, what others filed for them, and their drafts. */
  public List<Long> ownedBy(String username) {
    return sql
        .select(SUBMISSIONS.ID)
        .from(SUBMISSIONS)
        .where(
            SUBMISSIONS.SUBMITTER.eq(username),
            QueryBranch.withoutIndex(SUBMISSIONS.SUBJECT.isNull().or(DRAFT)))
        .union(
            DSL.select(SUBMISSIONS.ID)
                .from(SUBMISSIONS)
                .where(SUBMISSIONS.SUBJECT.eq(username), SUBMISSIONS.SUBJECT.isNotNull()))
        .fetch(SUBMISSIONS.ID)
        .stream()
        .sorted()
        .toList();
  }

  public Optional<Notice> notice(String form) {
    return sql.fetchOptional(RETENTION_NOTICES, RETENTION_NOTICES.FORM.eq(form))
        .map(
            row ->
                new Notice(
                    row.getKeepFor(),
                    row.getToldAt(),
                    row.getCoveredAt(),
                    row.getEarlierCoveredAt()));
  }

  public void put(String form, Notice notice) {
    forgetNotice(form);
    sql.executeInsert(
        new RetentionNoticesRecord(
            form, notice.keepFor(), notice.toldAt(), notice.covered(), notice.coveredEarlier()));
  }

  /** Nothing more of the form is erased until administrators have been told again. */
  public void forgetNotice(String form) {
    sql.deleteFrom(RETENTION_NOTICES).where(RETENTION_NOTICES.FORM.eq(form)).execute();
  }

  /**
   * One condition for each index. A submission that was deleted under way counts as ended when it
   * was deleted.
   */
  private static Stream<Condition> ended(String form, Instant after, Instant by) {
    return Stream.of(
        DSL.and(
            SUBMISSIONS.FORM.eq(form),
            SUBMISSIONS.ENDED_AT.isNotNull(),
            SUBMISSIONS.ENDED_AT.gt(after),
            SUBMISSIONS.ENDED_AT.le(by),
            NOT_HELD),
        DSL.and(
            DSL.condition("deleted"),
            NOT_HELD,
            QueryBranch.withoutIndex(
                DSL.and(
                    SUBMISSIONS.FORM.eq(form),
                    DSL.not(DRAFT),
                    SUBMISSIONS.ENDED_AT.isNull(),
                    SUBMISSIONS.UPDATED_AT.gt(after),
                    SUBMISSIONS.UPDATED_AT.le(by)))));
  }

  /**
   * Counts the ended submissions whose end time an earlier release did not store, and that have not
   * changed since this time.
   */
  public int countEndedUnread(String form, Instant by) {
    return sql.fetchCount(
        SUBMISSIONS,
        SUBMISSIONS.FORM.eq(form),
        QueryBranch.withoutIndex(
            DSL.and(
                SUBMISSIONS.ENDED_AT.isNull(),
                SUBMISSIONS.DELETED.isFalse(),
                SUBMISSIONS.UPDATED_AT.le(by),
                SUBMISSIONS.STATUS.in(
                    Stream.of(Status.values())
                        .filter(Status::hasEnded)
                        .map(Status::key)
                        .toList()))),
        NOT_HELD);
  }
}
