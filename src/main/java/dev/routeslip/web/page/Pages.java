package dev.routeslip.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.service.Overviews;
import dev.routeslip.service.Services;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.Secrets;
import dev.routeslip.text.Words;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.Requests;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.messageresolver.AbstractMessageResolver;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;

/** Renders templates, with what every page needs. */
public final class Pages {
  private static final String REFUSAL = "refusal";

  private final Services services;
  private final Cookies cookies;
  private final TemplateEngine engine = new TemplateEngine();

  public Pages(Services services, Cookies cookies) {
    this.services = services;
    this.cookies = cookies;
    ClassLoaderTemplateResolver templates =
        new ClassLoaderTemplateResolver(Pages.class.getClassLoader());
    templates.setPrefix("templates/");
    templates.setSuffix(".html");
    templates.setCharacterEncoding(UTF_8.name());
    engine.setTemplateResolver(templates);
    engine.setMessageResolver(new BundleMessages());
  }

  /** Whether a page's script asks, and so wants JSON rather than a page about an error. */
  public static boolean isFromScript(Context ctx) {
    return "application/json".equals(ctx.header("Accept"));
  }

  public void renderError(Context ctx, String detail) {
    // Without the frame, which reads the database: that may be what failed.
    render(ctx, "error", Map.of("status", ctx.statusCode(), "detail", detail), null);
  }

  void render(Context ctx, String template, Map<String, ?> model) {
    render(
        ctx,
        template,
        model,
        Requests.callerIfAny(ctx).map(services.overviews()::frame).orElse(null));
  }

  /**
   * Tries what a form asks for. If that is refused, shows the form again with the reason and all
   * that was typed.
   */
  void attempt(Context ctx, Runnable action, Consumer<Context> showAgain) {
    try {
      action.run();
    } catch (Refusal refusal) {
      showRefused(ctx, refusal, showAgain);
    }
  }

  void showRefused(Context ctx, Refusal refusal, Consumer<Context> showAgain) {
    ctx.status(Requests.statusOf(refusal)).attribute(REFUSAL, refusal);
    showAgain.accept(ctx);
  }

  static void redirect(Context ctx, String path) {
    ctx.redirect(path, HttpStatus.SEE_OTHER);
  }

  /** Redirects to a page that will show the message {@code done.<what>}. */
  static void done(Context ctx, String path, String what) {
    redirect(ctx, path + "?done=" + what);
  }

  private void render(
      Context ctx, String template, Map<String, ?> model, Overviews.@Nullable Frame frame) {
    Words words = Requests.words(ctx);
    String done = "done." + Requests.query(ctx, "done");
    org.thymeleaf.context.Context variables = new org.thymeleaf.context.Context(Locale.ROOT);
    model.forEach(variables::setVariable);
    variables.setVariable("words", words);
    variables.setVariable("frame", frame);
    variables.setVariable("links", new Links(ctx));
    variables.setVariable("now", services.desk().now());
    variables.setVariable("demo", services.desk().site().demo());
    variables.setVariable("csrf", cookies.csrfToken(ctx));
    variables.setVariable("once", Secrets.token());
    variables.setVariable("attempt", new Attempt(ctx, ctx.attribute(REFUSAL)));
    variables.setVariable("notice", Bundles.has(done) ? words.say(done) : null);
    ctx.contentType("text/html; charset=utf-8")
        .result(engine.process(template, variables).getBytes(UTF_8));
  }

  private static final class BundleMessages extends AbstractMessageResolver {
    @Override
    public String resolveMessage(
        ITemplateContext context, Class<?> origin, String key, Object @Nullable [] arguments) {
      return ((Words) context.getVariable("words"))
          .say(key, arguments == null ? new Object[0] : arguments);
    }

    @Override
    public String createAbsentMessageRepresentation(
        ITemplateContext context, Class<?> origin, String key, Object[] arguments) {
      throw new IllegalStateException("No message " + key);
    }
  }
}
