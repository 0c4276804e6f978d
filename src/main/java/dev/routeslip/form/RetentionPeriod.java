package dev.routeslip.form;

import dev.routeslip.text.Message;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How long a form keeps a submission after it ended: {@code 7y}, {@code 18mo} or {@code 90d}. */
public record RetentionPeriod(int amount, String unit) {
  public static final Pattern PATTERN = Pattern.compile("([1-9]\\d{0,4}) ?(y|mo?|d)");
  private static final int MOST_YEARS = 200;
  private static final Instant ANY_DAY = Instant.EPOCH;

  /** {@code m} is months here, since nobody keeps a record for minutes. */
  public static Optional<RetentionPeriod> parse(String text) {
    Matcher parts = PATTERN.matcher(text);
    return Optional.of(parts)
        .filter(Matcher::matches)
        .map(
            found ->
                new RetentionPeriod(
                    Integer.parseInt(found.group(1)),
                    found.group(2).equals("m") ? "mo" : found.group(2)))
        .filter(period -> !new RetentionPeriod(MOST_YEARS, "y").isShorterThan(period));
  }

  /**
   * When a submission that ended at this time is due for erasure. Days and months are those of UTC.
   */
  public Instant after(Instant ended) {
    return ended.atOffset(ZoneOffset.UTC).plus(period()).toInstant();
  }

  /** The latest end of a submission that is due at this time. */
  public Instant before(Instant now) {
    return now.atOffset(ZoneOffset.UTC).minus(period()).toInstant();
  }

  public boolean isShorterThan(RetentionPeriod other) {
    return after(ANY_DAY).isBefore(other.after(ANY_DAY));
  }

  public String text() {
    return amount + unit;
  }

  public Message inWords() {
    return Message.of("builder.span." + unit, amount);
  }

  private Period period() {
    return switch (unit) {
      case "y" -> Period.ofYears(amount);
      case "mo" -> Period.ofMonths(amount);
      default -> Period.ofDays(amount);
    };
  }
}
