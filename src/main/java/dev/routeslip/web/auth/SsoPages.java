package dev.routeslip.web.auth;

import static java.util.stream.Collectors.joining;

import dev.routeslip.journal.InstallationKey;
import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.auth.SingleSignOnService;
import dev.routeslip.text.Json;
import dev.routeslip.text.TextNormalizer;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Redirects to the OpenID provider for single sign-on, and handles the callback. */
public record SsoPages(
    InstantSource clock,
    SingleSignOnService singleSignOnService,
    SignInService signInService,
    InstallationKey installationKey,
    OpenIdClient openId,
    Cookies cookies) {
  private static final Logger LOG = LoggerFactory.getLogger(SsoPages.class);
  private static final Duration TIME_ALLOWED = Duration.ofMinutes(10);

  /**
   * A sign-in in progress, kept in an encrypted cookie. {@code account} is the username of the
   * person who is re-authenticating, or null for a new sign-in.
   */
  record SsoState(Map<String, String> kept, String next, @Nullable String account, Instant began) {}

  public void register(RoutesConfig routes) {
    routes.get("/sso", ctx -> logRefusal(ctx, () -> begin(ctx, null)), RouteAccess.ANYONE);
    routes.get("/sso/again", this::beginAgain, RouteAccess.SIGNED_IN);
    routes.get("/sso/callback", ctx -> logRefusal(ctx, () -> finish(ctx)), RouteAccess.ANYONE);
  }

  private void beginAgain(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    if (singleSignOnService.mustSignInFirst(caller)) {
      PageRenderer.redirect(ctx, "/sign-in?next=/account&done=signInFirst");
    } else {
      logRefusal(ctx, () -> begin(ctx, caller.username()));
    }
  }

  private void begin(Context ctx, @Nullable String account) {
    SsoState ssoState =
        new SsoState(
            new HashMap<>(),
            Links.local(RequestContext.query(ctx, "next")),
            account,
            clock.instant());
    String location = callProvider(() -> openId.begin(ctx, ssoState.kept(), account != null));
    cookies.setSsoState(ctx, installationKey.encrypt(Json.write(ssoState)), TIME_ALLOWED);
    PageRenderer.redirect(ctx, location);
  }

  private void finish(Context ctx) {
    SsoState ssoState =
        cookies
            .ssoState(ctx)
            .flatMap(installationKey::decrypt)
            .filter(json -> json.startsWith("{\"kept\""))
            .map(json -> Json.read(json, SsoState.class))
            .filter(begun -> begun.began().plus(TIME_ALLOWED).isAfter(clock.instant()))
            .orElseThrow(
                () ->
                    new SingleSignOnService.NotAdmittedException(
                        "sso.expired",
                        "the browser sent no sign-in cookie of the last ten minutes. If this always happens, check that people open the site at --base-url"));
    cookies.setSsoState(ctx, "", Duration.ZERO);
    String error = RequestContext.query(ctx, "error");
    if (!error.isEmpty()) {
      throw new SingleSignOnService.NotAdmittedException(
          error.equals("access_denied") ? "sso.denied" : "sso.failed",
          "the provider answered " + error + ": " + RequestContext.query(ctx, "error_description"));
    }
    OpenIdClient.VerifiedSignIn verified =
        callProvider(() -> openId.finish(ctx, ssoState.kept()))
            .orElseThrow(
                () ->
                    new SingleSignOnService.NotAdmittedException(
                        "sso.failed", "the provider sent no code"));
    boolean reauthenticated =
        ssoState.account() != null
            && verified
                .authenticatedAt()
                .filter(at -> at.isAfter(ssoState.began().minusSeconds(60)))
                .isPresent();
    String session =
        singleSignOnService.admit(
            verified.claims(),
            openId.provider().admission(),
            ssoState.account(),
            reauthenticated,
            RequestContext.client(ctx));
    cookies.session(ctx).ifPresent(old -> signInService.signOut(old, RequestContext.client(ctx)));
    cookies.startSession(ctx, session);
    PageRenderer.redirect(ctx, ssoState.next());
  }

  private static <T> T callProvider(Supplier<T> provider) {
    try {
      return provider.get();
    } catch (RuntimeException failure) {
      List<Throwable> causes =
          Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
              .limit(5)
              .toList();
      throw new SingleSignOnService.NotAdmittedException(
          causes.stream().anyMatch(IOException.class::isInstance)
              ? "sso.unreachable"
              : "sso.failed",
          causes.stream().map(Throwable::toString).distinct().collect(joining(", from ")));
    }
  }

  /** The error page shows the request's id, by which an administrator finds this line. */
  private static void logRefusal(Context ctx, Runnable step) {
    try {
      step.run();
    } catch (SingleSignOnService.NotAdmittedException refusal) {
      LOG.warn(
          "Single sign-on failed in request {}: {}",
          RequestContext.requestId(ctx),
          TextNormalizer.shortened(refusal.why(), 1_000).replaceAll("\\p{Cc}", " "));
      throw refusal;
    }
  }
}
