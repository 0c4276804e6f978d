package dev.routeslip.service.auth;

import static java.util.Objects.requireNonNull;

import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.InstallationKey;
import dev.routeslip.people.Totp;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.store.auth.SignInRepository;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Sets up and checks the second factor: TOTP codes from an authenticator app, and recovery codes
 * for when the app is lost.
 */
public record TwoFactorService(
    Transactions transactions,
    SignInThrottle throttle,
    SessionIssuer sessions,
    TotpSecrets offers) {
  private static final int RECOVERY_CODES = 10;

  /**
   * A TOTP secret that is not in use yet. {@code sealed} is its encrypted form, which a page can
   * post back but not change.
   */
  public record TotpOffer(String secret, String uri, String sealed) {}

  /** {@code recoveryCodes} is how many are left. */
  public record SignInMethods(
      boolean enrolled,
      int recoveryCodes,
      boolean hasPassword,
      boolean hasSingleSignOn,
      int passkeys) {}

  public SignInMethods signInMethods(Caller caller, String username) {
    return transactions.read(
        caller,
        tx -> {
          String name = tx.viewer().selfOrManaged(username).username();
          Optional<SignInRepository.Factor> factor = tx.repositories().signIns().factor(name);
          return new SignInMethods(
              factor.isPresent(),
              factor.map(some -> some.recoveryMarks().size()).orElse(0),
              tx.repositories().credentials().passwordHash(name).isPresent(),
              tx.repositories().signIns().hasIdentity(name),
              tx.repositories().passkeys().credentialIdsOf(name).size());
        });
  }

  public TotpOffer offer(String username) {
    return offers.offerOf(username, Totp.generate());
  }

  /**
   * Restores an offer from its encrypted form, or makes a new offer if that was not issued to this
   * person.
   */
  public TotpOffer reopen(String username, String sealed) {
    return offers
        .unseal(username, sealed)
        .map(totp -> offers.offerOf(username, totp))
        .orElseGet(() -> offer(username));
  }

  /** Returns the recovery codes. The caller must have just reauthenticated. */
  public List<String> enrol(Caller caller, String sealed, String code) {
    return transactions.write(
        caller,
        tx -> {
          requirePassword(caller);
          requireFullSignIn(tx);
          return enrol(tx, caller.username(), caller.authentication(), sealed, code)
              .orElseThrow(TwoFactorService::wrongCode);
        });
  }

  /**
   * Removes the caller's own authenticator app, which needs reauthentication. An administrator
   * removes someone else's app and passkeys.
   */
  public void remove(Caller caller, String username) {
    transactions.update(
        caller,
        tx -> {
          String name = tx.viewer().selfOrManaged(username).username();
          if (name.equals(caller.username())) {
            requirePassword(caller);
            requireFullSignIn(tx);
          } else {
            caller.requireRecentSignIn();
            tx.repositories()
                .passkeys()
                .of(name)
                .forEach(passkey -> PasskeyService.remove(tx, passkey));
          }
          if (tx.repositories().signIns().factor(name).isEmpty()) {
            return;
          }
          new NoticeMails(tx).accountChanged(NoticeMails.Notice.SECOND_FACTOR_CHANGED, name);
          tx.repositories().signIns().removeFactor(name);
          tx.audit(AuditLogRepository.Action.SECOND_FACTOR_REMOVED, name, "");
        });
  }

  /** The sign-in that is waiting for a code. Empty if it has expired. */
  public Optional<SignInResult.NeedsCode> pending(String secret) {
    return transactions
        .database()
        .read(
            repositories ->
                repositories
                    .credentials()
                    .find(CredentialRepository.Kind.PENDING, secret, transactions.now())
                    .map(
                        credential -> {
                          String username = requireNonNull(credential.username());
                          return new SignInResult.NeedsCode(
                              secret,
                              credential.label().isEmpty()
                                  ? null
                                  : reopen(username, credential.label()),
                              repositories.signIns().factor(username).isPresent(),
                              repositories.passkeys().credentialIdsOf(username));
                        }));
  }

  public SignInResult.SignedIn finish(String pending, String code, Client client) {
    CredentialRepository.Credential credential =
        transactions.read(Caller.SYSTEM, tx -> find(tx, pending));
    String username = requireNonNull(credential.username());
    Authentication how =
        credential.authentication().method() == Authentication.Method.PASSWORD
            ? new Authentication(Authentication.Method.TWO_STEP, null)
            : credential.authentication();
    return throttle
        .attempt(
            "code of " + username,
            () ->
                transactions.write(
                    Caller.systemFor(client),
                    tx -> {
                      find(tx, pending);
                      Optional<List<String>> proved =
                          tx.repositories().signIns().factor(username).isEmpty()
                              ? enrol(
                                  tx,
                                  username,
                                  how,
                                  tx.repositories().passkeys().of(username).isEmpty()
                                      ? credential.label()
                                      : "",
                                  code)
                              : consumeCode(tx.repositories(), username, code)
                                  ? Optional.of(List.of())
                                  : Optional.empty();
                      if (proved.isEmpty()) {
                        tx.audit(AuditLogRepository.Action.SIGN_IN_FAILED, username, "code");
                      }
                      proved.ifPresent(codes -> tx.repositories().credentials().revoke(pending));
                      return proved.map(
                          codes ->
                              new SignInResult.SignedIn(sessions.open(tx, username, how), codes));
                    }))
        .orElseThrow(TwoFactorService::wrongCode);
  }

  static CredentialRepository.Credential find(Transaction tx, String pending) {
    return tx.repositories()
        .credentials()
        .find(CredentialRepository.Kind.PENDING, pending, tx.now())
        .orElseThrow(() -> RefusedException.forbidden("factor.tooLate"));
  }

  private Optional<List<String>> enrol(
      Transaction tx, String username, Authentication how, String sealed, String code) {
    return offers
        .unseal(username, sealed)
        .flatMap(totp -> totp.stepOf(normalize(code), transactions.now()))
        .map(
            step -> {
              List<String> codes =
                  Stream.generate(
                          () ->
                              RandomTokens.token()
                                  .substring(0, 28)
                                  .replaceAll("(.{4})(?!$)", "$1-"))
                      .limit(RECOVERY_CODES)
                      .toList();
              tx.repositories()
                  .signIns()
                  .put(
                      username,
                      new SignInRepository.Factor(
                          sealed, step, codes.stream().map(this::hmacOfRecoveryCode).toList()));
              tx.auditAs(username, how, AuditLogRepository.Action.SECOND_FACTOR_ADDED, "");
              new NoticeMails(tx)
                  .accountChanged(NoticeMails.Notice.SECOND_FACTOR_CHANGED, username);
              return codes;
            });
  }

  private boolean consumeCode(Repositories repositories, String username, String code) {
    SignInRepository.Factor factor = repositories.signIns().factor(username).orElseThrow();
    Optional<Long> step =
        offers
            .unseal(username, factor.encryptedSecret())
            .flatMap(totp -> totp.stepOf(normalize(code), transactions.now()))
            .filter(found -> found > factor.lastStep());
    List<String> left =
        factor.recoveryMarks().stream()
            .filter(hmac -> !hmac.equals(hmacOfRecoveryCode(code)))
            .toList();
    repositories
        .signIns()
        .put(
            username,
            new SignInRepository.Factor(
                factor.encryptedSecret(), step.orElse(factor.lastStep()), left));
    return step.isPresent() || left.size() < factor.recoveryMarks().size();
  }

  private String hmacOfRecoveryCode(String recoveryCode) {
    return secret().hmacOf("recovery", normalize(recoveryCode));
  }

  private InstallationKey secret() {
    return transactions.secret();
  }

  private static String normalize(String code) {
    return TextNormalizer.asciiDigitsAndSpaces(code)
        .replaceAll("[ -]", "")
        .toLowerCase(Locale.ROOT);
  }

  /** For someone with a second factor, their password alone is less than a sign-in. */
  static void requireFullSignIn(Transaction tx) {
    String username = tx.caller().username();
    if (tx.repositories().signIns().factor(username).isPresent()
        || !tx.repositories().passkeys().of(username).isEmpty()) {
      tx.caller().requireRecentSignIn();
    }
  }

  private static void requirePassword(Caller caller) {
    if (!caller.authentication().reauthenticated()) {
      throw RefusedException.invalid("password", "account.wrongPassword");
    }
  }

  private static RefusedException wrongCode() {
    return RefusedException.invalid("code", "factor.wrongCode");
  }
}
