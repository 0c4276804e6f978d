package dev.routeslip.store.outbox;

import static dev.routeslip.store.schema.Tables.DELIVERIES;
import static dev.routeslip.store.sql.CachedSql.argument;

import dev.routeslip.journal.InstallationKey;
import dev.routeslip.people.Guests;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.schema.tables.records.DeliveriesRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.store.submission.AnswerRevision;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RandomTokens;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Stores the transactional outbox: mails and actions that are queued in the transaction of the
 * change that caused them.
 */
public final class OutboxRepository {
  private static final Condition PENDING = DELIVERIES.STATE.eq(DSL.inline(State.PENDING.key()));

  private static final Condition FAILED = DELIVERIES.STATE.eq(DSL.inline(State.FAILED.key()));
  private static final CachedSql ADD = CachedSql.insertInto(DELIVERIES, DELIVERIES.ID);
  private static final CachedSql NEXT_LANE =
      new CachedSql(
          sql ->
              sql.select(DELIVERIES.LANE, DELIVERIES.NEXT_AT, DELIVERIES.ID)
                  .from(DELIVERIES)
                  .where(PENDING, DELIVERIES.LANE.gt(argument(0, DELIVERIES.LANE)))
                  .orderBy(DELIVERIES.LANE, DELIVERIES.NEXT_AT, DELIVERIES.ID)
                  .limit(1));

  private static final CachedSql RECORD_OUTCOME =
      new CachedSql(
          sql ->
              sql.update(DELIVERIES)
                  .set(DELIVERIES.STATE, argument(1, DELIVERIES.STATE))
                  .set(DELIVERIES.LAST_ERROR, argument(2, DELIVERIES.LAST_ERROR))
                  .set(DELIVERIES.NEXT_AT, argument(3, DELIVERIES.NEXT_AT))
                  .set(DELIVERIES.LEASED, false)
                  .where(DELIVERIES.ID.eq(argument(0, DELIVERIES.ID))));
  private static final CachedSql PAYLOAD =
      new CachedSql(
          sql ->
              sql.select(DELIVERIES.ENCRYPTED_PARCEL)
                  .from(DELIVERIES)
                  .where(DELIVERIES.ID.eq(argument(0, DELIVERIES.ID))));
  private static final CachedSql IF_LARGE =
      new CachedSql(
          sql ->
              sql.selectOne()
                  .from(DELIVERIES)
                  .where(
                      DELIVERIES.ID.eq(argument(0, DELIVERIES.ID)),
                      DSL.condition(
                          "octet_length({0}) > " + 4 * AnswerRevision.LARGE,
                          DELIVERIES.ENCRYPTED_PARCEL)));

  private final SqlTransaction transaction;
  private final InstallationKey secret;

  public enum State implements LowerCaseEnum {
    PENDING,
    /** Kept for its recipient's digest. */
    HELD,
    SENT,
    /** Not sent, because it was out of date by the time that it could be sent. */
    DROPPED,
    FAILED
  }

  /**
   * An item's kind and destination.
   *
   * @param lane the receiver's queue. Items in one lane are delivered one at a time, and never hold
   *     up another lane.
   * @param occasion the event or the mail template
   */
  public record Address(
      String kind, String lane, String target, String occasion, @Nullable Long submission) {}

  /** An item's place in a chain of form actions that trigger each other. */
  public record ActionChain(String chain, int depth) {}

  /** An item to add. {@code parcel} is its payload as JSON. */
  public record NewItem(
      Address address,
      String payload,
      @Nullable ActionChain link,
      State state,
      @Nullable String error,
      Instant due) {}

  public record Item(
      long id,
      String messageId,
      Address address,
      @Nullable ActionChain link,
      State state,
      int attempts,
      @Nullable String lastError,
      Instant createdAt,
      Instant nextAt) {}

  public OutboxRepository(SqlTransaction transaction, InstallationKey secret) {
    this.transaction = transaction;
    this.secret = secret;
  }

  /** Encrypts each payload, since it may hold a receiver's credentials. */
  public void add(List<NewItem> items, Instant now) {
    transaction.insertAll(ADD, items.stream().map(item -> row(item, now)).toList());
  }

  private DeliveriesRecord row(NewItem item, Instant now) {
    Address address = item.address();
    ActionChain link = item.link();
    return new DeliveriesRecord(
        null,
        "msg_" + HexFormat.of().formatHex(RandomTokens.bytes(16)),
        address.kind(),
        address.lane(),
        address.target(),
        address.occasion(),
        address.submission(),
        secret.encrypt(item.payload()),
        link == null ? null : link.chain(),
        link == null ? 0 : link.depth(),
        item.state().key(),
        0,
        item.error(),
        now,
        item.due(),
        false);
  }

  public Optional<Item> find(long id) {
    return transaction
        .sql()
        .fetchOptional(DELIVERIES, DELIVERIES.ID.eq(id))
        .map(OutboxRepository::toItem);
  }

  public Optional<String> payloadJson(long id) {
    return transaction.fetch(PAYLOAD, row -> row.getString(1), id).stream()
        .findFirst()
        .flatMap(secret::decrypt);
  }

  /** Whether reading the item's payload needs a heap permit. */
  public boolean isLarge(long id) {
    return !transaction.fetch(IF_LARGE, row -> true, id).isEmpty();
  }

  /**
   * The lanes that have an item due. It takes one index lookup for each lane, however many items
   * wait there.
   */
  public List<String> dueLanes(Instant now) {
    record Head(String lane, long dueAt, long id) {}
    Function<String, List<Head>> after =
        lane ->
            transaction.fetch(
                NEXT_LANE, row -> new Head(row.getString(1), row.getLong(2), row.getLong(3)), lane);
    return Stream.iterate(
            after.apply(""), next -> !next.isEmpty(), last -> after.apply(last.get(0).lane()))
        .flatMap(List::stream)
        .filter(head -> head.dueAt() <= now.toEpochMilli())
        .sorted(Comparator.comparingLong(Head::id))
        .map(Head::lane)
        .toList();
  }

  /**
   * Leases the lane's oldest due items, unless another node holds a lease in this lane. If the
   * leaseholder dies, the items are due again when the lease expires.
   */
  public List<Item> lease(String lane, int most, Instant now, Instant until) {
    if (transaction
        .sql()
        .fetchExists(
            DELIVERIES,
            PENDING,
            DELIVERIES.LANE.eq(lane),
            DELIVERIES.NEXT_AT.gt(now),
            DELIVERIES.LEASED.isTrue())) {
      return List.of();
    }
    List<Long> ids =
        transaction
            .sql()
            .select(DELIVERIES.ID)
            .from(DELIVERIES)
            .where(PENDING, DELIVERIES.LANE.eq(lane), DELIVERIES.NEXT_AT.le(now))
            .orderBy(DELIVERIES.NEXT_AT, DELIVERIES.ID)
            .limit(most)
            .fetch(DELIVERIES.ID);
    if (ids.isEmpty()) {
      return List.of();
    }
    transaction
        .sql()
        .update(DELIVERIES)
        .set(DELIVERIES.NEXT_AT, until)
        .set(DELIVERIES.LEASED, true)
        .set(DELIVERIES.ATTEMPTS, DELIVERIES.ATTEMPTS.plus(1))
        .where(DELIVERIES.ID.in(ids))
        .execute();
    return transaction
        .sql()
        .select(
            DELIVERIES
                .fieldStream()
                .filter(column -> !column.equals(DELIVERIES.ENCRYPTED_PARCEL))
                .toList())
        .from(DELIVERIES)
        .where(DELIVERIES.ID.in(ids))
        .fetchInto(DELIVERIES)
        .stream()
        .map(OutboxRepository::toItem)
        .sorted(Comparator.comparingInt(item -> ids.indexOf(item.id())))
        .toList();
  }

  public void renew(Collection<Long> ids, Instant until) {
    transaction
        .sql()
        .update(DELIVERIES)
        .set(DELIVERIES.NEXT_AT, until)
        .where(DELIVERIES.ID.in(ids), DELIVERIES.LEASED.isTrue())
        .execute();
  }

  public void recordOutcome(long id, State state, @Nullable String error, Instant next) {
    transaction.execute(RECORD_OUTCOME, id, state.key(), error, next);
  }

  /** Makes every item that is waiting for a retry due now. */
  public void retryAllNow(Instant now) {
    retryNow(DSL.noCondition(), now);
  }

  public void retryLaneNow(String lane, Instant now) {
    retryNow(DELIVERIES.LANE.eq(lane), now);
  }

  private void retryNow(Condition which, Instant now) {
    transaction
        .sql()
        .update(DELIVERIES)
        .set(DELIVERIES.NEXT_AT, now)
        .where(
            PENDING,
            which,
            DELIVERIES.NEXT_AT.gt(now),
            DELIVERIES.LEASED.isFalse(),
            DELIVERIES.ATTEMPTS.gt(0))
        .execute();
  }

  public int countInChain(String chain) {
    return transaction.sql().fetchCount(DELIVERIES, DELIVERIES.CHAIN.eq(chain));
  }

  /** The recipient's latest digest or password reset, which are the two rate-limited mails. */
  public Optional<Item> latest(String target, String occasion) {
    return transaction
        .sql()
        .selectFrom(DELIVERIES)
        .where(
            DELIVERIES.OCCASION.in(DSL.inline("digest"), DSL.inline("password_reset")),
            DELIVERIES.TARGET.eq(target),
            DELIVERIES.OCCASION.eq(occasion))
        .orderBy(DELIVERIES.ID.desc())
        .limit(1)
        .fetchOptional(OutboxRepository::toItem);
  }

  /**
   * Whether a delivery to this target about this submission, queued at or after that time, has
   * failed for good.
   */
  public boolean hasFailed(String target, long submission, Instant since) {
    return transaction
        .sql()
        .fetchExists(
            DELIVERIES,
            DELIVERIES.STATE.eq(DSL.inline(State.FAILED.key())),
            DELIVERIES.TARGET.eq(target),
            DELIVERIES.SUBMISSION_ID.eq(submission),
            DELIVERIES.CREATED_AT.ge(since));
  }

  /** The oldest mails that are held for the recipient's digest. */
  public List<Item> heldFor(String target, int most) {
    return transaction
        .sql()
        .selectFrom(DELIVERIES)
        .where(DELIVERIES.TARGET.eq(target), DELIVERIES.STATE.eq(DSL.inline(State.HELD.key())))
        .orderBy(DELIVERIES.ID)
        .limit(most)
        .fetch(OutboxRepository::toItem);
  }

  public int failures() {
    return transaction.sql().fetchCount(DELIVERIES, FAILED);
  }

  public int pending() {
    return transaction.sql().fetchCount(DELIVERIES, PENDING);
  }

  /** Newest first. An empty filter is left out. */
  public ResultPage<Item> list(String state, String kind, PageRequest paging) {
    Condition wanted =
        DSL.and(
            state.isEmpty() ? DSL.noCondition() : DELIVERIES.STATE.eq(state),
            kind.isEmpty() ? DSL.noCondition() : DELIVERIES.KIND.eq(kind));
    return new ResultPage<>(
        transaction
            .sql()
            .selectFrom(DELIVERIES)
            .where(
                wanted,
                paging.before() == null ? DSL.noCondition() : DELIVERIES.ID.lt(paging.before()))
            .orderBy(DELIVERIES.ID.desc())
            .limit(paging.limit())
            .offset(paging.offset())
            .fetch(OutboxRepository::toItem),
        transaction.sql().fetchCount(DELIVERIES, wanted));
  }

  public List<Item> sentToPersonOrGuests(String target, int limit) {
    return transaction
        .sql()
        .selectFrom(DELIVERIES)
        .where(
            DELIVERIES.TARGET.eq(target).or(DELIVERIES.TARGET.startsWith(Guests.PREFIX)),
            DELIVERIES.STATE.eq(State.SENT.key()))
        .orderBy(DELIVERIES.ID.desc())
        .limit(limit)
        .fetch(OutboxRepository::toItem);
  }

  /** Removes the mails to a guest that are about no submission. */
  public void removeCodesFor(String guest) {
    transaction
        .sql()
        .deleteFrom(DELIVERIES)
        .where(DELIVERIES.TARGET.eq(guest), DELIVERIES.SUBMISSION_ID.isNull())
        .execute();
  }

  public void removeFinished(Instant before) {
    transaction
        .sql()
        .deleteFrom(DELIVERIES)
        .where(
            DELIVERIES.STATE.in(State.SENT.key(), State.DROPPED.key(), State.FAILED.key()),
            DELIVERIES.NEXT_AT.lt(before))
        .execute();
  }

  private static Item toItem(DeliveriesRecord row) {
    return new Item(
        row.getId(),
        row.getMessageId(),
        new Address(
            row.getKind(),
            row.getLane(),
            row.getTarget(),
            row.getOccasion(),
            row.getSubmissionId()),
        row.getChain() == null ? null : new ActionChain(row.getChain(), row.getDepth()),
        LowerCaseEnum.find(State.class, row.getState()).orElseThrow(),
        row.getAttempts(),
        row.getLastError(),
        row.getCreatedAt(),
        row.getNextAt());
  }
}
