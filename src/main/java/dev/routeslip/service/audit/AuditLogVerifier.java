package dev.routeslip.service.audit;

import dev.routeslip.journal.AuditEntry;
import dev.routeslip.journal.Jws;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.Message;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Verifies the audit log's chain and signatures, and the legal holds against the log. */
public final class AuditLogVerifier {
  private static final int MOST_FAULTS = 100;
  private final Repositories repositories;
  private final List<Message> faults = new ArrayList<>();
  private final Map<String, Instant> holds = new TreeMap<>();
  private String hash = "";
  private long entries;
  private long sealed;
  private @Nullable Instant sealedAt;
  private long firstUnsigned;

  /**
   * {@code sealed} counts the entries that are older than the chain, and joined it at {@code
   * sealedAt}.
   */
  public record Result(
      long entries, long sealed, @Nullable Instant sealedAt, String head, List<Message> faults) {}

  private AuditLogVerifier(Repositories repositories) {
    this.repositories = repositories;
  }

  /** Reads the log and its head in one snapshot, since a running server adds to them. */
  public static Result verify(Transactions transactions) {
    return transactions.database().read(repositories -> new AuditLogVerifier(repositories).run());
  }

  private Result run() {
    AuditLogRepository log = repositories.auditLog();
    for (List<AuditLogRepository.AuditRow> rows =
            log.after(AuditLogRepository.Filter.ALL, Long.MIN_VALUE);
        !rows.isEmpty();
        rows = log.after(AuditLogRepository.Filter.ALL, rows.get(rows.size() - 1).id())) {
      rows.forEach(this::check);
    }
    if (firstUnsigned != 0) {
      add("fault.audit.signature", firstUnsigned);
    }
    if (!log.head().equals(Optional.of(hash))) {
      add("fault.audit.head", entries);
    }
    checkHolds();
    return new Result(entries, sealed, sealedAt, hash, faults);
  }

  private void check(AuditLogRepository.AuditRow row) {
    AuditEntry entry = row.entry();
    if (!entry.hashAfter(hash).equals(row.sha256())) {
      add("fault.audit.chain", row.id());
    } else if (row.signature() != null
        && !new Jws(row.signature())
            .verified(AuditEntry.Signed.class, repositories.keys().publicKeys())
            .equals(Optional.of(new AuditEntry.Signed(row.sha256())))) {
      add("fault.audit.signature", row.id());
    }
    firstUnsigned = row.signature() != null ? 0 : firstUnsigned != 0 ? firstUnsigned : row.id();
    hash = row.sha256();
    entries++;
    if (entry.sealedAt() != null) {
      sealed++;
      sealedAt = entry.sealedAt();
    }
    if (entry.action().equals(AuditLogRepository.Action.HOLD_PLACED.key())) {
      holds.put(entry.subject(), entry.at());
    } else if (entry.action().equals(AuditLogRepository.Action.HOLD_LIFTED.key())) {
      holds.remove(entry.subject());
    }
  }

  private void checkHolds() {
    for (long id : repositories.holds().ids()) {
      Instant placed = holds.remove("#" + id);
      if (repositories.holds().find(id).filter(hold -> hold.at().equals(placed)).isEmpty()) {
        add("fault.hold", "#" + id);
      }
    }
    holds.keySet().forEach(subject -> add("fault.hold", subject));
  }

  private void add(String key, Object which) {
    if (faults.size() < MOST_FAULTS) {
      faults.add(Message.of(key, which.toString()));
    }
  }
}
