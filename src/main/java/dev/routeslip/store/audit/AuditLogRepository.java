package dev.routeslip.store.audit;

import static dev.routeslip.store.schema.Tables.AUDIT_HEAD;
import static dev.routeslip.store.schema.Tables.AUDIT_LOG;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.journal.AuditEntry;
import dev.routeslip.journal.Keyring;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.schema.tables.records.AuditHeadRecord;
import dev.routeslip.store.schema.tables.records.AuditLogRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.text.LowerCaseEnum;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Stores the audit log, in which each entry is chained to the one before by a hash. */
public final class AuditLogRepository {
  private static final CachedSql ADD = CachedSql.insertInto(AUDIT_LOG, AUDIT_LOG.ID);
  private static final CachedSql HEAD = new CachedSql(sql -> sql.selectFrom(AUDIT_HEAD));
  private static final CachedSql MOVE_HEAD =
      new CachedSql(sql -> sql.update(AUDIT_HEAD).set(CachedSql.arguments(AUDIT_HEAD)));
  private static final String NOT_SEALED = "not sealed yet";
  private static final int BATCH = 500;
  private final SqlTransaction transaction;
  private final Keyring keys;

  public enum Action implements LowerCaseEnum {
    SIGN_IN,
    SIGN_IN_FAILED,
    SIGN_OUT,
    SESSIONS_ENDED,
    REAUTHENTICATION_FAILED,
    PASSWORD_SET,
    LINK_ISSUED,
    INVITED,
    TEMPLATE_CHANGED,
    TOKEN_ISSUED,
    TOKEN_REVOKED,
    PERSON_ADDED,
    PERSON_CHANGED,
    GROUP_ADDED,
    GROUP_CHANGED,
    FORM_PUBLISHED,
    KEY_ROTATED,
    SETTINGS_CHANGED,
    PEOPLE_IMPORTED,
    CAMPAIGN_STARTED,
    CAMPAIGN_ENDED,
    CAMPAIGN_EXCUSED,
    CAMPAIGN_ASKED_AGAIN,
    TABLE_REPLACED,
    TABLE_REMOVED,
    ROW_SAVED,
    ROW_REMOVED,
    MAPPING_SAVED,
    MAPPING_REMOVED,
    IDENTITY_DISCONNECTED,
    IDENTITIES_DISCONNECTED,
    SECOND_FACTOR_ADDED,
    SECOND_FACTOR_REMOVED,
    PASSKEY_ADDED,
    PASSKEY_REMOVED,
    HOLD_PLACED,
    HOLD_LIFTED,
    ERASED,
    PERSON_ERASED,
    IDENTITY_CONNECTED,
    PERSON_EXPORTED,
    DOCUMENTS_IMPORTED,
    SET_STAGE,
    REASSIGN,
    MIGRATE,
    ADD_STAGES,
    EDIT,
    DELETE,
    RESTORE
  }

  /** {@code signature} is null unless the entry was the last of its write. */
  public record AuditRow(long id, AuditEntry entry, String sha256, @Nullable String signature) {}

  /**
   * {@code names} match the actor, the subject or the address. What is empty or null matches every
   * entry.
   */
  public record Filter(
      Set<String> names, String action, @Nullable Instant from, @Nullable Instant before) {
    public static final Filter ALL = new Filter(Set.of(), "", null, null);
  }

  public AuditLogRepository(SqlTransaction transaction, Keyring keys) {
    this.transaction = transaction;
    this.keys = keys;
  }

  /** Signs only the last entry, whose hash covers the others. An import adds thousands at once. */
  public void addAll(List<AuditEntry> entries) {
    if (entries.isEmpty()) {
      return;
    }
    // Going on from a head without its seal would hide that the log was cut short.
    String hash = head().orElse("damaged");
    for (int index = 0; index < entries.size(); index++) {
      AuditEntry entry = entries.get(index);
      hash = entry.hashAfter(hash);
      transaction.store(
          ADD,
          new AuditLogRecord(
              null,
              entry.at(),
              entry.actor(),
              entry.issuedBy(),
              entry.action(),
              entry.subject(),
              entry.detail(),
              entry.address(),
              null,
              hash,
              index == entries.size() - 1 ? signatureOf(hash) : null));
    }
    moveHead(hash);
  }

  /** Chains and signs the entries that are older than the chain. Does nothing once that is done. */
  public void sealEarlierEntries(Instant now) {
    if (!awaitsSealing()) {
      return;
    }
    String hash = "";
    for (List<AuditRow> rows = after(Filter.ALL, Long.MIN_VALUE);
        !rows.isEmpty();
        rows = after(Filter.ALL, rows.get(rows.size() - 1).id())) {
      for (AuditRow row : rows) {
        hash = row.entry().sealed(now).hashAfter(hash);
        transaction
            .sql()
            .update(AUDIT_LOG)
            .set(AUDIT_LOG.SEALED_AT, now)
            .set(AUDIT_LOG.SHA256, hash)
            .set(
                AUDIT_LOG.SIGNATURE,
                row.id() == rows.get(rows.size() - 1).id() ? signatureOf(hash) : null)
            .where(AUDIT_LOG.ID.eq(row.id()))
            .execute();
      }
    }
    moveHead(hash);
  }

  public boolean awaitsSealing() {
    return transaction.sql().fetchExists(AUDIT_HEAD, AUDIT_HEAD.SEAL.eq(NOT_SEALED))
        && !transaction.sql().fetchExists(AUDIT_LOG, AUDIT_LOG.SHA256.isNotNull());
  }

  /** The hash of the last entry; empty if the head does not match its seal. */
  public Optional<String> head() {
    return transaction.fetch(HEAD, row -> SqlTransaction.into(new AuditHeadRecord(), row)).stream()
        .filter(head -> sealOf(head.getSha256()).equals(head.getSeal()))
        .map(AuditHeadRecord::getSha256)
        .findFirst();
  }

  /** The next batch of entries, oldest first. */
  public List<AuditRow> after(Filter filter, long id) {
    return transaction
        .sql()
        .selectFrom(AUDIT_LOG)
        .where(conditionOf(filter), AUDIT_LOG.ID.gt(id))
        .orderBy(AUDIT_LOG.ID)
        .limit(BATCH)
        .fetch(AuditLogRepository::toRow);
  }

  /** Newest first. */
  public ResultPage<AuditRow> find(Filter filter, PageRequest paging) {
    return new ResultPage<>(
        transaction
            .sql()
            .selectFrom(AUDIT_LOG)
            .where(
                conditionOf(filter),
                paging.before() == null ? DSL.noCondition() : AUDIT_LOG.ID.lt(paging.before()))
            .orderBy(AUDIT_LOG.ID.desc())
            .limit(paging.limit())
            .offset(paging.offset())
            .fetch(AuditLogRepository::toRow),
        transaction.sql().fetchCount(AUDIT_LOG, conditionOf(filter)));
  }

  /** The latest entry about this subject with one of these actions. */
  public Optional<AuditEntry> latest(String subject, Action... actions) {
    return transaction
        .sql()
        .selectFrom(AUDIT_LOG)
        .where(
            AUDIT_LOG.SUBJECT.eq(subject),
            QueryBranch.withoutIndex(
                AUDIT_LOG.ACTION.in(Stream.of(actions).map(Action::key).toList())))
        .orderBy(AUDIT_LOG.ID.desc())
        .limit(1)
        .fetchOptional(row -> toRow(row).entry());
  }

  private static Condition conditionOf(Filter filter) {
    Set<String> names = filter.names();
    // The address has no index, so it is compared only with a name that could be one.
    List<String> addresses =
        names.stream()
            .filter(name -> name.matches("[\\d.]{7,}|[\\p{XDigit}.]*(:[\\p{XDigit}.]*){2,}"))
            .toList();
    return DSL.and(
        names.isEmpty()
            ? DSL.noCondition()
            : DSL.or(
                AUDIT_LOG.ACTOR.in(names),
                AUDIT_LOG.SUBJECT.in(names),
                addresses.isEmpty() ? DSL.noCondition() : AUDIT_LOG.ADDRESS.in(addresses)),
        filter.action().isEmpty() ? DSL.noCondition() : AUDIT_LOG.ACTION.eq(filter.action()),
        filter.from() == null ? DSL.noCondition() : AUDIT_LOG.LOGGED_AT.ge(filter.from()),
        filter.before() == null ? DSL.noCondition() : AUDIT_LOG.LOGGED_AT.lt(filter.before()));
  }

  private static AuditRow toRow(AuditLogRecord row) {
    return new AuditRow(
        row.getId(),
        new AuditEntry(
            row.getLoggedAt(),
            row.getActor(),
            row.getIssuedBy(),
            row.getAddress(),
            row.getAction(),
            row.getSubject(),
            row.getDetail(),
            row.getSealedAt()),
        requireNonNullElse(row.getSha256(), ""),
        row.getSignature());
  }

  private void moveHead(String hash) {
    transaction.store(MOVE_HEAD, new AuditHeadRecord(hash, sealOf(hash)));
  }

  private String sealOf(String hash) {
    return keys.secret().hmacOf("audit head", hash);
  }

  private String signatureOf(String hash) {
    return keys.current().sign(new AuditEntry.Signed(hash));
  }
}
