package dev.routeslip.service.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.Base64Url;
import dev.routeslip.journal.PasskeyAssertion;
import dev.routeslip.journal.PasskeyEnrolment;
import dev.routeslip.journal.WebAuthn;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.RateCountRepository;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.store.auth.PasskeyRepository;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds and removes passkeys, and signs people in with them. */
public record PasskeyService(Transactions transactions, SessionIssuer sessions) {
  public static final int MOST_PASSKEYS = 20;
  private static final int MAX_LABEL = 100;
  private static final int MAX_CREDENTIAL_ID = 1_364;
  private static final Duration TIME_ALLOWED = Duration.ofMinutes(30);

  public record PasskeyView(
      long id,
      String label,
      String credentialId,
      String fingerprint,
      Instant addedAt,
      @Nullable Instant usedAt) {}

  /**
   * A challenge that carries its own expiry and HMAC, so that showing a sign-in page stores
   * nothing.
   *
   * @param username who may add a passkey with it; empty for a sign-in
   */
  public String challenge(String username) {
    String body = transactions.now().plus(TIME_ALLOWED).toEpochMilli() + " " + RandomTokens.token();
    return Base64Url.encode(body + " " + hmacOf(username, body));
  }

  /** The id under which a device files the person's passkey. It must not reveal who they are. */
  public String userHandle(String username) {
    return transactions.secret().hmacOf("passkey user", username);
  }

  /** Whether anyone has a passkey. Until then, the sign-in page does not offer one. */
  public boolean anyAdded() {
    return transactions.database().read(repositories -> repositories.passkeys().any());
  }

  public List<PasskeyView> list(Caller caller) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories().passkeys().of(caller.username()).stream()
                .map(
                    key ->
                        new PasskeyView(
                            key.id(),
                            key.label(),
                            key.enrolment().credentialId(),
                            key.enrolment().fingerprint(),
                            key.enrolment().at(),
                            key.usedAt()))
                .toList());
  }

  /** {@code posted} is as {@link WebAuthn#register} takes it. */
  public void add(Caller caller, String origin, String label, String posted) {
    caller.requireRecentSignIn();
    if (label.length() > MAX_LABEL) {
      throw RefusedException.invalid("label", "value.maxLength", MAX_LABEL, label.length());
    }
    String challenge = WebAuthn.challengeIn(posted.substring(posted.lastIndexOf('.') + 1));
    transactions.update(
        caller,
        tx -> {
          PasskeyRepository passkeys = tx.repositories().passkeys();
          if (passkeys.of(caller.username()).size() >= MOST_PASSKEYS) {
            throw RefusedException.conflict("passkey.tooMany", MOST_PASSKEYS);
          }
          WebAuthn.Registered made =
              WebAuthn.register(origin, challenge, posted)
                  .filter(
                      registered ->
                          registered.credentialId().length() <= MAX_CREDENTIAL_ID
                              && spend(tx, caller.username(), challenge))
                  .orElseThrow(() -> RefusedException.conflict("passkey.notAdded"));
          PasskeyEnrolment enrolment =
              new PasskeyEnrolment(
                  caller.username(),
                  made.credentialId(),
                  made.publicKey(),
                  origin,
                  tx.now(),
                  caller.authentication());
          if (!passkeys.add(enrolment, label, made.signatureCount())) {
            throw RefusedException.conflict("passkey.notAdded");
          }
          tx.audit(
              AuditLogRepository.Action.PASSKEY_ADDED, caller.username(), enrolment.fingerprint());
          new NoticeMails(tx)
              .accountChanged(NoticeMails.Notice.PASSKEYS_CHANGED, caller.username());
        });
  }

  public void remove(Caller caller, long id) {
    caller.requireRecentSignIn();
    transactions.update(
        caller,
        tx ->
            tx.repositories().passkeys().of(caller.username()).stream()
                .filter(passkey -> passkey.id() == id)
                .forEach(passkey -> remove(tx, passkey)));
  }

  /**
   * A passkey is two factors by itself, since its device verifies the user.
   *
   * @param pending the sign-in for which the passkey is the second factor; null if it is the only
   *     step
   */
  public SignInResult.SignedIn signIn(
      String origin, String posted, @Nullable String pending, Client client) {
    PasskeyAssertion assertion =
        PasskeyAssertion.parse(posted).orElseThrow(PasskeyService::refused);
    String challenge = WebAuthn.challengeIn(assertion.clientDataJson());
    PasskeyRepository.Passkey known =
        transactions
            .database()
            .read(repositories -> repositories.passkeys().find(assertion.credentialId()))
            .filter(
                passkey ->
                    PasskeyEnrolment.hostOf(passkey.enrolment().origin())
                        .equals(PasskeyEnrolment.hostOf(origin)))
            .orElseThrow(PasskeyService::refused);
    String username = known.enrolment().username();
    return transactions
        .write(
            Caller.systemFor(client),
            tx -> {
              Repositories repositories = tx.repositories();
              CredentialRepository.Credential first =
                  pending == null ? null : TwoFactorService.find(tx, pending);
              if (!repositories.directory().canBeAsked(username)
                  || (first != null && !username.equals(first.username()))
                  || !spend(tx, "", challenge)
                  || repositories
                      .passkeys()
                      .find(assertion.credentialId())
                      .filter(
                          passkey ->
                              repositories.passkeys().use(passkey, challenge, assertion, tx.now()))
                      .isEmpty()) {
                tx.audit(AuditLogRepository.Action.SIGN_IN_FAILED, username, "passkey");
                return Optional.<SignInResult.SignedIn>empty();
              } else if (repositories.signIns().hasIdentity(username)
                  && repositories.credentials().passwordHash(username).isEmpty()) {
                // A passkey would let the person in after their provider has disabled them.
                throw RefusedException.forbidden("passkey.useProvider");
              }
              Optional.ofNullable(pending).ifPresent(repositories.credentials()::revoke);
              return Optional.of(
                  new SignInResult.SignedIn(
                      sessions.open(
                          tx, username, new Authentication(Authentication.Method.PASSKEY, null)),
                      List.of()));
            })
        .orElseThrow(PasskeyService::refused);
  }

  static void remove(Transaction tx, PasskeyRepository.Passkey passkey) {
    String username = passkey.enrolment().username();
    tx.repositories().passkeys().remove(passkey.id());
    tx.audit(
        AuditLogRepository.Action.PASSKEY_REMOVED, username, passkey.enrolment().fingerprint());
    new NoticeMails(tx).accountChanged(NoticeMails.Notice.PASSKEYS_CHANGED, username);
  }

  /** Whether the challenge is ours, in time and unused. From now on it is used. */
  private boolean spend(Transaction tx, String username, String challenge) {
    String[] parts =
        challenge.matches("(?:[\\w-]{4}){1,50}+(?:[\\w-]{2,3})?")
            ? Base64Url.text(challenge).split(" ", -1)
            : new String[0];
    if (parts.length != 3
        || !MessageDigest.isEqual(
            parts[2].getBytes(UTF_8),
            hmacOf(username, parts[0] + " " + parts[1]).getBytes(UTF_8))) {
      return false;
    }
    Instant expiry = Instant.ofEpochMilli(Long.parseLong(parts[0]));
    if (!expiry.isAfter(tx.now())
        || tx.repositories().rateCounts().find(parts[2], tx.now()).isPresent()) {
      return false;
    }
    tx.repositories().rateCounts().put(parts[2], new RateCountRepository.Count(1, expiry));
    return true;
  }

  private String hmacOf(String username, String body) {
    return transactions.secret().hmacOf("passkey challenge", username + "\n" + body);
  }

  private static RefusedException refused() {
    return RefusedException.forbidden("passkey.refused");
  }
}
