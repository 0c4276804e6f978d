package dev.routeslip.web.auth;

import dev.routeslip.people.Preferences;
import dev.routeslip.service.Caller;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.auth.ApiTokenService;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.auth.TwoFactorService;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Localizer;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.directory.AwayInputs;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The account page, where a person manages their preferences, absence, password and API tokens. */
public record AccountPages(
    DirectoryService directoryService,
    ApiTokenService apiTokenService,
    TwoFactorService twoFactorService,
    SignInService signInService,
    IdempotencyService idempotencyService,
    PageRenderer pages,
    Cookies cookies) {
  /**
   * The locales that the page offers for formatting numbers and dates. The API accepts any locale.
   */
  public static final List<String> LOCALES =
      List.of(
          "en-GB", "en-US", "en-IN", "ar-EG", "ar-SA", "ar-AE", "ar-MA", "de-DE", "de-CH", "es-ES",
          "fr-FR", "it-IT", "nb-NO", "nl-NL", "pl-PL", "pt-BR", "sv-SE", "tr-TR");

  public static final List<SelectOption> ZONES =
      Stream.concat(
              Stream.of("UTC"),
              ZoneId.getAvailableZoneIds().stream()
                  .filter(
                      zone ->
                          zone.matches(
                              "(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
                  .sorted())
          .map(zone -> new SelectOption(zone, zone.replace('_', ' ')))
          .toList();

  public void register(RoutesConfig routes) {
    routes.get("/account", ctx -> show(ctx, ""), RouteAccess.SIGNED_IN);
    routes.post(
        "/account/preferences", ctx -> save(ctx, this::setPreferences), RouteAccess.SIGNED_IN);
    routes.post("/account/away", ctx -> save(ctx, this::setAway), RouteAccess.SIGNED_IN);
    routes.post("/account/password", ctx -> save(ctx, this::changePassword), RouteAccess.SIGNED_IN);

    routes.post("/account/tokens", ctx -> save(ctx, this::issueToken), RouteAccess.SIGNED_IN);
    routes.post(
        "/account/tokens/{id}/revoke", ctx -> save(ctx, this::revokeToken), RouteAccess.SIGNED_IN);
  }

  public static List<SelectOption> languages() {
    return Bundles.LANGUAGES.stream()
        .map(language -> new SelectOption(language, Bundles.pattern(language, "common.language")))
        .toList();
  }

  private void show(Context ctx, String newToken) {
    Caller caller = RequestContext.caller(ctx);
    DirectoryService.Profile profile = directoryService.profile(caller, caller.username());
    pages.render(
        ctx,
        "auth/account",
        Map.of(
            "profile",
            profile,
            "away",
            AwayInputs.of(directoryService, caller, profile.person()),
            "tokens",
            apiTokenService.list(caller, caller.username()),
            "standing",
            twoFactorService.signInMethods(caller, caller.username()),
            "newToken",
            newToken,
            "languages",
            languages(),
            "locales",
            LOCALES.stream().map(tag -> example(tag, caller.localizer())).toList(),
            "zones",
            ZONES));
  }

  private void save(Context ctx, BiConsumer<Context, Caller> change) {
    pages.runOrShowErrors(
        ctx, () -> change.accept(ctx, RequestContext.caller(ctx)), again -> show(again, ""));
  }

  private void setPreferences(Context ctx, Caller caller) {
    directoryService.setPreferences(
        caller,
        caller.username(),
        new Preferences(
            FormParams.optionalText(ctx, "language").orElse(null),
            FormParams.optionalText(ctx, "locale").orElse(null),
            FormParams.optionalText(ctx, "time_zone").orElse(null),
            ctx.formParam("digest") != null));
    PageRenderer.redirectWithNotice(ctx, "/account", "saved");
  }

  private void setAway(Context ctx, Caller caller) {
    directoryService.setAway(
        caller,
        caller.username(),
        FormParams.optionalText(ctx, "clear").isPresent() ? null : FormParams.away(ctx));
    PageRenderer.redirectWithNotice(ctx, "/account", "saved");
  }

  private void changePassword(Context ctx, Caller caller) {
    cookies.startSession(
        ctx,
        signInService.changePassword(
            caller, FormParams.raw(ctx, "current_password"), FormParams.raw(ctx, "password")));
    PageRenderer.redirectWithNotice(ctx, "/account", "password");
  }

  private void issueToken(Context ctx, Caller caller) {
    show(
        ctx,
        FormParams.runOnce(
            ctx,
            idempotencyService,
            () ->
                apiTokenService.issue(
                    caller,
                    caller.username(),
                    FormParams.text(ctx, "label"),
                    FormParams.tokenDays(ctx))));
  }

  private void revokeToken(Context ctx, Caller caller) {
    apiTokenService.revoke(caller, caller.username(), RequestContext.id(ctx));
    PageRenderer.redirectWithNotice(ctx, "/account", "revoked");
  }

  private static SelectOption example(String tag, Localizer localizer) {
    Locale locale = Locale.forLanguageTag(tag);
    return new SelectOption(
        tag,
        localizer.say(
            "common.about",
            locale.getDisplayCountry(Locale.forLanguageTag(localizer.language())),
            new Localizer(localizer.language(), locale, localizer.zone())
                .number(new BigDecimal("12345.67"))));
  }
}
