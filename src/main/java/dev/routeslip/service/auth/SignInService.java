package dev.routeslip.service.auth;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.journal.Authentication;
import dev.routeslip.people.DirectoryRules;
import dev.routeslip.people.Person;
import dev.routeslip.people.Preferences;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.PasswordHasher;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.directory.PersonSaver;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Authenticates people by password, session, token or one-time link. */
public record SignInService(
    Transactions transactions,
    SignInThrottle throttle,
    SessionIssuer sessions,
    SessionService sessionService,
    PersonSaver personSaver) {

  private static final Duration LINK_LIFETIME = Duration.ofHours(24);

  /** The person whom a session or a token authenticates. */
  public record Identity(
      Person person,
      Authentication authentication,
      Preferences preferences,
      long credential,
      boolean signedInLongAgo) {}

  /** {@code person} is null if the link is to create the first administrator. */
  public record LinkTarget(@Nullable Person person) {}

  public Optional<Identity> bySession(String secret) {
    return identity(CredentialRepository.Kind.SESSION, secret);
  }

  public Optional<Identity> byToken(String secret) {
    return identity(CredentialRepository.Kind.TOKEN, secret);
  }

  public Optional<SignInResult> withPassword(
      String usernameOrEmail, String password, Client client) {
    String login = usernameOrEmail.strip();
    return throttle.attempt(
        "sign-in as " + login,
        () -> {
          Optional<String> username =
              transactions
                  .database()
                  .read(
                      repositories ->
                          repositories
                              .directory()
                              .find(login)
                              .filter(Person::canBeAsked)
                              .map(Person::username));
          Optional<String> hash =
              username.flatMap(
                  name ->
                      transactions
                          .database()
                          .read(repositories -> repositories.credentials().passwordHash(name)));
          if (!PasswordHasher.matches(password, hash)) {
            // A name that matches no account may be a password typed in the wrong box, so it is not
            // logged.
            transactions.update(
                Caller.systemFor(client),
                tx -> tx.audit(AuditLogRepository.Action.SIGN_IN_FAILED, username.orElse(""), ""));
            return Optional.empty();
          }
          Optional<String> ours =
              hash.filter(PasswordHasher::isImported)
                  .map(imported -> PasswordHasher.hash(password));
          // The password may have been changed, or the person deactivated, while it was being
          // checked.
          return transactions.write(
              Caller.systemFor(client),
              tx ->
                  username
                      .filter(
                          name ->
                              tx.repositories().credentials().passwordHash(name).equals(hash)
                                  && tx.repositories().directory().canBeAsked(name))
                      .map(
                          name -> {
                            ours.ifPresent(
                                better ->
                                    tx.repositories().credentials().replaceHash(name, better));
                            return sessions.openOrAskForCode(
                                tx, name, new Authentication(Authentication.Method.PASSWORD, null));
                          }));
        });
  }

  public String inDemo(String username, Client client) {
    return transactions.write(
        Caller.systemFor(client),
        tx -> {
          if (!tx.site().demo() || !tx.repositories().directory().canBeAsked(username)) {
            throw RefusedException.notFound("people.noSuchPerson", username);
          }
          return sessions.open(tx, username, new Authentication(Authentication.Method.DEMO, null));
        });
  }

  public void signOut(String secret, Client client) {
    transactions.update(
        Caller.systemFor(client),
        tx -> {
          tx.repositories()
              .credentials()
              .find(CredentialRepository.Kind.SESSION, secret, tx.now())
              .ifPresent(
                  session ->
                      tx.auditAs(
                          requireNonNull(session.username()),
                          session.authentication(),
                          AuditLogRepository.Action.SIGN_OUT,
                          ""));
          tx.repositories().credentials().revoke(secret);
        });
  }

  /** Ends all of a person's sessions. Only an administrator may end someone else's. */
  public void signOutEverywhere(Caller caller, String username) {
    transactions.update(
        caller,
        tx -> {
          String name = tx.viewer().selfOrManaged(username).username();
          tx.repositories()
              .credentials()
              .revokeAll(
                  name, CredentialRepository.Kind.SESSION, CredentialRepository.Kind.PENDING);
          tx.audit(AuditLogRepository.Action.SESSIONS_ENDED, name, "");
        });
  }

  /**
   * Checks the password, and returns the caller marked as reauthenticated. An empty password
   * returns the caller unchanged.
   */
  public Caller reauthenticate(Caller caller, String password) {
    if (password.isEmpty()) {
      return caller;
    }
    requireOwnPassword(caller, password, "password");
    return caller.asReauthenticated();
  }

  /** Ends all the caller's sessions, and returns the secret of a new session. */
  public String changePassword(Caller caller, String current, String password) {
    requireOwnPassword(caller, current, "current_password");
    RefusedException.throwIfAny(PasswordHasher.check(password));
    String hash = PasswordHasher.hash(password);
    return transactions.write(
        caller,
        tx -> {
          TwoFactorService.requireFullSignIn(tx);
          tx.repositories().credentials().setPasswordHash(caller.username(), hash);
          tx.audit(AuditLogRepository.Action.PASSWORD_SET, caller.username(), "");
          new NoticeMails(tx)
              .accountChanged(NoticeMails.Notice.PASSWORD_CHANGED, caller.username());
          return sessions.open(
              tx, caller.username(), new Authentication(Authentication.Method.PASSWORD, null));
        });
  }

  /** A link with which the person sets a password and is signed in. Returns its secret. */
  public String issueLink(Caller caller, String username) {
    return transactions.write(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          Person person = tx.viewer().selfOrManaged(username);
          if (!person.canBeAsked()) {
            throw RefusedException.conflict("account.cannotSignIn", person.name());
          }
          caller.requireRecentSignIn();
          tx.repositories()
              .credentials()
              .revokeAll(person.username(), CredentialRepository.Kind.LINK);
          tx.audit(AuditLogRepository.Action.LINK_ISSUED, person.username(), "");
          return link(tx.repositories(), person.username(), ApiTokenService.issuer(caller, person));
        });
  }

  /**
   * As {@link #issueLink}, but records no issuer, since the link goes only to the person's own
   * mailbox.
   */
  public String linkForMail(String username) {
    return transactions
        .database()
        .write(
            repositories -> {
              if (!repositories.directory().canBeAsked(username)) {
                throw RefusedException.conflict("account.cannotSignIn", username);
              }
              return link(repositories, username, null);
            });
  }

  /**
   * Issues the link that creates the first administrator. Empty if there is an active
   * administrator.
   */
  public Optional<String> issueSetUpLink() {
    return transactions
        .database()
        .write(
            repositories ->
                repositories.directoryRepository().activeAdministrators() > 0
                    ? Optional.empty()
                    : Optional.of(link(repositories, null, null)));
  }

  public boolean needsSetUp() {
    return transactions
        .database()
        .read(repositories -> repositories.directoryRepository().activeAdministrators() == 0);
  }

  public LinkTarget inspectLink(String secret) {
    return transactions
        .database()
        .read(
            repositories ->
                new LinkTarget(
                    Optional.ofNullable(validLink(repositories, secret).username())
                        .flatMap(repositories.directory()::person)
                        .orElse(null)));
  }

  /**
   * Consumes a link, sets the password, and continues as after a password sign-in.
   *
   * @param newcomer the first administrator to create; ignored for any other link
   */
  public SignInResult redeemLink(String secret, Person newcomer, String password, Client client) {
    inspectLink(secret);
    List<FieldError> errors = new ArrayList<>(PasswordHasher.check(password));
    String hash = errors.isEmpty() ? PasswordHasher.hash(password) : "";
    return transactions.write(
        Caller.systemFor(client),
        tx -> {
          CredentialRepository.Credential link = validLink(tx.repositories(), secret);
          String username = requireNonNullElse(link.username(), newcomer.username());
          if (link.username() == null) {
            errors.addAll(0, DirectoryRules.check(newcomer, tx.directory()));
            tx.directory()
                .person(username)
                .ifPresent(
                    taken ->
                        errors.add(
                            0, new FieldError("username", Message.of("people.usernameTaken"))));
          }
          RefusedException.throwIfAny(errors);
          if (link.username() == null) {
            personSaver.save(tx, newcomer.with(new Person.AccountFlags(true, true, false)));
          }
          tx.repositories().credentials().revoke(secret);
          // Someone who follows their own invitation needs no warning.
          if (link.authentication().issuedBy() != null
              || tx.repositories().credentials().passwordHash(username).isPresent()) {
            new NoticeMails(tx).accountChanged(NoticeMails.Notice.PASSWORD_CHANGED, username);
          }
          tx.repositories().credentials().setPasswordHash(username, hash);
          tx.auditAs(username, link.authentication(), AuditLogRepository.Action.PASSWORD_SET, "");
          return sessions.openOrAskForCode(tx, username, link.authentication());
        });
  }

  /** Creates the person if need be, and makes them an active administrator. */
  public Person recoverAdministrator(String username) {
    return transactions.write(
        Caller.SYSTEM,
        tx -> {
          String name = username.toLowerCase(Locale.ROOT);
          Person person =
              tx.directory()
                  .person(name)
                  .orElse(Person.named(name))
                  .with(new Person.AccountFlags(true, true, false));
          RefusedException.throwIfAny(DirectoryRules.check(person, tx.directory()));
          personSaver.save(tx, person);
          return person;
        });
  }

  private Optional<Identity> identity(CredentialRepository.Kind kind, String secret) {
    return transactions
        .database()
        .read(
            repositories ->
                repositories
                    .credentials()
                    .findStored(kind, secret, transactions.now())
                    .filter(
                        stored ->
                            kind != CredentialRepository.Kind.SESSION || sessionService.use(stored))
                    .flatMap(
                        stored ->
                            Optional.ofNullable(stored.credential().username())
                                .flatMap(repositories.directory()::person)
                                .filter(Person::isActive)
                                .map(
                                    person ->
                                        new Identity(
                                            person,
                                            SessionIssuer.authentication(
                                                stored.credential(), transactions.now()),
                                            repositories.directory().preferences(person.username()),
                                            stored.id(),
                                            kind == CredentialRepository.Kind.SESSION
                                                && stored
                                                    .credential()
                                                    .createdAt()
                                                    .plus(SessionIssuer.RECENT)
                                                    .isBefore(transactions.now())))));
  }

  private CredentialRepository.Credential validLink(Repositories repositories, String secret) {
    return repositories
        .credentials()
        .find(CredentialRepository.Kind.LINK, secret, transactions.now())
        .filter(
            link ->
                link.username() != null
                    || repositories.directoryRepository().activeAdministrators() == 0)
        .orElseThrow(() -> RefusedException.notFound("account.linkSpent"));
  }

  private void requireOwnPassword(Caller caller, String password, String input) {
    Optional<String> hash =
        transactions.read(
            caller, tx -> tx.repositories().credentials().passwordHash(caller.username()));
    if (throttle
        .attempt(
            "password of " + caller.username(),
            () -> Optional.of(caller).filter(same -> PasswordHasher.matches(password, hash)))
        .isEmpty()) {
      transactions.update(
          caller,
          tx -> tx.audit(AuditLogRepository.Action.REAUTHENTICATION_FAILED, caller.username(), ""));
      throw RefusedException.invalid(input, "account.wrongPassword");
    }
  }

  private String link(
      Repositories repositories, @Nullable String username, @Nullable String issuer) {
    return repositories
        .credentials()
        .issue(
            new CredentialRepository.Credential(
                CredentialRepository.Kind.LINK,
                username,
                new Authentication(Authentication.Method.LINK, issuer),
                "",
                transactions.now(),
                transactions.now().plus(LINK_LIFETIME)));
  }
}
