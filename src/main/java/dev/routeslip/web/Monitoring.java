package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.form.stage.Status;
import dev.routeslip.service.Caller;
import dev.routeslip.service.maintenance.HealthService;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.UnauthorizedResponse;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the health check and Prometheus metrics, and logs every request except successful GETs.
 */
final class Monitoring {
  private static final Logger LOG = LoggerFactory.getLogger("dev.routeslip.requests");
  private static final String ROUTE = "route";

  private final HealthService healthService;
  private final @Nullable String token;
  private final @Nullable PrometheusMeterRegistry registry;
  private volatile Optional<HealthService.Gauges> gauges = Optional.empty();

  /** If {@code token} is null, no metrics are collected or served. */
  Monitoring(HealthService healthService, @Nullable String token) {
    this.healthService = healthService;
    this.token = token;
    this.registry = token == null ? null : new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Optional.ofNullable(registry).ifPresent(this::registerMeters);
  }

  void register(JavalinConfig config) {
    config.routes.beforeMatched(
        ctx ->
            ctx.attribute(
                ROUTE,
                Optional.ofNullable(ctx.endpoints().matchedHttpEndpoint())
                    .map(endpoint -> endpoint.path)
                    .orElse(null)));
    config.requestLogger.http(this::record);
    config.routes.get("/health", this::health, RouteAccess.ANYONE);
    config.routes.get("/metrics", this::metrics, RouteAccess.ANYONE);
  }

  private void health(Context ctx) {
    healthService.checkHealth();
    RequestContext.json(ctx, Map.of("status", "ok"));
  }

  private void metrics(Context ctx) {
    if (registry == null) {
      throw new NotFoundResponse();
    } else if (!MessageDigest.isEqual(
        ("Bearer " + token).getBytes(UTF_8),
        requireNonNullElse(ctx.header("Authorization"), "").getBytes(UTF_8))) {
      throw new UnauthorizedResponse();
    }
    try {
      gauges = Optional.of(healthService.gauges());
    } catch (DatabaseUnavailableException outage) {
      gauges = Optional.empty();
    }
    ctx.contentType("text/plain; version=0.0.4; charset=utf-8").result(registry.scrape());
  }

  /**
   * Logs and measures by route pattern, since a path can contain a secret and has unbounded
   * cardinality.
   */
  private void record(Context ctx, Float milliseconds) {
    String route = requireNonNullElse(ctx.attribute(ROUTE), "other");
    String method =
        Set.of("GET", "POST", "PUT", "PATCH", "DELETE").contains(ctx.req().getMethod())
            ? ctx.req().getMethod()
            : "OTHER";
    if (registry != null) {
      io.micrometer.core.instrument.Timer.builder("routeslip.requests")
          .tags("method", method, ROUTE, route, "status", String.valueOf(ctx.statusCode()))
          .serviceLevelObjectives(
              Duration.ofMillis(25),
              Duration.ofMillis(100),
              Duration.ofMillis(500),
              Duration.ofSeconds(2))
          .register(registry)
          .record((long) (milliseconds * 1_000), TimeUnit.MICROSECONDS);
    }
    if (!method.equals("GET") || ctx.statusCode() >= HttpStatus.BAD_REQUEST.getCode()) {
      LOG.info(
          "{}",
          Json.write(
              Json.object()
                  .put("request", RequestContext.requestId(ctx))
                  .put("method", method)
                  .put(ROUTE, route)
                  .put("status", ctx.statusCode())
                  .put("by", RequestContext.callerIfAny(ctx).map(Caller::username).orElse(null))
                  .put("client", RequestContext.client(ctx).address())
                  .put("ms", milliseconds.intValue())));
    }
  }

  private void registerMeters(PrometheusMeterRegistry meters) {
    Stream.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(meters));
    Gauge.builder("routeslip.database.up", () -> gauges.isPresent() ? 1 : 0).register(meters);
    LowerCaseEnum.keys(Status.class).stream()
        .filter(status -> !status.equals(Status.DRAFT.key()))
        .forEach(
            status ->
                gauge("routeslip.submissions", now -> now.byStatus().getOrDefault(status, 0))
                    .tag("status", status)
                    .register(meters));
    gauge("routeslip.mail.refused", now -> now.mailRefused() ? 1 : 0).register(meters);
    gauge("routeslip.deliveries", HealthService.Gauges::pendingDeliveries)
        .tag("state", "pending")
        .register(meters);
    gauge("routeslip.deliveries", HealthService.Gauges::failedDeliveries)
        .tag("state", "failed")
        .register(meters);
  }

  private Gauge.Builder<Supplier<Number>> gauge(
      String name, Function<HealthService.Gauges, Number> reading) {
    return Gauge.builder(name, () -> gauges.map(reading).orElse(Double.NaN));
  }
}
