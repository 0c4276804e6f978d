package dev.routeslip.text;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.IEngineConfiguration;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;
import org.thymeleaf.templateresource.ITemplateResource;
import org.thymeleaf.templateresource.StringTemplateResource;
import org.unbescape.html.HtmlEscape;

/**
 * Reads the templates for one language, and writes in the messages that take no argument. Those are
 * a third of all expressions, and would otherwise be evaluated for every page.
 */
final class TranslatedTemplates extends ClassLoaderTemplateResolver {
  private static final String MESSAGE = "#\\{([\\w.]+)}";
  private static final Pattern AS_TEXT = Pattern.compile(" th:text=\"" + MESSAGE + "\">(?=</)");
  private static final Pattern INLINED = Pattern.compile("\\[\\[" + MESSAGE + "]]");
  private static final Pattern AS_ATTRIBUTE =
      Pattern.compile(" th:(aria-label|title|placeholder|data-[\\w-]+)=\"" + MESSAGE + "\"");

  private final String language;

  TranslatedTemplates(String language) {
    super(TranslatedTemplates.class.getClassLoader());
    this.language = language;
    setPrefix("templates/");
    setSuffix(".html");
    setCharacterEncoding("UTF-8");
    // `make preview` sets this property, to read each template again on every request.
    setCacheable(!Boolean.getBoolean("routeslip.preview"));
  }

  @Override
  protected ITemplateResource computeTemplateResource(
      IEngineConfiguration configuration,
      @Nullable String owner,
      String template,
      String name,
      String encoding,
      @Nullable Map<String, Object> attributes) {
    StringWriter source = new StringWriter();
    try (Reader file =
        super.computeTemplateResource(configuration, owner, template, name, encoding, attributes)
            .reader()) {
      file.transferTo(source);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String html = source.toString().replaceAll("\n +<", "\n<");
    html = AS_TEXT.matcher(html).replaceAll(found -> ">" + escaped(found.group(1)));
    html = INLINED.matcher(html).replaceAll(found -> escaped(found.group(1)));
    return new StringTemplateResource(
        AS_ATTRIBUTE
            .matcher(html)
            .replaceAll(found -> " " + found.group(1) + "=\"" + escaped(found.group(2)) + "\""));
  }

  /** A bracket is escaped too, since Thymeleaf would read two of them as an expression. */
  private String escaped(String key) {
    return Matcher.quoteReplacement(
        HtmlEscape.escapeHtml4Xml(Bundles.pattern(language, key)).replace("[", "&#91;"));
  }
}
