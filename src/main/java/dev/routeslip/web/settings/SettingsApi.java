package dev.routeslip.web.settings;

import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.text.TextNormalizer;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.JsonBody;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;

/** The API for the site's settings. */
public record SettingsApi(SettingsService settingsService) {
  public void register(RoutesConfig routes) {
    routes.get(
        "/api/v1/settings",
        ctx -> RequestContext.json(ctx, settingsService.get(RequestContext.caller(ctx))),
        RouteAccess.TOKEN);
    routes.put("/api/v1/settings", this::putSettings, RouteAccess.TOKEN);
  }

  /** A setting that the body omits keeps its current value. */
  private void putSettings(Context ctx) {
    JsonBody body =
        JsonBody.of(
            ctx,
            "name",
            "time_zone",
            "weekend",
            "holidays",
            "require_second_factor",
            "relationship_types",
            "attributes",
            "idle_minutes",
            "draft_days");

    RequestContext.json(
        ctx,
        settingsService.update(
            RequestContext.caller(ctx),
            current ->
                new SettingsService.Values(
                    body.text("name").map(TextNormalizer::trimmedLine).orElse(current.name()),
                    body.text("time_zone").orElse(current.timeZone()),
                    body.has("weekend") ? body.texts("weekend") : current.weekend(),
                    body.has("holidays") ? body.texts("holidays") : current.holidays(),
                    body.flag("require_second_factor", current.requireSecondFactor()),
                    !body.has("relationship_types")
                        ? current.relationshipTypes()
                        : body.parts("relationship_types", "name", "reciprocal").stream()
                            .map(
                                type ->
                                    new RelationshipType(
                                        type.requiredText("name"), type.requiredText("reciprocal")))
                            .toList(),
                    body.has("attributes") ? body.texts("attributes") : current.attributes(),
                    body.wholeNumber("idle_minutes", current.idleMinutes()),
                    body.wholeNumber("draft_days", current.draftDays()))));
  }
}
