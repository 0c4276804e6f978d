package dev.routeslip.web;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.people.Preferences;
import dev.routeslip.people.importing.PeopleFile;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.SiteConfigProvider;
import dev.routeslip.service.maintenance.HealthService;
import dev.routeslip.text.HeapPermits;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.auth.OpenIdClient;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.config.SizeUnit;
import io.javalin.http.Context;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.net.URI;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.NetworkConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.jspecify.annotations.Nullable;

/** The HTTP server, which serves the pages and the API on one port. */
public final class WebServer implements AutoCloseable {
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; object-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
  private static final Pattern LOOPBACK =
      Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(30);
  private static final int FILES_IN_ONE_POST = 4;
  private static final int MAX_INPUTS = 50_000;

  private final SiteConfigProvider siteConfig;
  private final Address address;
  private final GracefulHandler gracefulHandler = new GracefulHandler();
  private final Javalin javalin;

  /**
   * The server's address, with its OpenID provider and metrics token.
   *
   * @param baseUrl the site's public URL, if that is not this host and port
   */
  public record Address(
      String host,
      int port,
      @Nullable URI baseUrl,
      OpenIdClient.@Nullable Provider provider,
      @Nullable String metricsToken,
      TrustedProxies proxies) {
    public String url(int boundPort) {
      String name =
          Set.of("0.0.0.0", "::").contains(host)
              ? "localhost"
              : host.contains(":") ? "[" + host + "]" : host;
      return baseUrl != null
          ? baseUrl.toString().replaceFirst("/$", "")
          : "http://" + name + ":" + boundPort;
    }

    public boolean isSecure() {
      return baseUrl != null && "https".equals(baseUrl.getScheme());
    }
  }

  /**
   * {@code routes} registers the pages and the API. It receives the site's URL as a supplier,
   * because the port is known only once the server listens.
   */
  public WebServer(
      Address address,
      SiteConfigProvider siteConfig,
      HealthService healthService,
      BiConsumer<RoutesConfig, Supplier<String>> routes) {
    this.siteConfig = siteConfig;
    this.address = address;
    this.javalin =
        Javalin.create(
            config -> {
              configure(config, healthService);
              routes.accept(config.routes, this::url);
            });
  }

  public WebServer start() {
    javalin.start();
    return this;
  }

  public int port() {
    return javalin.port();
  }

  public String url() {
    return address.url(javalin.port());
  }

  /** Lists every route, so that a test of all routes cannot miss a new route. */
  public List<io.javalin.router.Endpoint> routes() {
    return javalin.unsafe.internalRouter.allHttpHandlers().stream()
        .map(parsed -> parsed.endpoint)
        .filter(endpoint -> endpoint.method.isHttpMethod())
        .toList();
  }

  /**
   * Stops accepting connections, then waits for requests in progress. Jetty's own graceful stop
   * would wait for idle connections, and cut off a slow upload.
   */
  @Override
  public void close() {
    for (Connector connector : javalin.jettyServer().server().getConnectors()) {
      if (connector instanceof NetworkConnector listening) {
        listening.close();
      }
    }
    gracefulHandler
        .shutdown()
        .copy()
        .completeOnTimeout(null, SHUTDOWN_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
        .join();
    javalin.stop();
  }

  private void configure(JavalinConfig config, HealthService healthService) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.jetty.host = address.host();
    config.jetty.port = address.port();
    config.http.prefer405over404 = true;
    limitBodies(config);
    config.jetty.modifyServer(server -> server.setHandler(gracefulHandler));
    new Monitoring(healthService, address.metricsToken()).register(config);
    Assets.register(config);
    config.routes.before(this::prepare);
  }

  private void limitBodies(JavalinConfig config) {
    long maxMultipartBytes =
        Math.max(FILES_IN_ONE_POST * siteConfig.get().maxAttachmentBytes(), PeopleFile.MAX_MB << 20)
            + RequestContext.MAX_BODY;
    config.http.maxRequestSize = RequestContext.MAX_BODY;
    config.jetty.multipartConfig.maxTotalRequestSize(maxMultipartBytes, SizeUnit.BYTES);
    config.jetty.multipartConfig.maxInMemoryFileSize(16, SizeUnit.KB);
    config.jetty.modifyServletContextHandler(
        handler -> {
          handler.setMaxFormContentSize(RequestContext.MAX_BODY);
          handler.setMaxFormKeys(MAX_INPUTS);
          // A servlet filter, because Javalin's handlers return before the response is written, and
          // a heap permit must be held until then.
          handler.addFilter(
              (Filter)
                  (request, response, chain) -> {
                    HeapPermits.Scope scope = HeapPermits.open();
                    try (scope) {
                      chain.doFilter(request, response);
                    }
                  },
              "/*",
              EnumSet.of(DispatcherType.REQUEST));
        });
  }

  private void prepare(Context ctx) {
    ctx.header("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header("Cross-Origin-Opener-Policy", "same-origin")
        .header("X-Request-Id", RequestContext.requestId(ctx))
        .header("Cache-Control", "no-store");
    if (address.isSecure()) {
      ctx.header("Strict-Transport-Security", "max-age=31536000; includeSubDomains");
    }
    RequestContext.setClientAddress(ctx, address.proxies().addressOf(ctx).getHostAddress());
    SiteConfig site = siteConfig.get();
    RequestContext.chooseLocalizer(ctx, site, Preferences.NONE);
    // The demo lets anyone sign in, so check the Host header to prevent DNS rebinding.
    if (site.demo() && !LOOPBACK.matcher(requireNonNullElse(ctx.host(), "")).matches()) {
      throw RefusedException.forbidden("error.demoHost");
    }
  }
}
