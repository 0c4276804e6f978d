package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.DELIVERIES;

import dev.routeslip.journal.Secret;
import dev.routeslip.store.schema.tables.records.DeliveriesRecord;
import dev.routeslip.text.Keyed;
import dev.routeslip.text.Secrets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** What is to be sent or done because of a decision, written in the same transaction. */
public final class Outbox {
  private static final Condition PENDING = DELIVERIES.STATE.eq(DSL.inline(State.PENDING.key()));

  private final DSLContext sql;
  private final Secret secret;

  public enum State implements Keyed {
    PENDING,
    /** Kept for its recipient's digest. */
    HELD,
    SENT,
    /** No longer true by the time that it could be sent. */
    DROPPED,
    FAILED
  }

  /**
   * What it is, and where it goes.
   *
   * @param lane the receiver. Those in one lane go one at a time, and never hold up another lane.
   * @param occasion the event or the mail template
   */
  public record Address(
      String kind, String lane, String target, String occasion, @Nullable Long submission) {}

  /** Its place among the actions that one act set off, in turn. */
  public record Link(String chain, int depth) {}

  public record Item(
      long id,
      String messageId,
      Address address,
      @Nullable Link link,
      State state,
      int attempts,
      @Nullable String lastError,
      Instant createdAt,
      Instant nextAt) {}

  Outbox(DSLContext sql, Secret secret) {
    this.sql = sql;
    this.secret = secret;
  }

  /** The parcel is encrypted, since it may hold a receiver's credentials. */
  public long add(
      Address address, String parcel, @Nullable Link link, State state, Instant now, Instant due) {
    return sql.insertInto(DELIVERIES)
        .set(DELIVERIES.MESSAGE_ID, "msg_" + Secrets.token().substring(0, 32))
        .set(DELIVERIES.KIND, address.kind())
        .set(DELIVERIES.LANE, address.lane())
        .set(DELIVERIES.TARGET, address.target())
        .set(DELIVERIES.OCCASION, address.occasion())
        .set(DELIVERIES.SUBMISSION_ID, address.submission())
        .set(DELIVERIES.ENCRYPTED_PARCEL, secret.encrypt(parcel))
        .set(DELIVERIES.CHAIN, link == null ? null : link.chain())
        .set(DELIVERIES.DEPTH, link == null ? 0 : link.depth())
        .set(DELIVERIES.STATE, state.key())
        .set(DELIVERIES.ATTEMPTS, 0)
        .set(DELIVERIES.CREATED_AT, now)
        .set(DELIVERIES.NEXT_AT, due)
        .returningResult(DELIVERIES.ID)
        .fetchSingle()
        .value1();
  }

  public Optional<Item> find(long id) {
    return sql.fetchOptional(DELIVERIES, DELIVERIES.ID.eq(id)).map(Outbox::toItem);
  }

  public Optional<String> parcel(long id) {
    return sql.fetchOptionalValue(
            sql.select(DELIVERIES.ENCRYPTED_PARCEL).from(DELIVERIES).where(DELIVERIES.ID.eq(id)))
        .flatMap(secret::decrypt);
  }

  public List<String> dueLanes(Instant now) {
    return sql.selectDistinct(DELIVERIES.LANE)
        .from(DELIVERIES)
        .where(due(now))
        .fetch(DELIVERIES.LANE);
  }

  /**
   * Takes the lane's oldest that is due. If its taker dies, it is due again when the lease ends.
   */
  public Optional<Item> lease(String lane, Instant now, Instant until) {
    return sql.update(DELIVERIES)
        .set(DELIVERIES.LEASE_ENDS_AT, until)
        .set(DELIVERIES.ATTEMPTS, DELIVERIES.ATTEMPTS.plus(1))
        .where(
            DELIVERIES.ID.eq(
                DSL.select(DSL.min(DELIVERIES.ID))
                    .from(DELIVERIES)
                    .where(due(now), DELIVERIES.LANE.eq(lane))))
        .returning()
        .fetchOptional()
        .map(Outbox::toItem);
  }

  public void settle(long id, State state, @Nullable String error, Instant next) {
    sql.update(DELIVERIES)
        .set(DELIVERIES.STATE, state.key())
        .set(DELIVERIES.LAST_ERROR, error)
        .set(DELIVERIES.NEXT_AT, next)
        .setNull(DELIVERIES.LEASE_ENDS_AT)
        .where(DELIVERIES.ID.eq(id))
        .execute();
  }

  /** Makes due whatever has been tried, or was being tried, and is still to be delivered. */
  public void hurry(Instant now) {
    sql.update(DELIVERIES)
        .set(DELIVERIES.NEXT_AT, now)
        .setNull(DELIVERIES.LEASE_ENDS_AT)
        .where(PENDING, DELIVERIES.ATTEMPTS.gt(0))
        .execute();
  }

  public int countInChain(String chain) {
    return sql.fetchCount(DELIVERIES, DELIVERIES.CHAIN.eq(chain));
  }

  public Optional<Item> latest(String target, String occasion) {
    return sql.selectFrom(DELIVERIES)
        .where(DELIVERIES.TARGET.eq(target), DELIVERIES.OCCASION.eq(occasion))
        .orderBy(DELIVERIES.ID.desc())
        .limit(1)
        .fetchOptional(Outbox::toItem);
  }

  public List<Item> heldFor(String target) {
    return sql.selectFrom(DELIVERIES)
        .where(DELIVERIES.TARGET.eq(target), DELIVERIES.STATE.eq(State.HELD.key()))
        .orderBy(DELIVERIES.ID)
        .fetch(Outbox::toItem);
  }

  public int failures() {
    return sql.fetchCount(DELIVERIES, DELIVERIES.STATE.eq(State.FAILED.key()));
  }

  /** Newest first. An empty filter is left out. */
  public Slice<Item> list(String state, String kind, Paging paging) {
    Condition wanted =
        DSL.and(
            state.isEmpty() ? DSL.noCondition() : DELIVERIES.STATE.eq(state),
            kind.isEmpty() ? DSL.noCondition() : DELIVERIES.KIND.eq(kind));
    return new Slice<>(
        sql.selectFrom(DELIVERIES)
            .where(
                wanted,
                paging.before() == null ? DSL.noCondition() : DELIVERIES.ID.lt(paging.before()))
            .orderBy(DELIVERIES.ID.desc())
            .limit(paging.limit())
            .offset(paging.offset())
            .fetch(Outbox::toItem),
        sql.fetchCount(DELIVERIES, wanted));
  }

  public List<Item> sentTo(String target, int limit) {
    return sql.selectFrom(DELIVERIES)
        .where(DELIVERIES.TARGET.eq(target), DELIVERIES.STATE.eq(State.SENT.key()))
        .orderBy(DELIVERIES.ID.desc())
        .limit(limit)
        .fetch(Outbox::toItem);
  }

  public void removeFinished(Instant before) {
    sql.deleteFrom(DELIVERIES)
        .where(
            DELIVERIES.STATE.in(State.SENT.key(), State.DROPPED.key(), State.FAILED.key()),
            DELIVERIES.NEXT_AT.lt(before))
        .execute();
  }

  private static Condition due(Instant now) {
    return PENDING
        .and(DELIVERIES.NEXT_AT.le(now))
        .and(DELIVERIES.LEASE_ENDS_AT.isNull().or(DELIVERIES.LEASE_ENDS_AT.le(now)));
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
        row.getChain() == null ? null : new Link(row.getChain(), row.getDepth()),
        Keyed.find(State.class, row.getState()).orElseThrow(),
        row.getAttempts(),
        row.getLastError(),
        row.getCreatedAt(),
        row.getNextAt());
  }
}
