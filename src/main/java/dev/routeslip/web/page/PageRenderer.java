package dev.routeslip.web.page;

import dev.routeslip.people.Guests;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SiteConfigProvider;
import dev.routeslip.service.list.ListService;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TemplateRenderer;
import dev.routeslip.web.Assets;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.auth.OpenIdClient;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Renders page templates, adding the variables that every page needs. */
public final class PageRenderer {
  private static final String REFUSAL = "refusal";
  private static final String EXTRA_VARIABLES = "extraVariables";

  private final ListService listService;
  private final InstantSource clock;
  private final SiteConfigProvider siteConfig;
  private final Cookies cookies;
  private final TemplateRenderer templates;
  private final OpenIdClient.@Nullable Provider provider;

  public PageRenderer(
      ListService listService,
      InstantSource clock,
      SiteConfigProvider siteConfig,
      Cookies cookies,
      TemplateRenderer templates,
      OpenIdClient.@Nullable Provider provider) {
    this.provider = provider;
    this.listService = listService;
    this.clock = clock;
    this.siteConfig = siteConfig;
    this.cookies = cookies;
    this.templates = templates;
  }

  /**
   * Whether the request comes from a page's script, which needs errors as JSON rather than as a
   * page.
   */
  public static boolean isFromScript(Context ctx) {
    return "application/json".equals(ctx.header("Accept"));
  }

  public void renderError(Context ctx, String detail) {
    // Render without the navigation, which reads the database: the database may be what failed.
    boolean retryable =
        (ctx.statusCode() == HttpStatus.SERVICE_UNAVAILABLE.getCode()
                || ctx.statusCode() == HttpStatus.TOO_MANY_REQUESTS.getCode())
            && ctx.method().equals(HandlerType.POST)
            && cookies.hasValidCsrfToken(ctx);
    render(
        ctx,
        "error",
        Map.of(
            "status",
            ctx.statusCode(),
            "detail",
            detail,
            "request",
            RequestContext.requestId(ctx),
            "carried",
            retryable ? FormParams.resendable(ctx) : List.of()),
        null);
  }

  public void render(Context ctx, String template, Map<String, ?> model) {
    render(
        ctx,
        template,
        model,
        RequestContext.callerIfAny(ctx)
            .filter(caller -> !caller.isGuest())
            .map(listService::navigation)
            .orElse(null));
  }

  /**
   * Runs a form's action. If the action is refused, shows the form again with the errors and
   * everything that was typed.
   */
  public void runOrShowErrors(Context ctx, Runnable action, Consumer<Context> showAgain) {
    try {
      action.run();
    } catch (RefusedException refusal) {
      showRefused(ctx, refusal, showAgain);
    }
  }

  public void showRefused(Context ctx, RefusedException refusal, Consumer<Context> showAgain) {
    RequestContext.setRefusalStatus(ctx, refusal).attribute(REFUSAL, refusal);
    showAgain.accept(ctx);
  }

  /** Adds a variable to whichever page answers this request. */
  public static void addVariable(Context ctx, String name, Object value) {
    ctx.attribute(EXTRA_VARIABLES, Map.of(name, value));
  }

  public static void redirect(Context ctx, String path) {
    ctx.redirect(path, HttpStatus.SEE_OTHER);
  }

  /** Redirects to a page that will show the message {@code done.<what>}. */
  public static void redirectWithNotice(Context ctx, String path, String what) {
    redirect(ctx, path + "?done=" + what);
  }

  private void render(
      Context ctx,
      String template,
      Map<String, ?> model,
      ListService.@Nullable NavigationView navigation) {
    Localizer localizer = RequestContext.localizer(ctx);
    String done = "done." + RequestContext.query(ctx, "done");
    Map<String, @Nullable Object> variables = new HashMap<>(model);
    variables.put("navigation", navigation);
    Optional<String> guest =
        RequestContext.callerIfAny(ctx).filter(Caller::isGuest).map(Caller::username);
    variables.put("guest", guest.orElse(null));
    variables.put(
        "signer",
        navigation != null ? navigation.person().name() : guest.map(Guests::addressOf).orElse(""));
    variables.putAll(
        Optional.<Map<String, Object>>ofNullable(ctx.attribute(EXTRA_VARIABLES)).orElse(Map.of()));
    variables.put("links", new Links(ctx));
    variables.put("assets", Assets.FOLDER);
    Instant now = clock.instant();
    variables.put("now", now);
    variables.put("cached", new CachedFragments(templates, localizer, now));
    variables.put("demo", siteConfig.get().demo());
    variables.put("sendsMail", siteConfig.get().sendsMail());
    variables.put("site", siteConfig.get().saved());
    variables.put(
        "sso",
        provider == null
            ? null
            : provider.label().isEmpty() ? localizer.say("sso.name") : provider.label());
    variables.put(
        "openIssuer", provider != null && provider.admitsTheWorld() ? provider.issuer() : null);
    variables.put(
        "authentication", RequestContext.callerIfAny(ctx).map(Caller::authentication).orElse(null));
    variables.put(
        "signedInLongAgo",
        RequestContext.callerIfAny(ctx).filter(Caller::signedInLongAgo).isPresent());
    variables.put("csrf", cookies.csrfToken(ctx));
    variables.putIfAbsent("once", RandomTokens.token());
    variables.put("attempt", new FormErrors(ctx, ctx.attribute(REFUSAL)));
    variables.put("notice", Bundles.has(done) ? localizer.say(done) : null);
    ctx.contentType("text/html; charset=utf-8")
        .result(templates.renderUtf8(template, localizer, variables));
  }
}
