package dev.routeslip.web;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.people.Person;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.libreforms.GuestKeyService;
import dev.routeslip.text.RefusedException;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.UnauthorizedResponse;
import io.javalin.security.RouteRole;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Enforces each route's {@link RouteAccess}, and the CSRF token on everything that a page posts.
 */
public record AccessFilter(
    Supplier<SiteConfig> site,
    RequestAuthenticator authenticator,
    Cookies cookies,
    RequestRate rate,
    Consumer<Context> askToSignIn) {
  public void checkAccess(Context ctx) {
    Set<RouteRole> roles = ctx.routeRoles();
    if (roles.contains(RouteAccess.TOKEN)
        && !(roles.contains(RouteAccess.GUEST) && apiKey(ctx).startsWith(GuestKeyService.PREFIX))) {
      SignInService.Identity holder =
          authenticator.byToken(ctx).orElseThrow(UnauthorizedResponse::new);
      RequestContext.setCaller(ctx, site.get(), holder);
      rate.countToken(holder.person().username(), holder.credential());
      return;
    }
    if (roles.contains(RouteAccess.GUEST)) {
      return;
    }
    boolean posting = ctx.method().equals(HandlerType.POST);
    if (roles.contains(RouteAccess.ANYONE) && !posting) {
      return;
    }
    Optional<SignInService.Identity> identity = authenticator.bySession(ctx);
    identity.ifPresent(known -> RequestContext.setCaller(ctx, site.get(), known));
    if (posting && !cookies.hasValidCsrfToken(ctx)) {
      throw RefusedException.forbidden("error.csrf");
    } else if (roles.contains(RouteAccess.ANYONE)) {
      return;
    }
    identity.ifPresent(known -> rate.countSession(known.person().username()));
    if (identity.isEmpty() || (posting && !isPagesOwner(ctx, identity.get().person()))) {
      askToSignIn.accept(ctx);
      ctx.skipRemainingHandlers();
    } else if (!roles.contains(RouteAccess.SIGNED_IN)
        && !(roles.contains(RouteAccess.ADMINISTRATOR) && identity.get().person().isAdmin())) {
      throw RefusedException.forbidden("common.administratorsOnly");
    }
  }

  /**
   * Whether the posted page was rendered for this person. A page opened by one person must not be
   * submitted by another person who has since signed in.
   */
  private static boolean isPagesOwner(Context ctx, Person person) {
    String owner = ctx.header("X-CSRF-Token") != null ? null : ctx.formParam("_as");
    return owner == null || owner.equals(person.username());
  }

  public static String apiKey(Context ctx) {
    return requireNonNullElse(ctx.header(RequestAuthenticator.API_KEY), "");
  }
}
