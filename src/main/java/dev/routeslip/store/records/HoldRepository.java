package dev.routeslip.store.records;

import static dev.routeslip.store.schema.Tables.HOLDS;

import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.LegalHold;
import dev.routeslip.store.audit.AuditLogRepository;
import java.util.List;
import java.util.Optional;
import org.jooq.DSLContext;

/**
 * Stores legal holds. The audit log records each too, so that removing a row neither lifts a hold
 * nor goes unnoticed.
 */
public record HoldRepository(DSLContext sql, Keyring keys, AuditLogRepository auditLog) {
  public void put(LegalHold hold) {
    remove(hold.held());
    sql.insertInto(HOLDS).values(hold.held(), keys.current().sign(hold)).execute();
  }

  public void remove(long id) {
    sql.deleteFrom(HOLDS).where(HOLDS.SUBMISSION_ID.eq(id)).execute();
  }

  /** Empty too if the row is not this submission's, or is not signed. */
  public Optional<LegalHold> find(long id) {
    return sql.fetchOptional(HOLDS, HOLDS.SUBMISSION_ID.eq(id))
        .flatMap(row -> new Jws(row.getEntry()).verified(LegalHold.class, keys.publicKeys()))
        .filter(hold -> hold.held() == id);
  }

  /** True if either the table or the audit log says so. */
  public boolean isHeld(long id) {
    return sql.fetchExists(HOLDS, HOLDS.SUBMISSION_ID.eq(id))
        || auditLog
            .latest(
                "#" + id,
                AuditLogRepository.Action.HOLD_PLACED,
                AuditLogRepository.Action.HOLD_LIFTED)
            .filter(entry -> entry.action().equals(AuditLogRepository.Action.HOLD_PLACED.key()))
            .isPresent();
  }

  public List<Long> ids() {
    return sql.select(HOLDS.SUBMISSION_ID)
        .from(HOLDS)
        .orderBy(HOLDS.SUBMISSION_ID)
        .fetch(HOLDS.SUBMISSION_ID);
  }
}
