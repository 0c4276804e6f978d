package dev.routeslip.web.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.TemplateRenderer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Renders a fragment once for equal values. The fragment sees only the variables that it is given,
 * which are also the cache's key, so one person's page can never show what was another's. Give it
 * only immutable values.
 */
public record CachedFragments(TemplateRenderer templates, Localizer localizer, Instant now) {
  private static final int LONGEST = 16_384;
  private static final Cache<List<Object>, String> RENDERED =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofHours(1))
          .maximumWeight(Boolean.getBoolean("routeslip.preview") ? 0 : 2_000_000)
          .<List<Object>, String>weigher((key, html) -> 200 + html.length())
          .build();

  /** {@code fragment} is written as in {@code th:replace}: {@code "parts :: avatar"}. */
  public String of(String fragment, Map<String, ?> variables) {
    // What was typed into a form may be a password, and is not kept.
    return variables.values().stream()
            .anyMatch(value -> value instanceof HtmlFormState form && form.wasSent())
        ? templates.renderFragment(fragment, localizer, variables)
        : cached(
            List.of(fragment, localizer, variables),
            () -> templates.renderFragment(fragment, localizer, variables));
  }

  /** A list's row, which may also say how long ago it was submitted and how soon it is due. */
  public String ofRow(String fragment, SubmissionSummaryView row, Boolean selectable) {
    Instant due = row.dueAt();
    return cached(
        List.of(
            fragment,
            localizer,
            row,
            selectable,
            localizer.relative(row.submittedAt(), now),
            due == null ? "" : localizer.span(due, now)),
        () ->
            templates.renderFragment(
                fragment, localizer, Map.of("row", row, "selectable", selectable, "now", now)));
  }

  private static String cached(List<Object> key, Supplier<String> rendering) {
    String html = RENDERED.getIfPresent(key);
    if (html == null) {
      html = rendering.get();
      if (html.length() <= LONGEST) {
        RENDERED.put(key, html);
      }
    }
    return html;
  }
}
