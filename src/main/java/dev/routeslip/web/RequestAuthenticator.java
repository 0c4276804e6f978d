package dev.routeslip.web;

import dev.routeslip.service.auth.SignInResult;
import dev.routeslip.service.auth.SignInService;
import io.javalin.http.Context;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.pac4j.core.client.DirectClient;
import org.pac4j.core.context.CallContext;
import org.pac4j.core.credentials.TokenCredentials;
import org.pac4j.core.credentials.UsernamePasswordCredentials;
import org.pac4j.core.credentials.authenticator.Authenticator;
import org.pac4j.core.profile.CommonProfile;
import org.pac4j.http.client.direct.CookieClient;
import org.pac4j.http.client.direct.DirectFormClient;
import org.pac4j.http.client.direct.HeaderClient;
import org.pac4j.jee.context.JEEContext;

/**
 * Authenticates a request by password, session cookie or bearer token, through Pac4j. All are
 * direct clients: sessions are rows in the database, so Pac4j keeps no session of its own, and a
 * visit to the sign-in page stores nothing.
 */
public final class RequestAuthenticator {
  public static final String LOGIN = "login";
  public static final String PASSWORD = "login_password";

  static final String API_KEY = "X-API-KEY";
  private static final String RESULT_ATTRIBUTE = "proven";

  private final DirectClient form;
  private final DirectClient session;
  private final DirectClient bearer;
  private final DirectClient apiKey;

  public RequestAuthenticator(SignInService signInService, Cookies cookies) {
    this.form =
        new DirectFormClient(
            LOGIN,
            PASSWORD,
            authenticator(
                UsernamePasswordCredentials.class,
                (ctx, typed) ->
                    signInService.withPassword(
                        typed.getUsername(), typed.getPassword(), RequestContext.client(ctx))));
    this.session =
        new CookieClient(
            cookies.sessionName(),
            authenticator(
                TokenCredentials.class,
                (ctx, cookie) -> signInService.bySession(cookie.getToken())));
    this.bearer =
        new HeaderClient(
            "Authorization",
            "Bearer ",
            authenticator(
                TokenCredentials.class, (ctx, header) -> signInService.byToken(header.getToken())));
    this.apiKey =
        new HeaderClient(
            API_KEY,
            authenticator(
                TokenCredentials.class, (ctx, header) -> signInService.byToken(header.getToken())));
    // Initialise now. With Pac4j's lazy initialisation, requests that arrive while it runs would
    // fail.
    Stream.of(form, session, bearer, apiKey).forEach(DirectClient::init);
  }

  public Optional<SignInResult> signIn(Context ctx) {
    return authenticate(form, ctx, SignInResult.class);
  }

  Optional<SignInService.Identity> bySession(Context ctx) {
    return authenticate(session, ctx, SignInService.Identity.class);
  }

  Optional<SignInService.Identity> byToken(Context ctx) {
    return authenticate(
        RequestContext.isForLibreForms(ctx) && ctx.header(API_KEY) != null ? apiKey : bearer,
        ctx,
        SignInService.Identity.class);
  }

  private static <C> Authenticator authenticator(
      Class<C> type, BiFunction<Context, C, Optional<?>> check) {
    return (call, credentials) ->
        check
            .apply(((BodyContext) call.webContext()).ctx, type.cast(credentials))
            .map(
                result -> {
                  CommonProfile profile = new CommonProfile();
                  profile.addAttribute(RESULT_ATTRIBUTE, result);
                  credentials.setUserProfile(profile);
                  return credentials;
                });
  }

  private static <T> Optional<T> authenticate(DirectClient client, Context ctx, Class<T> type) {
    CallContext call = new CallContext(new BodyContext(ctx), null);
    return client
        .getCredentials(call)
        .flatMap(credentials -> client.validateCredentials(call, credentials))
        .flatMap(credentials -> client.getUserProfile(call, credentials))
        .map(profile -> type.cast(profile.getAttribute(RESULT_ATTRIBUTE)));
  }

  /** Takes parameters from the body that Javalin has read, and never from the URL. */
  private static final class BodyContext extends JEEContext {
    private final Context ctx;

    BodyContext(Context ctx) {
      super(ctx.req(), ctx.res());
      this.ctx = ctx;
    }

    @Override
    public Optional<String> getRequestParameter(String name) {
      return Optional.ofNullable(ctx.formParam(name));
    }
  }
}
