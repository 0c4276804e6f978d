package dev.routeslip.service.auth;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Issues, lists and revokes API tokens. */
public record ApiTokenService(Transactions transactions) {
  public static final int USUAL_DAYS = 365;
  private static final int MOST_DAYS = 3_650;
  private static final int MAX_LABEL = 100;

  public record Token(
      long id, String label, Instant createdAt, Instant expiresAt, @Nullable String issuedBy) {}

  /** Returns the token, which is not stored and cannot be shown again. */
  public String issue(Caller caller, String username, String label, long days) {
    return transactions.write(
        caller,
        tx -> {
          Person holder = tx.viewer().selfOrManaged(username);
          if (!holder.isActive()) {
            throw RefusedException.conflict("account.cannotSignIn", holder.name());
          } else if (label.length() > MAX_LABEL) {
            throw RefusedException.invalid("label", "value.maxLength", MAX_LABEL, label.length());
          } else if (days < 1 || days > MOST_DAYS) {
            throw RefusedException.invalid("days", "tokens.badDays", MOST_DAYS);
          }
          caller.requireRecentSignIn();
          new NoticeMails(tx).accountChanged(NoticeMails.Notice.TOKEN_ISSUED, holder.username());
          tx.audit(
              AuditLogRepository.Action.TOKEN_ISSUED,
              holder.username(),
              TextNormalizer.trimmedLine(label));
          Authentication how =
              new Authentication(Authentication.Method.TOKEN, issuer(caller, holder));
          return tx.repositories()
              .credentials()
              .issue(
                  new CredentialRepository.Credential(
                      CredentialRepository.Kind.TOKEN,
                      holder.username(),
                      how,
                      TextNormalizer.trimmedLine(label),
                      tx.now(),
                      tx.now().plus(Duration.ofDays(days))));
        });
  }

  public List<Token> list(Caller caller, String username) {
    return transactions.read(
        caller,
        tx ->
            tx
                .repositories()
                .credentials()
                .tokensOf(tx.viewer().selfOrManaged(username).username())
                .entrySet()
                .stream()
                .map(
                    token ->
                        new Token(
                            token.getKey(),
                            token.getValue().label(),
                            token.getValue().createdAt(),
                            token.getValue().expiresAt(),
                            token.getValue().authentication().issuedBy()))
                .toList());
  }

  public void revoke(Caller caller, String username, long id) {
    transactions.update(
        caller,
        tx -> {
          String holder = tx.viewer().selfOrManaged(username).username();
          String label =
              tx.repositories()
                  .credentials()
                  .revoke(holder, CredentialRepository.Kind.TOKEN, id)
                  .orElseThrow(() -> RefusedException.notFound("account.noSuchToken"));
          tx.audit(AuditLogRepository.Action.TOKEN_REVOKED, holder, label);
        });
  }

  /**
   * The administrator to record on a new token or link. If an administrator issued the caller's own
   * credential, that administrator is recorded. Otherwise they could make a second token and act
   * without being named.
   */
  static @Nullable String issuer(Caller caller, Person holder) {
    String behind = requireNonNullElse(caller.authentication().issuedBy(), caller.username());
    return caller.isSystem() || behind.equals(holder.username()) ? null : behind;
  }
}
