package dev.routeslip.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.messageresolver.AbstractMessageResolver;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;

/** Renders the files in {@code templates}, in one person's words. */
public final class Templates {
  /** More at once would be no quicker, and would crowd out the writer and the compiler. */
  private static final Semaphore RENDERING =
      new Semaphore(Runtime.getRuntime().availableProcessors(), true);

  private final TemplateEngine engine = new TemplateEngine();

  public Templates() {
    ClassLoaderTemplateResolver files =
        new ClassLoaderTemplateResolver(Templates.class.getClassLoader());
    files.setPrefix("templates/");
    files.setSuffix(".html");
    files.setCharacterEncoding(UTF_8.name());
    engine.setTemplateResolver(files);
    engine.setMessageResolver(new BundleMessages());
  }

  public String render(String template, Words words, Map<String, ?> model) {
    org.thymeleaf.context.Context variables = new org.thymeleaf.context.Context(Locale.ROOT);
    model.forEach(variables::setVariable);
    variables.setVariable("words", words);
    RENDERING.acquireUninterruptibly();
    try {
      return engine.process(template, variables);
    } finally {
      RENDERING.release();
    }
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
