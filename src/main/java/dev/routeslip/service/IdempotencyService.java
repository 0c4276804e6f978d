package dev.routeslip.service;

import dev.routeslip.journal.InstallationKey;
import dev.routeslip.store.IdempotencyRepository;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.RefusedException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs a request only once, however often it is sent with the same idempotency key. */
public record IdempotencyService(Transactions transactions) {
  public static final Duration MEMORY = Duration.ofDays(7);

  private static final int MAX_KEY = 255;

  /** The response that {@link #runOnce} stored for this key, if any. */
  public Optional<String> storedResponse(Caller caller, String key) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories()
                .idempotency()
                .find(caller.username(), key)
                .flatMap(found -> transactions.secret().decrypt(found.sealed())));
  }

  /**
   * Runs the request and stores its response in one transaction, or returns the stored response. A
   * refusal is not stored, since it changed nothing.
   *
   * @param request the request's content, to detect a key that is reused for another request
   * @param scope that of the handler's write
   */
  public String runOnce(
      Caller caller, String key, String request, WriteScope scope, Supplier<String> handler) {
    if (key.isBlank() || key.length() > MAX_KEY) {
      throw RefusedException.invalid("Idempotency-Key", "api.keyLength", MAX_KEY);
    }
    InstallationKey secret = transactions.secret();
    // Use an HMAC and not a plain hash, since a request may hold a password.
    String requestHmac = secret.hmacOf("request", request);
    return transactions.write(
        caller,
        scope,
        tx -> {
          IdempotencyRepository responses = tx.repositories().idempotency();
          Optional<IdempotencyRepository.StoredResponse> earlier =
              responses.find(caller.username(), key);
          if (earlier.isEmpty()) {
            String response = handler.get();
            responses.add(
                caller.username(),
                key,
                new IdempotencyRepository.StoredResponse(requestHmac, secret.encrypt(response)),
                tx.now());
            return response;
          } else if (earlier.get().isErased()) {
            throw RefusedException.gone("erasure.answerGone");
          } else if (!earlier.get().requestHmac().equals(requestHmac)) {
            throw RefusedException.invalid("Idempotency-Key", "api.keyReused");
          }
          return secret
              .decrypt(earlier.get().sealed())
              .orElseThrow(() -> RefusedException.conflict("api.answerGone"));
        });
  }
}
