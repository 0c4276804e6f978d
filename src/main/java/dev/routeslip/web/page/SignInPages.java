package dev.routeslip.web.page;

import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Services;
import dev.routeslip.service.view.Choice;
import dev.routeslip.store.Paging;
import dev.routeslip.text.Refusal;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import dev.routeslip.web.SignInClients;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Signing in and out, and one-time links. */
public record SignInPages(Services services, Pages pages, SignInClients clients, Cookies cookies) {
  private static final Set<String> OWN_INPUTS =
      Set.of(SignInClients.LOGIN, "_csrf", "_next", "_resume", "_demo");

  public void register(RoutesConfig routes) {
    routes.get("/sign-in", ctx -> show(ctx, Requests.query(ctx, "next"), false), Guard.ANYONE);
    routes.post("/sign-in", this::signIn, Guard.ANYONE);
    routes.post("/sign-out", this::signOut, Guard.ANYONE);
    routes.get("/forgotten-password", this::showForgotten, Guard.ANYONE);
    routes.post(
        "/forgotten-password",
        ctx -> pages.attempt(ctx, () -> requestReset(ctx), this::showForgotten),
        Guard.ANYONE);
    routes.get("/link/{secret}", this::showLink, Guard.ANYONE);
    routes.post("/link/{secret}", this::redeemLink, Guard.ANYONE);
  }

  /** Asks for a sign-in. What was being posted is kept in the page, and sent on afterwards. */
  public void demand(Context ctx) {
    String wanted = ctx.path() + (ctx.queryString() == null ? "" : "?" + ctx.queryString());
    if (Pages.isFromScript(ctx)) {
      Requests.json(
          ctx.status(HttpStatus.UNAUTHORIZED),
          Map.of("detail", Requests.words(ctx).say("signIn.expiredScript")));
    } else if (ctx.method().equals(HandlerType.POST)) {
      show(ctx.status(HttpStatus.UNAUTHORIZED), wanted, true);
    } else {
      Pages.redirect(
          ctx, wanted.equals("/") ? "/sign-in" : "/sign-in?next=" + Links.encoded(wanted));
    }
  }

  private void show(Context ctx, String next, boolean resuming) {
    List<Choice> carried =
        !resuming
            ? List.of()
            : Inbound.resendable(ctx).entrySet().stream()
                .filter(
                    input ->
                        !OWN_INPUTS.contains(input.getKey())
                            && !input.getKey().matches("(\\w+_)?password"))
                .flatMap(
                    input ->
                        input.getValue().stream().map(value -> new Choice(value, input.getKey())))
                .toList();
    List<Person> demoPeople =
        !services.desk().site().demo()
            ? List.of()
            : services
                .organisation()
                .people(Caller.SYSTEM, "", "", Paging.first(50))
                .items()
                .stream()
                .filter(Person::canBeAsked)
                .toList();
    boolean posted = ctx.method().equals(HandlerType.POST);
    String login =
        posted ? Inbound.given(ctx, SignInClients.LOGIN).orElse(Inbound.text(ctx, "_as")) : "";
    pages.render(
        ctx,
        "sign-in/sign-in",
        Map.of(
            "destination",
            next,
            "resuming",
            resuming,
            "carried",
            carried,
            "login",
            login,
            "demoPeople",
            DemoPerson.listOf(services, demoPeople, Requests.words(ctx)),
            "needsSetUp",
            services.signIns().needsSetUp()));
  }

  private void signIn(Context ctx) {
    String next = Inbound.text(ctx, "_next");
    boolean resuming = !Inbound.text(ctx, "_resume").isEmpty();
    pages.attempt(
        ctx,
        () -> {
          String session =
              Inbound.given(ctx, "_demo")
                  .map(services.signIns()::inDemo)
                  .or(() -> clients.signIn(ctx))
                  .orElseThrow(() -> Refusal.forbidden("signIn.failed"));
          cookies.session(ctx).ifPresent(services.signIns()::signOut);
          cookies.startSession(ctx, session);
          // 307 has the browser post the same inputs again, now to where they were first going.
          ctx.redirect(
              next.matches("/(?![/\\\\])[!-~]*") ? next : "/",
              resuming ? HttpStatus.TEMPORARY_REDIRECT : HttpStatus.SEE_OTHER);
        },
        again -> show(again, next, resuming));
  }

  private void signOut(Context ctx) {
    cookies.session(ctx).ifPresent(services.signIns()::signOut);
    cookies.endSession(ctx);
    Pages.done(ctx, "/sign-in", "signedOut");
  }

  private void showForgotten(Context ctx) {
    pages.render(ctx, "sign-in/forgotten", Map.of());
  }

  private void requestReset(Context ctx) {
    services
        .deliveries()
        .requestPasswordReset(
            Inbound.given(ctx, "login").orElseThrow(() -> Refusal.invalid("login", "value.enter")));
    Pages.done(ctx, "/sign-in", "resetRequested");
  }

  private void showLink(Context ctx) {
    pages.render(
        ctx,
        "sign-in/link",
        Map.of("link", services.signIns().inspectLink(ctx.pathParam("secret"))));
  }

  private void redeemLink(Context ctx) {
    Person newcomer =
        new Person(
            Inbound.text(ctx, "username").toLowerCase(Locale.ROOT),
            Inbound.text(ctx, "name"),
            Inbound.text(ctx, "email"),
            Set.of(),
            Map.of(),
            Person.Standing.ORDINARY,
            null);
    pages.attempt(
        ctx,
        () -> {
          cookies.startSession(
              ctx,
              services
                  .signIns()
                  .redeemLink(ctx.pathParam("secret"), newcomer, Inbound.raw(ctx, "password")));
          Pages.done(ctx, "/", "welcome");
        },
        this::showLink);
  }
}
