package dev.routeslip.service.auth;

import static java.util.stream.Collectors.toCollection;

import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Track;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.DirectoryRules;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.directory.PersonSaver;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.SignInRepository;
import dev.routeslip.store.scim.ScimGroupRepository;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Signs in a person whom an OpenID provider has authenticated. */
public record SingleSignOnService(
    Transactions transactions, SessionIssuer sessions, PersonSaver personSaver) {
  /**
   * A refused sign-in. Its message tells the person what to do, and {@link #why} is for the log.
   */
  public static final class NotAdmittedException extends RefusedException {
    private final String why;

    public NotAdmittedException(String key, String why) {
      super(Kind.FORBIDDEN, Message.of(key), List.of());
      this.why = why;
    }

    public String why() {
      return why;
    }
  }

  /** Connecting an identity gives the account a new way in, so it takes a recent sign-in. */
  public boolean mustSignInFirst(Caller caller) {
    return caller.signedInLongAgo()
        && !transactions.read(
            caller, tx -> tx.repositories().signIns().hasIdentity(caller.username()));
  }

  /**
   * Signs the person in, and returns the session's secret.
   *
   * @param signedInAs the account to connect this identity to; null if nobody is signed in
   * @param reauthenticated whether the provider has just reauthenticated the person
   */
  public String admit(
      ProviderClaims claims,
      AdmissionRule rule,
      @Nullable String signedInAs,
      boolean reauthenticated,
      Client client) {
    return transactions.write(
        Caller.systemFor(client),
        tx -> {
          SignInRepository signIns = tx.repositories().signIns();
          Optional<SignInRepository.Identity> known =
              signIns.identity(claims.issuer(), claims.subject());
          Person person =
              known
                  .map(SignInRepository.Identity::username)
                  .or(
                      () ->
                          Optional.ofNullable(signedInAs)
                              .filter(name -> !signIns.hasIdentity(name)))
                  .flatMap(tx.directory()::person)
                  .or(() -> byVerifiedAddress(tx, claims))
                  .orElseGet(() -> newcomer(tx, claims, rule));
          if (signedInAs != null && !signedInAs.equals(person.username())) {
            throw new NotAdmittedException(
                "sso.otherAccount",
                "the identity is not that of " + signedInAs + ", who is signed in");
          } else if (!person.canBeAsked()) {
            throw new NotAdmittedException(
                "sso.inactive", person.username() + " is inactive or a service account");
          }
          if (known.isEmpty() && signedInAs != null) {
            tx.auditAs(
                person.username(),
                new Authentication(Authentication.Method.SSO, null),
                AuditLogRepository.Action.IDENTITY_CONNECTED,
                "");
            new NoticeMails(tx)
                .accountChanged(NoticeMails.Notice.IDENTITY_CONNECTED, person.username());
          }
          Set<String> claimed = applyClaims(tx, person, claims);
          signIns.put(
              new SignInRepository.Identity(
                  claims.issuer(), claims.subject(), person.username(), claimed));
          // Connecting a new identity does not prove who is using the open session, so it is no
          // reauthentication.
          return sessions.open(
              tx,
              person.username(),
              new Authentication(
                  Authentication.Method.SSO, null, reauthenticated && known.isPresent()));
        });
  }

  /**
   * Stores the person with the claimed groups and attributes, and returns the groups that they now
   * have from the provider.
   */
  private Set<String> applyClaims(Transaction tx, Person person, ProviderClaims claims) {
    ClaimMapping mapping = SsoAdminService.storedMapping(tx);
    Set<String> earlier = tx.repositories().signIns().claimedGroups(person.username());
    Person updated =
        person.withAttributes(
            mapping.attributesOf(claims, tx.repositories().settings().allAttributes()));
    List<String> values = claims.groups();
    Set<String> claimed =
        values == null ? earlier : mapping.groupsOf(values, tx.directory(), groupsByClaim(tx));
    if (values != null) {
      claimed.stream()
          .filter(group -> tx.directory().group(group).isEmpty())
          .toList()
          .forEach(group -> PersonSaver.addGroup(tx, group));
      updated =
          updated.withGroups(
              Stream.concat(
                      person.groups().stream().filter(group -> !earlier.contains(group)),
                      claimed.stream())
                  .collect(toCollection(TreeSet::new)));
    }
    if (person.email().isEmpty()
        && claims.verifiedAddresses().contains(claims.email())
        && tx.directory().find(claims.email()).filter(owner -> !owner.equals(person)).isEmpty()) {
      updated = updated.withNameAndEmail(person.name(), claims.email());
    }
    if (!tx.directory().person(person.username()).equals(Optional.of(updated))) {
      personSaver.save(tx, updated);
    }
    return claimed;
  }

  /**
   * An unknown identity takes an existing account only if that has no other way in, and is no
   * administrator's.
   */
  private static Optional<Person> byVerifiedAddress(Transaction tx, ProviderClaims claims) {
    Optional<Person> owner =
        claims.verifiedAddresses().stream()
            .flatMap(
                address ->
                    tx
                        .directory()
                        .find(address)
                        .filter(person -> stillHas(tx, person, address))
                        .stream())
            .findFirst();
    owner.ifPresent(
        person -> {
          if (tx.repositories().signIns().hasIdentity(person.username())) {
            throw new NotAdmittedException(
                "sso.connectedToAnother",
                person.username()
                    + " is connected to another identity. After a new app registration, disconnect it on the person's page");
          } else if (person.isAdmin()
              || tx.repositories().credentials().passwordHash(person.username()).isPresent()
              || !tx.repositories().passkeys().credentialIdsOf(person.username()).isEmpty()) {
            throw new NotAdmittedException(
                "sso.taken",
                person.username()
                    + " is an administrator or has a password, and must connect the account under Account");
          }
        });
    return owner;
  }

  private static Person newcomer(Transaction tx, ProviderClaims claims, AdmissionRule rule) {
    String email = TextNormalizer.isEmail(claims.email()) ? claims.email() : "";
    String username =
        Stream.of(
                claims.username(),
                email,
                claims.subject(),
                Sha256.of(claims.subject()).substring(0, 12))
            .map(name -> name.toLowerCase(Locale.ROOT))
            .filter(name -> DirectoryRules.isUsername(name) && !posesAsApprover(tx, claims, name))
            .findFirst()
            .orElseThrow();
    Person person =
        Person.named(username)
            .withNameAndEmail(
                claims.name().isBlank()
                    ? username
                    : TextNormalizer.shortenedLine(TextNormalizer.trimmedLine(claims.name())),
                email);
    String verification =
        claims.verifiedAddresses().isEmpty()
            ? ". The provider verified no address: see xms_edov and --oidc-trust-emails"
            : "";
    boolean taken =
        tx.directory().person(username).isPresent()
            || !DirectoryRules.check(person, tx.directory()).isEmpty();
    if (!rule.admits(claims.verifiedAddresses())) {
      throw new NotAdmittedException(
          "sso.notAdmitted",
          "--oidc-admit does not admit " + username + " <" + email + ">" + verification);
    } else if (taken) {
      throw new NotAdmittedException(
          "sso.taken",
          "an account already has the username "
              + username
              + " or the email <"
              + email
              + ">"
              + verification);
    }
    return person;
  }

  /** The name that SCIM shows comes first, since the provider's claims follow a rename too. */
  private static Map<String, String> groupsByClaim(Transaction tx) {
    Map<String, String> names = new HashMap<>();
    List<ScimGroupRepository.Listed> groups = tx.repositories().scimGroups().all();
    groups.forEach(group -> names.put(group.name().toLowerCase(Locale.ROOT), group.name()));
    groups.forEach(group -> names.put(group.name(), group.name()));
    groups.stream()
        .filter(group -> !group.deleted() && !group.displayName().equals(group.name()))
        .forEach(group -> names.put(group.displayName(), group.name()));
    return names;
  }

  /**
   * A username stops counting as an address once SCIM has renamed the person, since someone else
   * may now have that address.
   */
  private static boolean stillHas(Transaction tx, Person person, String address) {
    return person.email().equalsIgnoreCase(address)
        || tx.repositories().scimUsers().find(person.username()).isEmpty()
        || tx.repositories().scimUsers().withNameKey(person.username()).contains(person.username());
  }

  /**
   * Whether a newcomer's chosen username is an approver's address, while the provider vouches for
   * another address.
   */
  private static boolean posesAsApprover(Transaction tx, ProviderClaims claims, String username) {
    return username.contains("@")
        && !claims.verifiedAddresses().isEmpty()
        && claims.verifiedAddresses().stream().noneMatch(username::equalsIgnoreCase)
        && tx.repositories().forms().all().stream()
            .flatMap(version -> version.form().workflow().declared().values().stream())
            .map(Stage::review)
            .flatMap(
                review ->
                    Stream.concat(
                        review.tracks().stream().map(Track::reviewers),
                        Stream.ofNullable(review.fallback())))
            .flatMap(reviewers -> reviewers.targets().stream())
            .anyMatch(username::equalsIgnoreCase);
  }
}
