package dev.routeslip.service.auth;

import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Ends idle sessions, and lists and ends a person's own. */
public final class SessionService {
  private static final int MOST_LISTED = 100;
  private static final Duration PRECISION = Duration.ofSeconds(30);
  private final Transactions transactions;

  /**
   * Uses by session id, kept here until {@link #storeUses}, so that reading a page never waits for
   * a write.
   */
  private final Map<Long, Instant> unstoredUses = new ConcurrentHashMap<>();

  public record SessionView(
      long id,
      Instant startedAt,
      Instant usedAt,
      String address,
      String browser,
      boolean current) {}

  public SessionService(Transactions transactions) {
    this.transactions = transactions;
  }

  public List<SessionView> list(Caller caller, String currentSecret) {
    return transactions.read(
        caller,
        tx -> {
          CredentialRepository credentials = tx.repositories().credentials();
          Optional<Long> current =
              credentials
                  .findStored(CredentialRepository.Kind.SESSION, currentSecret, tx.now())
                  .map(CredentialRepository.Stored::id);
          return credentials.sessionsOf(caller.username(), tx.now(), MOST_LISTED).stream()
              .filter(session -> !isIdle(session))
              .map(
                  session ->
                      new SessionView(
                          session.id(),
                          session.credential().createdAt(),
                          usedAt(session),
                          session.address(),
                          session.browser(),
                          current.equals(Optional.of(session.id()))))
              .toList();
        });
  }

  public void end(Caller caller, long id) {
    caller.requireRecentSignIn();
    transactions.update(
        caller,
        tx -> {
          if (tx.repositories()
              .credentials()
              .revoke(caller.username(), CredentialRepository.Kind.SESSION, id)
              .isPresent()) {
            tx.audit(
                AuditLogRepository.Action.SIGN_OUT, caller.username(), "from the list of sessions");
          }
        });
  }

  public void storeUses() {
    Map<Long, Instant> uses = Map.copyOf(unstoredUses);
    if (!uses.isEmpty()) {
      transactions
          .database()
          .update(repositories -> uses.forEach(repositories.credentials()::markUsed));
      uses.forEach(unstoredUses::remove);
    }
  }

  /** Notes that the session is in use. Returns false if it has been idle for too long. */
  boolean use(CredentialRepository.Stored session) {
    if (isIdle(session)) {
      return false;
    } else if (usedAt(session).plus(PRECISION).isBefore(transactions.now())) {
      unstoredUses.put(session.id(), transactions.now());
    }
    return true;
  }

  private boolean isIdle(CredentialRepository.Stored session) {
    return !usedAt(session)
        .plus(Duration.ofMinutes(transactions.site().saved().idleMinutes()))
        .isAfter(transactions.now());
  }

  private Instant usedAt(CredentialRepository.Stored session) {
    Instant here = unstoredUses.getOrDefault(session.id(), session.usedAt());
    return here.isAfter(session.usedAt()) ? here : session.usedAt();
  }
}
