package dev.routeslip.web.auth;

import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.SignInAgainException;
import dev.routeslip.service.SiteConfigProvider;
import dev.routeslip.service.auth.PasskeyService;
import dev.routeslip.service.auth.SignInResult;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.auth.TwoFactorService;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.service.list.ListService;
import dev.routeslip.service.mail.AccountMailService;
import dev.routeslip.store.PageRequest;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.RequestAuthenticator;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The pages for signing in and out, forgotten passwords and one-time links. */
public record SignInPages(
    SiteConfigProvider siteConfig,
    DirectoryService directoryService,
    ListService listService,
    SignInService signInService,
    TwoFactorService twoFactorService,
    PasskeyService passkeyService,
    AccountMailService accountMailService,
    PageRenderer pages,
    RequestAuthenticator authenticator,
    Cookies cookies,
    Supplier<String> siteUrl) {
  private static final Set<String> OWN_INPUTS =
      Set.of(
          RequestAuthenticator.LOGIN,
          "_csrf",
          "_next",
          "_resume",
          "_demo",
          "_pending",
          "_step",
          "_passkey",
          "code");

  public void register(RoutesConfig routes) {
    routes.get(
        "/sign-in", ctx -> show(ctx, RequestContext.query(ctx, "next"), false), RouteAccess.ANYONE);
    routes.post("/sign-in", this::signIn, RouteAccess.ANYONE);
    routes.exception(SignInAgainException.class, (stale, ctx) -> askToSignIn(ctx));
    routes.post("/sign-out", this::signOut, RouteAccess.ANYONE);
    routes.get("/forgotten-password", this::showForgotten, RouteAccess.ANYONE);
    routes.post(
        "/forgotten-password",
        ctx -> pages.runOrShowErrors(ctx, () -> requestReset(ctx), this::showForgotten),
        RouteAccess.ANYONE);
    routes.get("/link/{secret}", this::showLink, RouteAccess.ANYONE);
    routes.post("/link/{secret}", this::redeemLink, RouteAccess.ANYONE);
  }

  /**
   * Asks the person to sign in. The inputs of an interrupted POST are kept in the sign-in page, and
   * posted again afterwards.
   */
  public void askToSignIn(Context ctx) {
    String wanted = ctx.path() + (ctx.queryString() == null ? "" : "?" + ctx.queryString());
    if (PageRenderer.isFromScript(ctx)) {
      RequestContext.json(
          ctx.status(HttpStatus.UNAUTHORIZED),
          Map.of("detail", RequestContext.localizer(ctx).say("signIn.expiredScript")));
    } else if (ctx.method().equals(HandlerType.POST)) {
      show(ctx.status(HttpStatus.UNAUTHORIZED), wanted, true);
    } else {
      PageRenderer.redirect(
          ctx, wanted.equals("/") ? "/sign-in" : "/sign-in?next=" + Links.encoded(wanted));
    }
  }

  private void show(Context ctx, String next, boolean resuming) {
    List<Person> demoPeople =
        !siteConfig.get().demo()
            ? List.of()
            : directoryService.people(Caller.SYSTEM, "", "", PageRequest.first(50)).items().stream()
                .filter(Person::canBeAsked)
                .toList();
    String login =
        ctx.method().equals(HandlerType.POST)
            ? FormParams.optionalText(ctx, RequestAuthenticator.LOGIN)
                .orElse(FormParams.text(ctx, "_as"))
            : "";
    render(
        ctx,
        "auth/sign-in",
        next,
        resuming,
        Map.of(
            "login",
            login,
            "demoPeople",
            DemoPerson.listOf(listService, demoPeople, RequestContext.localizer(ctx)),
            "offersPasskey",
            passkeyService.anyAdded(),
            "needsSetUp",
            signInService.needsSetUp()));
  }

  private void askForCode(Context ctx, SignInResult.NeedsCode step, String next, boolean resuming) {
    TwoFactorService.TotpOffer offer = step.enrolment();
    render(
        ctx,
        "auth/code",
        next,
        resuming,
        offer == null
            ? Map.of("step", step)
            : Map.of("step", step, "offer", offer, "qr", QrCode.of(offer.uri())));
  }

  private void render(
      Context ctx, String template, String next, boolean resuming, Map<String, Object> more) {
    Map<String, Object> model = new HashMap<>(more);
    model.put("destination", Links.local(next));
    model.put("resuming", resuming);
    model.put("challenge", passkeyService.challenge(""));
    model.put(
        "carried",
        !resuming
            ? List.of()
            : FormParams.resendable(ctx).stream()
                .filter(input -> !OWN_INPUTS.contains(input.label()))
                .toList());
    pages.render(ctx, template, model);
  }

  private void signIn(Context ctx) {
    String next = FormParams.text(ctx, "_next");
    boolean resuming = !FormParams.text(ctx, "_resume").isEmpty();
    Client client = RequestContext.client(ctx);
    Optional<String> pending = FormParams.optionalText(ctx, "_pending");
    pages.runOrShowErrors(
        ctx,
        () ->
            continueAfterSignIn(
                ctx,
                FormParams.optionalText(ctx, "_passkey")
                    .<SignInResult>map(
                        answer ->
                            passkeyService.signIn(
                                PasskeyPages.originOf(siteUrl.get()),
                                answer,
                                pending.orElse(null),
                                client))
                    .or(
                        () ->
                            pending.map(
                                pendingToken ->
                                    twoFactorService.finish(
                                        pendingToken, FormParams.text(ctx, "code"), client)))
                    .or(
                        () ->
                            FormParams.optionalText(ctx, "_demo")
                                .map(
                                    username ->
                                        new SignInResult.SignedIn(
                                            signInService.inDemo(username, client), List.of())))
                    .or(() -> authenticator.signIn(ctx))
                    .orElseThrow(() -> RefusedException.forbidden("signIn.failed")),
                next,
                resuming),
        again ->
            pending
                .flatMap(twoFactorService::pending)
                .ifPresentOrElse(
                    step -> askForCode(again, step, next, resuming),
                    () -> show(again, next, resuming)));
  }

  private void continueAfterSignIn(
      Context ctx, SignInResult result, String next, boolean resuming) {
    if (!(result instanceof SignInResult.SignedIn signedIn)) {
      askForCode(ctx, (SignInResult.NeedsCode) result, next, resuming);
      return;
    }
    cookies.session(ctx).ifPresent(old -> signInService.signOut(old, RequestContext.client(ctx)));
    cookies.startSession(ctx, signedIn.session());
    if (signedIn.recoveryCodes().isEmpty()) {
      // A 307 makes the browser post the same inputs again, to their original destination.
      ctx.redirect(
          Links.local(next), resuming ? HttpStatus.TEMPORARY_REDIRECT : HttpStatus.SEE_OTHER);
    } else {
      render(ctx, "auth/recovery", next, resuming, Map.of("codes", signedIn.recoveryCodes()));
    }
  }

  private void signOut(Context ctx) {
    cookies.session(ctx).ifPresent(old -> signInService.signOut(old, RequestContext.client(ctx)));
    cookies.endSession(ctx);
    PageRenderer.redirectWithNotice(ctx, "/sign-in", "signedOut");
  }

  private void showForgotten(Context ctx) {
    pages.render(ctx, "auth/forgotten", Map.of());
  }

  private void requestReset(Context ctx) {
    accountMailService.requestPasswordReset(
        FormParams.optionalText(ctx, "login")
            .orElseThrow(() -> RefusedException.invalid("login", "value.enter")));
    PageRenderer.redirectWithNotice(ctx, "/sign-in", "resetRequested");
  }

  private void showLink(Context ctx) {
    pages.render(
        ctx, "auth/link", Map.of("link", signInService.inspectLink(ctx.pathParam("secret"))));
  }

  private void redeemLink(Context ctx) {
    Person newcomer =
        Person.named(FormParams.text(ctx, "username").toLowerCase(Locale.ROOT))
            .withNameAndEmail(FormParams.text(ctx, "name"), FormParams.text(ctx, "email"));
    pages.runOrShowErrors(
        ctx,
        () ->
            continueAfterSignIn(
                ctx,
                signInService.redeemLink(
                    ctx.pathParam("secret"),
                    newcomer,
                    FormParams.raw(ctx, "password"),
                    RequestContext.client(ctx)),
                "/?done=welcome",
                false),
        this::showLink);
  }
}
