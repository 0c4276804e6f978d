package dev.routeslip.store.records;

import static dev.routeslip.store.schema.Tables.TOMBSTONES;

import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.Tombstone;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.DSLContext;

/** Stores the signed tombstones of erased submissions. */
public record TombstoneRepository(DSLContext sql, Keyring keys) {
  public void add(Tombstone tombstone) {
    sql.insertInto(TOMBSTONES)
        .values(tombstone.erased(), keys.current().sign(tombstone))
        .onConflictDoNothing()
        .execute();
  }

  /** Empty too if the row is not this submission's, or is not signed. */
  public Optional<Tombstone> find(long id) {
    return among(List.of(id)).getOrDefault(id, Optional.empty());
  }

  /** The ids that have a row, each with its tombstone if that is valid. */
  public Map<Long, Optional<Tombstone>> among(List<Long> ids) {
    return sql.selectFrom(TOMBSTONES)
        .where(TOMBSTONES.SUBMISSION_ID.in(ids))
        .fetchMap(
            TOMBSTONES.SUBMISSION_ID,
            row ->
                new Jws(row.getEntry())
                    .verified(Tombstone.class, keys.publicKeys())
                    .filter(tombstone -> tombstone.erased() == row.getSubmissionId()));
  }
}
