package dev.routeslip.service;

import dev.routeslip.engine.rules.WorkCalendar;
import dev.routeslip.people.Preferences;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Words;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings of an installation that the use cases need.
 *
 * @param locale how numbers and dates are written for someone whose own way is not known
 * @param sendsMail whether there is a mail server, or the demo's stand-in for one
 */
public record Site(
    WorkCalendar calendar,
    Locale locale,
    long maxAttachmentBytes,
    boolean demo,
    boolean sendsMail) {
  /** A person's own choices first, then their browser's, then the site's. */
  public Words wordsFor(Preferences preferences, List<Locale> browser) {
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
    return new Words(
        language,
        formats,
        Optional.ofNullable(preferences.timeZone()).map(ZoneId::of).orElse(calendar.zone()));
  }
}
