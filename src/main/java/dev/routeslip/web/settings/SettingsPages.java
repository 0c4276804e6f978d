package dev.routeslip.web.settings;

import static java.util.stream.Collectors.joining;

import dev.routeslip.journal.Base64Url;
import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.settings.LogoCheck;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.auth.AccountPages;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Serves the settings page and the site's logo. */
public record SettingsPages(SettingsService settings, PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/admin/settings", ctx -> show(ctx, ""), RouteAccess.ADMINISTRATOR);
    routes.post("/admin/settings", this::save, RouteAccess.ADMINISTRATOR);
    routes.get("/logo", this::logo, RouteAccess.ANYONE);
  }

  /**
   * A browser clears a file input when the page is shown again, so {@code keptLogo} carries the
   * chosen logo in a hidden input.
   */
  private void show(Context ctx, String keptLogo) {
    SettingsService.Values values = settings.get(RequestContext.caller(ctx));
    Localizer localizer = RequestContext.localizer(ctx);
    boolean typed = ctx.method().equals(HandlerType.POST);
    pages.render(
        ctx,
        "settings/settings",
        Map.of(
            "values",
            values,
            "attributes",
            String.join("\n", values.attributes()),
            "keptLogo",
            keptLogo,
            "logoKb",
            LogoCheck.MAX_BYTES >> 10,
            "zones",
            Stream.concat(
                    Stream.of(
                        new SelectOption(values.timeZone(), values.timeZone().replace('_', ' '))),
                    AccountPages.ZONES.stream())
                .distinct()
                .toList(),
            "holidays",
            values.holidays().stream()
                .map(day -> localizer.date(LocalDate.parse(day)))
                .collect(joining("\n")),
            "days",
            Arrays.stream(DayOfWeek.values())
                .map(
                    day ->
                        new SelectOption(
                            day.name().toLowerCase(Locale.ROOT),
                            day.getDisplayName(
                                TextStyle.FULL, Locale.forLanguageTag(localizer.language()))))
                .toList(),
            "types",
            Stream.concat(
                    (typed ? types(ctx) : values.relationshipTypes())
                        .stream().filter(type -> !type.equals(RelationshipType.MANAGER)),
                    Stream.of(new RelationshipType("", "")))
                .toList()));
  }

  private void save(Context ctx) throws IOException {
    Optional<byte[]> chosen = FormParams.file(ctx, "logo", LogoCheck.MAX_BYTES + 1);
    boolean removing = FormParams.optionalText(ctx, "remove_logo").isPresent();
    Optional<byte[]> logo = chosen.or(() -> removing ? Optional.of(new byte[0]) : keptLogo(ctx));
    pages.runOrShowErrors(
        ctx,
        () -> {
          if (chosen.filter(bytes -> bytes.length == 0).isPresent()) {
            throw RefusedException.invalid("logo", "settings.badLogo", LogoCheck.MAX_BYTES >> 10);
          }
          settings.put(
              RequestContext.caller(ctx),
              typedValues(ctx, settings.get(RequestContext.caller(ctx))),
              logo.orElse(null));
          PageRenderer.redirectWithNotice(ctx, "/admin/settings", "saved");
        },
        again ->
            show(
                again,
                logo.filter(bytes -> LogoCheck.objectionTo(bytes).isEmpty())
                    .map(Base64Url::encode)
                    .orElse("")));
  }

  private static Optional<byte[]> keptLogo(Context ctx) {
    try {
      return FormParams.optionalText(ctx, "kept_logo").map(Base64Url::bytes);
    } catch (IllegalArgumentException malformed) {
      throw new BadRequestResponse();
    }
  }

  private static SettingsService.Values typedValues(Context ctx, SettingsService.Values current) {
    return new SettingsService.Values(
        FormParams.text(ctx, "name"),
        FormParams.text(ctx, "time_zone"),
        ctx.formParams("weekend"),
        FormParams.multilineText(ctx, "holidays").lines().filter(line -> !line.isBlank()).toList(),
        ctx.formParam("require_second_factor") != null,
        types(ctx),
        FormParams.multilineText(ctx, "attributes")
            .lines()
            .map(line -> TextNormalizer.trimmedLine(line).toLowerCase(Locale.ROOT))
            .filter(line -> !line.isEmpty())
            .toList(),
        ctx.formParam("idle_minutes") == null
            ? current.idleMinutes()
            : wholeNumber(ctx, "idle_minutes"),
        ctx.formParam("draft_days") == null ? current.draftDays() : wholeNumber(ctx, "draft_days"));
  }

  /** 0 for an empty input, and -1 for anything that is no whole number. */
  private static int wholeNumber(Context ctx, String name) {
    String typed = TextNormalizer.asciiDigitsAndSpaces(FormParams.text(ctx, name));
    return typed.matches("\\d{0,6}") ? Integer.parseInt("0" + typed) : -1;
  }

  private void logo(Context ctx) {
    SettingsService.Logo logo = settings.logo();
    ctx.contentType(logo.mediaType())
        .header("Cache-Control", "public, max-age=86400")
        .result(logo.content());
  }

  private static List<RelationshipType> types(Context ctx) {
    List<String> names = ctx.formParams("relationship");
    List<String> reciprocals = ctx.formParams("reciprocal");
    return IntStream.range(0, Math.min(names.size(), reciprocals.size()))
        .mapToObj(
            row ->
                new RelationshipType(
                    TextNormalizer.trimmedLine(names.get(row)).toLowerCase(Locale.ROOT),
                    TextNormalizer.trimmedLine(reciprocals.get(row)).toLowerCase(Locale.ROOT)))
        .filter(type -> !type.equals(new RelationshipType("", "")))
        .toList();
  }
}
