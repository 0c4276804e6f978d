package dev.routeslip.web.page;

import static java.util.stream.Collectors.joining;

import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.SiteSettings;
import dev.routeslip.service.view.Choice;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.Typing;
import dev.routeslip.text.Words;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import io.javalin.config.RoutesConfig;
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

/** The site's settings, and its logo. */
public record SettingsPages(SiteSettings settings, Pages pages) {
  public void register(RoutesConfig routes) {
    routes.get("/admin/settings", this::show, Guard.ADMINISTRATOR);
    routes.post("/admin/settings", this::save, Guard.ADMINISTRATOR);
    routes.get("/logo", this::logo, Guard.ANYONE);
  }

  private void show(Context ctx) {
    SiteSettings.Values values = settings.get(Requests.caller(ctx));
    Words words = Requests.words(ctx);
    boolean typed = ctx.method().equals(HandlerType.POST);
    pages.render(
        ctx,
        "admin/settings",
        Map.of(
            "values",
            values,
            "zones",
            Stream.concat(
                    Stream.of(new Choice(values.timeZone(), values.timeZone().replace('_', ' '))),
                    AccountPages.ZONES.stream())
                .distinct()
                .toList(),
            "holidays",
            values.holidays().stream()
                .map(day -> words.date(LocalDate.parse(day)))
                .collect(joining("\n")),
            "days",
            Arrays.stream(DayOfWeek.values())
                .map(
                    day ->
                        new Choice(
                            day.name().toLowerCase(Locale.ROOT),
                            day.getDisplayName(
                                TextStyle.FULL, Locale.forLanguageTag(words.language()))))
                .toList(),
            "types",
            Stream.concat(
                    (typed ? types(ctx) : values.relationshipTypes())
                        .stream().filter(type -> !type.equals(RelationshipType.MANAGER)),
                    Stream.of(new RelationshipType("", "")))
                .toList()));
  }

  private void save(Context ctx) throws IOException {
    Optional<byte[]> chosen = Inbound.file(ctx, "logo", SiteSettings.MAX_LOGO_BYTES + 1);
    byte[] logo =
        chosen.or(() -> Inbound.given(ctx, "remove_logo").map(ticked -> new byte[0])).orElse(null);
    pages.attempt(
        ctx,
        () -> {
          if (chosen.filter(bytes -> bytes.length == 0).isPresent()) {
            throw Refusal.invalid("logo", "settings.badLogo", SiteSettings.MAX_LOGO_BYTES >> 10);
          }
          settings.put(Requests.caller(ctx), typedValues(ctx), logo);
          Pages.done(ctx, "/admin/settings", "saved");
        },
        this::show);
  }

  private static SiteSettings.Values typedValues(Context ctx) {
    return new SiteSettings.Values(
        Inbound.text(ctx, "name"),
        Inbound.text(ctx, "time_zone"),
        ctx.formParams("weekend"),
        Inbound.text(ctx, "holidays").lines().filter(line -> !line.isBlank()).toList(),
        ctx.formParam("require_second_factor") != null,
        types(ctx));
  }

  private void logo(Context ctx) {
    SiteSettings.Logo logo = settings.logo();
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
                    Typing.trimmed(names.get(row)).toLowerCase(Locale.ROOT),
                    Typing.trimmed(reciprocals.get(row)).toLowerCase(Locale.ROOT)))
        .filter(type -> !type.equals(new RelationshipType("", "")))
        .toList();
  }
}
