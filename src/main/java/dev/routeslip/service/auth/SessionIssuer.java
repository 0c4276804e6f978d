package dev.routeslip.service.auth;

import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Totp;
import dev.routeslip.service.Client;
import dev.routeslip.service.Transaction;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Issues sessions, inside the transaction of a sign-in whose credentials have been checked. */
public record SessionIssuer(TotpSecrets offers) {
  public static final Duration LIFETIME = Duration.ofHours(12);

  /** For how long after signing in a session may change an address or a credential. */
  static final Duration RECENT = Duration.ofMinutes(15);

  private static final Duration TIME_FOR_A_CODE = Duration.ofMinutes(10);
  private static final Duration REAUTHENTICATION_LIFETIME = Duration.ofMinutes(5);
  private static final String REAUTHENTICATED_LABEL = "proved again";

  /**
   * The credential's authentication. A session that began with a reauthentication counts as
   * reauthenticated for five minutes.
   */
  public static Authentication authentication(
      CredentialRepository.Credential credential, Instant now) {
    boolean fresh =
        credential.kind() == CredentialRepository.Kind.SESSION
            && credential.label().equals(REAUTHENTICATED_LABEL)
            && credential.createdAt().plus(REAUTHENTICATION_LIFETIME).isAfter(now);
    return fresh ? credential.authentication().asReauthenticated() : credential.authentication();
  }

  /**
   * Continues a sign-in after a password or a link: opens a session, or asks for a second factor if
   * one is set up or required.
   */
  public SignInResult openOrAskForCode(Transaction tx, String username, Authentication how) {
    boolean hasApp = tx.repositories().signIns().factor(username).isPresent();
    List<String> passkeys = tx.repositories().passkeys().credentialIdsOf(username);
    boolean enrolled = hasApp || !passkeys.isEmpty();
    if (!enrolled && !tx.site().saved().requireSecondFactor()) {
      return new SignInResult.SignedIn(open(tx, username, how), List.of());
    }
    TwoFactorService.TotpOffer offer = enrolled ? null : offers.offerOf(username, Totp.generate());
    return new SignInResult.NeedsCode(
        issue(
            tx,
            CredentialRepository.Kind.PENDING,
            username,
            how,
            offer == null ? "" : offer.sealed(),
            TIME_FOR_A_CODE),
        offer,
        hasApp,
        passkeys);
  }

  /** Opens a session, and returns its secret. */
  public String open(Transaction tx, String username, Authentication how) {
    tx.auditAs(username, how, AuditLogRepository.Action.SIGN_IN, how.method().key());
    return issue(
        tx,
        CredentialRepository.Kind.SESSION,
        username,
        how,
        how.reauthenticated() ? REAUTHENTICATED_LABEL : "",
        LIFETIME);
  }

  private static String issue(
      Transaction tx,
      CredentialRepository.Kind kind,
      String username,
      Authentication how,
      String label,
      Duration lifetime) {
    Client client = tx.caller().client();
    return tx.repositories()
        .credentials()
        .issue(
            new CredentialRepository.Credential(
                kind, username, how, label, tx.now(), tx.now().plus(lifetime)),
            client.address(),
            client.browser());
  }
}
