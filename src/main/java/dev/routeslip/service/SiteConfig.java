package dev.routeslip.service;

import dev.routeslip.engine.rules.WorkCalendar;
import dev.routeslip.people.Preferences;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Localizer;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings of an installation that the use cases need.
 *
 * @param locale the number and date formats for someone whose own locale is not known
 * @param sendsMail whether there is a mail server, or the demo's mailbox
 */
public record SiteConfig(
    SavedSettings saved,
    Locale locale,
    long maxAttachmentBytes,
    boolean demo,
    boolean sendsMail,
    Quotas quotas) {
  public SiteConfig(
      SavedSettings saved,
      Locale locale,
      long maxAttachmentBytes,
      boolean demo,
      boolean sendsMail) {
    this(saved, locale, maxAttachmentBytes, demo, sendsMail, Quotas.USUAL);
  }

  /**
   * How much one person may have uploaded, and how often one session's person or one token may
   * call.
   */
  public record Quotas(long storageBytes, int requestsPerMinute) {
    public static final Quotas USUAL = new Quotas(20L << 30, 30_000);
  }

  /**
   * The settings that administrators can change on a page.
   *
   * @param logo a hash of the logo's content; empty if there is no logo
   * @param draftDays after how many days an untouched draft is erased; 0 for never
   */
  public record SavedSettings(
      String name,
      String logo,
      WorkCalendar calendar,
      boolean requireSecondFactor,
      int idleMinutes,
      int draftDays) {
    private static final int USUAL_IDLE_MINUTES = 60;

    /** Settings that an earlier release stored have no idle time. */
    public SavedSettings {
      idleMinutes = idleMinutes == 0 ? USUAL_IDLE_MINUTES : idleMinutes;
    }

    public static SavedSettings of(WorkCalendar calendar) {
      return new SavedSettings("Routeslip", "", calendar, false, USUAL_IDLE_MINUTES, 0);
    }
  }

  public WorkCalendar calendar() {
    return saved.calendar();
  }

  /** Uses the person's preferences first, then their browser's, then the site's defaults. */
  public Localizer localizerFor(Preferences preferences, List<Locale> browser) {
    String language =
        Optional.ofNullable(preferences.language())
            .or(
                () ->
                    Stream.concat(browser.stream(), Stream.of(locale))
                        .map(Locale::getLanguage)
                        .filter(Bundles.LANGUAGES::contains)
                        .findFirst())
            .orElse("en");
    Locale formats =
        Optional.ofNullable(preferences.locale())
            .map(Locale::forLanguageTag)
            .or(() -> browser.stream().findFirst())
            .orElse(locale);
    return new Localizer(
        language,
        formats,
        Optional.ofNullable(preferences.timeZone()).map(ZoneId::of).orElse(calendar().zone()));
  }

  SiteConfig with(SavedSettings changed) {
    return new SiteConfig(changed, locale, maxAttachmentBytes, demo, sendsMail, quotas);
  }
}
