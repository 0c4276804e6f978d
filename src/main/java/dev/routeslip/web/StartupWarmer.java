package dev.routeslip.web;

import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.TemplateRenderer;
import io.javalin.Javalin;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.server.LocalConnector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shortens start-up, most of which is class loading. Serving one in-memory request loads the web
 * classes on another core while the database opens.
 */
public final class StartupWarmer {
  // Created before the background thread starts, since SLF4J warns if it is used while it
  // initialises.
  private static final Logger LOG = LoggerFactory.getLogger(StartupWarmer.class);

  private static @Nullable CompletableFuture<Void> warming;

  private StartupWarmer() {}

  /** Starts the warm-up, unless it has been started. */
  public static synchronized void inBackground() {
    if (warming == null) {
      warming =
          CompletableFuture.runAsync(
              () -> {
                try {
                  answerOneRequest();
                } catch (Exception e) {
                  LOG.warn("The web side could not be loaded ahead", e);
                }
              });
    }
  }

  /** Never fails, since the server works without the warm-up. */
  public static synchronized void await() {
    if (warming != null) {
      warming.join();
    }
  }

  static String answerOneRequest() throws Exception {
    Json.read(Json.write(Map.of()));
    TemplateRenderer templates = new TemplateRenderer();
    Javalin javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.jetty.addConnector((server, http) -> new LocalConnector(server));
              config.routes.get(
                  "/", ctx -> ctx.html(templates.render("warming", Localizer.ENGLISH, Map.of())));
            });
    javalin.start();
    try {
      LocalConnector memory = (LocalConnector) javalin.jettyServer().server().getConnectors()[0];
      return memory.getResponse("GET / HTTP/1.0\r\n\r\n");
    } finally {
      javalin.stop();
    }
  }
}
