package dev.routeslip.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.cache.StandardCacheManager;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.messageresolver.AbstractMessageResolver;

/** Renders the Thymeleaf files in {@code templates} in the reader's language. */
public final class TemplateRenderer {
  /**
   * One render for each processor. More would be no faster, and would starve the database writer
   * thread and the JIT compiler.
   */
  private static final Semaphore RENDERING =
      new Semaphore(Runtime.getRuntime().availableProcessors(), true);

  private static final int LONG_PAGE = 512 << 10;
  private static final int MAX_MB = 16;

  static {
    RecordAccessor.install();
  }

  private static final Map<String, TemplateEngine> ENGINES = new ConcurrentHashMap<>();

  private static TemplateEngine engineFor(Localizer localizer) {
    return ENGINES.computeIfAbsent(
        localizer.language(),
        language -> {
          // The usual sizes hold less than our pages have, so they would parse each other out.
          StandardCacheManager caches = new StandardCacheManager();
          caches.setTemplateCacheMaxSize(1_000);
          caches.setExpressionCacheMaxSize(10_000);
          TemplateEngine engine = new TemplateEngine();
          engine.setCacheManager(caches);
          engine.setTemplateResolver(new TranslatedTemplates(language));
          engine.setMessageResolver(new BundleMessages());
          return engine;
        });
  }

  public String render(String template, Localizer localizer, Map<String, ?> model) {
    return new String(renderUtf8(template, localizer, model), UTF_8);
  }

  /**
   * Renders {@code "template :: fragment"} for a page that is being rendered, and so holds a turn
   * already.
   */
  public String renderFragment(String fragment, Localizer localizer, Map<String, ?> model) {
    String[] names = fragment.split(" :: ", -1);
    return engineFor(localizer).process(names[0], Set.of(names[1]), contextOf(localizer, model));
  }

  private static org.thymeleaf.context.Context contextOf(
      Localizer localizer, Map<String, ?> model) {
    org.thymeleaf.context.Context variables = new org.thymeleaf.context.Context(Locale.ROOT);
    model.forEach(variables::setVariable);
    variables.setVariable("localizer", localizer);
    return variables;
  }

  /**
   * A page longer than {@code LONG_PAGE} is rendered again under a heap permit. A page longer than
   * {@code MAX_MB} is refused.
   */
  public byte[] renderUtf8(String template, Localizer localizer, Map<String, ?> model) {
    org.thymeleaf.context.Context variables = contextOf(localizer, model);
    return HeapPermits.retrying(
        hasPermit -> {
          BoundedBuffer page = new BoundedBuffer(hasPermit ? MAX_MB << 20 : LONG_PAGE);
          RENDERING.acquireUninterruptibly();
          try {
            engineFor(localizer).process(template, variables, page);
          } catch (RuntimeException failure) {
            if (!page.isFull) {
              throw failure;
            }
            throw hasPermit
                ? RefusedException.tooLarge("limit.page", MAX_MB)
                : new HeapPermits.PermitNeededException();
          } finally {
            RENDERING.release();
          }
          return page.toUtf8();
        });
  }

  /**
   * Takes no lock, unlike Java's writers, which matters for the thousands of small pieces of a
   * page.
   */
  private static final class BoundedBuffer extends java.io.Writer {
    private static final int CHUNK = 16_384;
    private final StringBuilder text = new StringBuilder(CHUNK + 1_024);
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(32_768);
    private final int maxBytes;
    private boolean isFull;

    BoundedBuffer(int maxBytes) {
      this.maxBytes = maxBytes;
    }

    @Override
    public void write(int character) throws IOException {
      text.append((char) character);
      encodeIfLong();
    }

    @Override
    public void write(String piece) throws IOException {
      text.append(piece);
      encodeIfLong();
    }

    @Override
    public void write(char[] piece, int from, int count) throws IOException {
      text.append(piece, from, count);
      encodeIfLong();
    }

    @Override
    public void flush() throws IOException {
      encode();
    }

    @Override
    public void close() throws IOException {
      encode();
    }

    byte[] toUtf8() {
      return bytes.toByteArray();
    }

    private void encodeIfLong() throws IOException {
      if (text.length() >= CHUNK && !Character.isHighSurrogate(text.charAt(text.length() - 1))) {
        encode();
      }
    }

    private void encode() throws IOException {
      byte[] chunk = text.toString().getBytes(UTF_8);
      text.setLength(0);
      isFull |= bytes.size() + chunk.length > maxBytes;
      if (isFull) {
        throw new IOException("The page is too long");
      }
      bytes.writeBytes(chunk);
    }
  }

  private static final class BundleMessages extends AbstractMessageResolver {
    @Override
    public String resolveMessage(
        ITemplateContext context, Class<?> origin, String key, Object @Nullable [] arguments) {
      return ((Localizer) context.getVariable("localizer"))
          .say(key, arguments == null ? new Object[0] : arguments);
    }

    @Override
    public String createAbsentMessageRepresentation(
        ITemplateContext context, Class<?> origin, String key, Object[] arguments) {
      throw new IllegalStateException("No message " + key);
    }
  }
}
