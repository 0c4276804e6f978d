package dev.routeslip.web.auth;

import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.SessionService;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/** The page that lists a person's own sessions. */
public record SessionPages(
    SessionService sessionService,
    SignInService signInService,
    PageRenderer pages,
    Cookies cookies) {
  public void register(RoutesConfig routes) {
    routes.get("/account/sessions", this::show, RouteAccess.SIGNED_IN);
    routes.post("/account/sessions", this::endAll, RouteAccess.SIGNED_IN);
    routes.post("/account/sessions/{id}/end", this::end, RouteAccess.SIGNED_IN);
  }

  private void show(Context ctx) {
    pages.render(
        ctx,
        "auth/sessions",
        Map.of(
            "sessions",
            sessionService.list(RequestContext.caller(ctx), cookies.session(ctx).orElse(""))));
  }

  private void endAll(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    signInService.signOutEverywhere(caller, caller.username());
    PageRenderer.redirectWithNotice(ctx, "/sign-in", "signedOut");
  }

  private void end(Context ctx) {
    sessionService.end(RequestContext.caller(ctx), RequestContext.id(ctx));
    PageRenderer.redirectWithNotice(ctx, "/account/sessions", "sessionEnded");
  }
}
