package dev.routeslip.text;

import static java.util.stream.Collectors.joining;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.ibm.icu.text.ListFormatter;
import com.ibm.icu.text.MessageFormat;
import com.ibm.icu.text.RuleBasedNumberFormat;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormatSymbols;
import java.text.NumberFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Translates messages, and formats numbers and dates, for one person.
 *
 * @param language the interface language, from {@link Bundles#LANGUAGES}
 * @param formats the locale for numbers and dates
 */
public record Localizer(String language, Locale formats, ZoneId zone) {
  public static final Localizer ENGLISH = new Localizer("en", Locale.UK, ZoneOffset.UTC);

  /** Cached for each thread, because {@link MessageFormat} is not thread-safe. */
  private static final ThreadLocal<Map<String, MessageFormat>> FORMATS =
      ThreadLocal.withInitial(HashMap::new);

  private static final Map<String, DateTimeFormatter> DATES = new ConcurrentHashMap<>();
  private static final Cache<List<Object>, String> TIMES =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(5_000).build();
  private static final DateTimeFormatter OFFSET = DateTimeFormatter.ofPattern("O", Locale.ROOT);
  private static final char ISOLATE = 0x2068;
  private static final char END_ISOLATE = 0x2069;

  public boolean rightToLeft() {
    return language.equals("ar");
  }

  public String say(Message message) {
    String pattern = Bundles.pattern(language, message.key());
    if (message.arguments().isEmpty()) {
      return pattern;
    }
    Object[] arguments = message.arguments().stream().map(this::argument).toArray();
    return FORMATS
        .get()
        .computeIfAbsent(
            language + message.key(),
            key -> new MessageFormat(pattern, Locale.forLanguageTag(language + "-u-nu-latn")))
        .format(arguments);
  }

  public String say(String key, Object... arguments) {
    return say(Message.of(key, arguments));
  }

  public String say(LocalizedText label) {
    return label.in(language);
  }

  /**
   * Formats with thousands separators, every decimal place, and Latin digits as in dates and
   * counts.
   */
  public String number(BigDecimal number) {
    NumberFormat format =
        NumberFormat.getNumberInstance(
            new Locale.Builder().setLocale(formats).setUnicodeLocaleKeyword("nu", "latn").build());
    format.setMinimumFractionDigits(Math.max(0, number.scale()));
    format.setMaximumFractionDigits(Math.max(0, number.scale()));
    return format.format(number);
  }

  public String spelledOut(BigDecimal number) {
    return new RuleBasedNumberFormat(
            Locale.forLanguageTag(language), RuleBasedNumberFormat.SPELLOUT)
        .format(number.stripTrailingZeros());
  }

  public boolean writesDecimalComma() {
    return DecimalFormatSymbols.getInstance(formats).getDecimalSeparator() == ',';
  }

  public boolean writesMonthFirst() {
    String pattern =
        java.time.format.DateTimeFormatterBuilder.getLocalizedDateTimePattern(
            java.time.format.FormatStyle.SHORT,
            null,
            java.time.chrono.IsoChronology.INSTANCE,
            formats);
    return pattern.startsWith("M");
  }

  /** Text that tells this person whether to type the day or the month first. */
  public String dateOrder() {
    return say(writesMonthFirst() ? "field.monthFirst" : "field.dayFirst");
  }

  /** Always with the month in letters, so that it cannot be read two ways. */
  public String date(LocalDate date) {
    String pattern = language.equals("en") && writesMonthFirst() ? "MMM d, uuuu" : "d MMM uuuu";
    return DATES
        .computeIfAbsent(
            language + pattern,
            key -> DateTimeFormatter.ofPattern(pattern, Locale.forLanguageTag(language)))
        .format(date);
  }

  public String month(YearMonth month) {
    return DATES
        .computeIfAbsent(
            language + "LLLL uuuu",
            key -> DateTimeFormatter.ofPattern("LLLL uuuu", Locale.forLanguageTag(language)))
        .format(month);
  }

  public String dateTime(LocalDateTime moment) {
    return say(
        "common.dateTime",
        moment.toLocalDate(),
        moment.toLocalTime().truncatedTo(ChronoUnit.MINUTES).toString());
  }

  public String instant(Instant instant) {
    return dateTime(LocalDateTime.ofInstant(instant, zone));
  }

  /** For a mail, whose reader may be anywhere and may never have chosen a zone. */
  public String instantWithOffset(Instant instant) {
    return instant(instant) + " (" + OFFSET.format(instant.atZone(zone)) + ")";
  }

  /** How long ago something was. */
  public String relative(Instant instant, Instant now) {
    return Duration.between(instant, now).toSeconds() < 60
        ? say("time.justNow")
        : sayOfTime("time.ago", span(instant, now));
  }

  /** The time between two instants, in one rounded unit. */
  public String span(Instant one, Instant other) {
    long minutes = Math.max(1, (Duration.between(one, other).abs().toSeconds() + 30) / 60);
    long hours = (minutes + 30) / 60;
    return minutes < 60
        ? sayOfTime("time.minutes", minutes)
        : hours < 24 ? sayOfTime("time.hours", hours) : sayOfTime("time.days", (hours + 12) / 24);
  }

  /** Every row of a list says such a time, and few of them differ. */
  private String sayOfTime(String key, Object amount) {
    return TIMES.get(List.of(language, key, amount), unknown -> say(key, amount));
  }

  public String duration(long seconds) {
    return seconds < 60
        ? say("time.underAMinute")
        : span(Instant.EPOCH, Instant.ofEpochSecond(seconds));
  }

  public String percent(BigDecimal share) {
    return say("common.percent", share.movePointRight(2).setScale(0, RoundingMode.HALF_UP));
  }

  public String fileSize(long bytes) {
    return bytes < 1_000_000
        ? say("common.kilobytes", Math.max(1, bytes / 1_000))
        : say("common.megabytes", BigDecimal.valueOf(bytes / 100_000, 1));
  }

  public String initials(String name) {
    return Arrays.stream(name.split("\\s+", -1))
        .filter(part -> !part.isEmpty())
        .limit(2)
        .map(part -> Character.toString(part.codePointAt(0)))
        .collect(joining())
        .toUpperCase(formats);
  }

  public String alternatives(Collection<?> items) {
    return joined(items, ListFormatter.Type.OR);
  }

  public String list(Collection<?> items) {
    return joined(items, ListFormatter.Type.AND);
  }

  private String joined(Collection<?> items, ListFormatter.Type type) {
    if (items.size() <= 1) {
      return items.stream().map(this::argument).map(String::valueOf).findFirst().orElse("");
    }
    return ListFormatter.getInstance(
            Locale.forLanguageTag(language.equals("en") ? "en-GB" : language),
            type,
            ListFormatter.Width.WIDE)
        .format(items.stream().map(this::argument).toList());
  }

  private Object argument(Object value) {
    if (value instanceof Message message) {
      return say(message);
    } else if (value instanceof LocalizedText label) {
      return isolated(say(label));
    } else if (value instanceof BigDecimal number) {
      return isolated(number(number));
    } else if (value instanceof LocalDate date) {
      return date(date);
    } else if (value instanceof Instant instant) {
      return instant(instant);
    } else if (value instanceof Collection<?> items) {
      return list(items);
    }
    return value instanceof String text ? isolated(text) : value;
  }

  /**
   * Wraps text of the opposite direction in Unicode bidi isolates, so that it cannot reorder the
   * sentence around it.
   */
  public String isolated(String text) {
    boolean otherDirection =
        rightToLeft()
            ? text.codePoints()
                .anyMatch(
                    point ->
                        Character.getDirectionality(point)
                            == Character.DIRECTIONALITY_LEFT_TO_RIGHT)
            : text.codePoints()
                .anyMatch(
                    point ->
                        Character.getDirectionality(point)
                            == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC);
    return otherDirection ? ISOLATE + text + END_ISOLATE : text;
  }
}
