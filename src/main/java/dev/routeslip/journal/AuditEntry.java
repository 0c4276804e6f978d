package dev.routeslip.journal;

import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the audit log. Its JSON is what the chain hashes, so a component must never be
 * renamed or moved.
 *
 * @param actor empty for the command line, and for someone not signed in
 * @param issuedBy who made the actor's token or link, if someone else did
 * @param subject a username, a group, a form, or {@code #} and a submission's id
 * @param sealedAt when an entry that is older than the chain joined it
 */
public record AuditEntry(
    Instant at,
    String actor,
    @Nullable String issuedBy,
    String address,
    String action,
    String subject,
    String detail,
    @Nullable Instant sealedAt) {
  /** The payload of a signature. The hash covers its entry and every entry before. */
  public record Signed(String auditLog) {}

  public String hashAfter(String previous) {
    return Sha256.of(previous + "\n" + Json.write(this));
  }

  public AuditEntry sealed(Instant now) {
    return new AuditEntry(at, actor, issuedBy, address, action, subject, detail, now);
  }
}
