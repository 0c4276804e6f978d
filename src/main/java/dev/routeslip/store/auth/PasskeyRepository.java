package dev.routeslip.store.auth;

import static dev.routeslip.store.schema.Tables.PASSKEYS;

import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.PasskeyAssertion;
import dev.routeslip.journal.PasskeyEnrolment;
import dev.routeslip.journal.WebAuthn;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** Stores passkeys. A row whose enrolment the installation did not sign is treated as absent. */
public record PasskeyRepository(DSLContext sql, Keyring keys) {
  /** {@code signed} is the enrolment as a JWS. */
  public record Passkey(
      long id,
      String label,
      PasskeyEnrolment enrolment,
      String signed,
      long signatureCount,
      @Nullable Instant usedAt) {}

  /** Returns false if the credential is known already. */
  public boolean add(PasskeyEnrolment enrolment, String label, long signatureCount) {
    return sql.insertInto(PASSKEYS)
            .set(PASSKEYS.CREDENTIAL_ID, enrolment.credentialId())
            .set(PASSKEYS.USERNAME, enrolment.username())
            .set(PASSKEYS.LABEL, label)
            .set(PASSKEYS.ENROLMENT, keys.current().sign(enrolment))
            .set(PASSKEYS.SIGNATURE_COUNT, signatureCount)
            .onConflictDoNothing()
            .execute()
        > 0;
  }

  public boolean any() {
    return sql.fetchExists(PASSKEYS);
  }

  public List<Passkey> of(String username) {
    return where(PASSKEYS.USERNAME.eq(username));
  }

  public List<String> credentialIdsOf(String username) {
    return of(username).stream().map(passkey -> passkey.enrolment().credentialId()).toList();
  }

  public Optional<Passkey> find(String credentialId) {
    return where(PASSKEYS.CREDENTIAL_ID.eq(credentialId)).stream().findFirst();
  }

  /** Checks the assertion, and if it holds, records the use. */
  public boolean use(Passkey passkey, String challenge, PasskeyAssertion assertion, Instant now) {
    Optional<Long> count =
        WebAuthn.check(passkey.enrolment(), passkey.signatureCount(), challenge, assertion);
    count.ifPresent(
        risen ->
            sql.update(PASSKEYS)
                .set(PASSKEYS.SIGNATURE_COUNT, risen)
                .set(PASSKEYS.USED_AT, now)
                .where(PASSKEYS.ID.eq(passkey.id()))
                .execute());
    return count.isPresent();
  }

  public void remove(long id) {
    sql.deleteFrom(PASSKEYS).where(PASSKEYS.ID.eq(id)).execute();
  }

  private List<Passkey> where(Condition which) {
    return sql.selectFrom(PASSKEYS).where(which).orderBy(PASSKEYS.ID).fetch().stream()
        .flatMap(
            row ->
                new Jws(row.getEnrolment())
                        .verified(PasskeyEnrolment.class, keys.publicKeys())
                        .filter(
                            key ->
                                key.username().equals(row.getUsername())
                                    && key.credentialId().equals(row.getCredentialId()))
                        .map(
                            key ->
                                new Passkey(
                                    row.getId(),
                                    row.getLabel(),
                                    key,
                                    row.getEnrolment(),
                                    row.getSignatureCount(),
                                    row.getUsedAt()))
                        .stream())
        .toList();
  }
}
