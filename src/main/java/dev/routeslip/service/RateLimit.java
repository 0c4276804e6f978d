package dev.routeslip.service;

import dev.routeslip.store.RateCountRepository;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.time.Duration;

/**
 * A limit on what a guest or a person may use in a period that starts with the first use. All nodes
 * count together.
 */
public enum RateLimit implements LowerCaseEnum {
  CODES_FOR_ADDRESS(10, Duration.ofHours(1)),
  CODES_FOR_CLIENT(60, Duration.ofHours(1)),
  CODES_FOR_SITE(1_000, Duration.ofHours(1)),
  SUBMISSIONS_OF_GUEST(20, Duration.ofDays(1)),
  BYTES_OF_GUEST(100L << 20, Duration.ofDays(1)),
  BYTES_OF_ALL_GUESTS(5L << 30, Duration.ofDays(1)),
  LARGE_ANSWERS_OF_PERSON(2L << 30, Duration.ofDays(1));

  private final long most;
  private final Duration period;

  RateLimit(long most, Duration period) {
    this.most = most;
    this.period = period;
  }

  /** Refuses an amount that would pass the limit, and writes nothing. */
  public void check(Transaction tx, String subject, long amount) {
    countWith(tx, subject, amount);
  }

  public void spend(Transaction tx, String subject, long amount) {
    tx.repositories().rateCounts().put(mark(tx, subject), countWith(tx, subject, amount));
  }

  private RateCountRepository.Count countWith(Transaction tx, String subject, long amount) {
    RateCountRepository.Count used =
        tx.repositories()
            .rateCounts()
            .find(mark(tx, subject), tx.now())
            .orElse(new RateCountRepository.Count(0, tx.now().plus(period)));
    if (used.amount() + amount > most) {
      Duration pause = Duration.between(tx.now(), used.endsAt());
      throw new RefusedException.TooSoonException(
          Message.of(
              "rate." + key(),
              pause.plusMillis(59_999).toMinutes(),
              pause.plusMillis(3_599_999).toHours()),
          pause);
    }
    return new RateCountRepository.Count(used.amount() + amount, used.endsAt());
  }

  private String mark(Transaction tx, String subject) {
    return tx.repositories().keys().secret().hmacOf("rate " + key(), subject);
  }
}
