package dev.routeslip.service.access;

import dev.routeslip.service.Desk;
import dev.routeslip.store.SignInRows;
import dev.routeslip.text.Message;
import dev.routeslip.text.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Slows guessing: ten tries in a quarter of an hour, then pauses that double up to an hour. */
public record Throttle(Desk desk) {
  public static final Duration MEMORY = Duration.ofDays(1);

  private static final int FREE_TRIES = 10;
  private static final Duration WINDOW = Duration.ofMinutes(15);

  /**
   * Counts the try before it is made, so that many at once are no way round. A subject that names
   * no account is counted alike.
   */
  public <T> Optional<T> attempt(String subject, Supplier<Optional<T>> trying) {
    String mark = desk.secret().mark("failures", subject.toLowerCase(Locale.ROOT));
    desk.database()
        .change(
            store -> {
              Instant now = desk.now();
              SignInRows.Failures earlier =
                  store
                      .signIns()
                      .failures(mark)
                      .filter(
                          failures ->
                              failures.tries() >= FREE_TRIES
                                  || failures.first().plus(WINDOW).isAfter(now))
                      .orElse(new SignInRows.Failures(0, now, now));
              Instant allowed =
                  earlier
                      .last()
                      .plusSeconds(
                          earlier.tries() < FREE_TRIES
                              ? 0
                              : Math.min(3600, 30L << Math.min(7, earlier.tries() - FREE_TRIES)));
              if (earlier.tries() >= FREE_TRIES && allowed.isAfter(now)) {
                Duration pause = Duration.between(now, allowed);
                throw new Refusal.TooSoon(
                    Message.of("signIn.throttled", pause.plusMillis(59_999).toMinutes()), pause);
              }
              store
                  .signIns()
                  .put(mark, new SignInRows.Failures(earlier.tries() + 1, earlier.first(), now));
            });
    Optional<T> result = trying.get();
    if (result.isPresent()) {
      desk.database().change(store -> store.signIns().forgetFailures(mark));
    }
    return result;
  }
}
