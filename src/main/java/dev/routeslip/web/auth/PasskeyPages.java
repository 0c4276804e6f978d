package dev.routeslip.web.auth;

import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.PasskeyService;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** The page on which a person adds and removes their passkeys. */
public record PasskeyPages(
    PasskeyService passkeyService, PageRenderer pages, Supplier<String> siteUrl) {
  public void register(RoutesConfig routes) {
    routes.get("/account/passkeys", this::show, RouteAccess.SIGNED_IN);
    routes.post(
        "/account/passkeys",
        ctx -> pages.runOrShowErrors(ctx, () -> add(ctx), this::show),
        RouteAccess.SIGNED_IN);
    routes.post("/account/passkeys/{id}/remove", this::remove, RouteAccess.SIGNED_IN);
  }

  /**
   * Browsers bind a passkey to a name and never to an IP address, so a site on loopback is
   * "localhost".
   */
  static String originOf(String siteUrl) {
    return siteUrl
        .toLowerCase(Locale.ROOT)
        .replaceFirst("//(127\\.0\\.0\\.1|\\[::1])(?=:|$)", "//localhost")
        .replaceFirst("^(https://.*):443$", "$1");
  }

  private void show(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    List<PasskeyService.PasskeyView> passkeys = passkeyService.list(caller);
    pages.render(
        ctx,
        "auth/passkeys",
        Map.of(
            "passkeys",
            passkeys,
            "known",
            passkeys.stream().map(PasskeyService.PasskeyView::credentialId).toList(),
            "challenge",
            passkeyService.challenge(caller.username()),
            "handle",
            passkeyService.userHandle(caller.username()),
            "origin",
            originOf(siteUrl.get())));
  }

  private void add(Context ctx) {
    passkeyService.add(
        RequestContext.caller(ctx),
        originOf(siteUrl.get()),
        FormParams.text(ctx, "label"),
        FormParams.text(ctx, "_passkey"));
    PageRenderer.redirectWithNotice(ctx, "/account/passkeys", "passkeyAdded");
  }

  private void remove(Context ctx) {
    passkeyService.remove(RequestContext.caller(ctx), RequestContext.id(ctx));
    PageRenderer.redirectWithNotice(ctx, "/account/passkeys", "passkeyRemoved");
  }
}
