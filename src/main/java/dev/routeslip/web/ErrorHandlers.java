package dev.routeslip.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.service.ErasedException;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.records.RetentionCheck;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.tabular.InvalidFileException;
import dev.routeslip.web.design.FormsApi;
import dev.routeslip.web.page.PageRenderer;
import dev.routeslip.web.scim.ScimResponses;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.UnauthorizedResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns exceptions into responses: an error page for a browser, or problem JSON for the API and
 * scripts.
 */
public record ErrorHandlers(PageRenderer pages) {
  private static final Logger LOG = LoggerFactory.getLogger(ErrorHandlers.class);

  public void register(RoutesConfig routes) {
    routes.exception(RefusedException.class, this::handleRefusal);
    routes.exception(HttpResponseException.class, this::handleHttpError);
    routes.exception(DatabaseUnavailableException.class, this::handleOutage);
    routes.exception(Exception.class, this::handleUnexpected);
  }

  private void handleRefusal(RefusedException refusal, Context ctx) {
    if (ScimResponses.isForScim(ctx)) {
      ScimResponses.refuse(ctx, refusal);
      return;
    }
    Localizer localizer = RequestContext.localizer(ctx);
    ArrayNode errors = Json.array();
    refusal
        .errors()
        .forEach(
            error ->
                errors
                    .addObject()
                    .put("field", error.field())
                    .put("message", localizer.say(error.withSubject())));
    if (refusal instanceof FormService.InvalidFormException rejected) {
      rejected.problems().stream()
          .filter(Problem::isError)
          .forEach(problem -> errors.add(FormsApi.problemJson(problem)));
    }
    if (refusal instanceof RetentionCheck.UnconfirmedException) {
      errors
          .addObject()
          .put("field", "confirm_erasure")
          .put("message", localizer.say("retention.confirmInApi"));
    }
    if (refusal instanceof InvalidFileException rejected) {
      rejected
          .rowErrors()
          .forEach(
              objection ->
                  errors
                      .addObject()
                      .put("line", objection.row())
                      .put("field", objection.column())
                      .put("message", localizer.say(objection.message())));
    }
    ObjectNode more = errors.isEmpty() ? Json.object() : Json.object().set("errors", errors);
    if (refusal instanceof ErasedException erased) {
      more.set("tombstone", Json.tree(erased.tombstone()));
    }
    respond(RequestContext.setRefusalStatus(ctx, refusal), localizer.say(refusal.reason()), more);
  }

  private void handleHttpError(HttpResponseException exception, Context ctx) {
    if (exception instanceof UnauthorizedResponse) {
      ctx.header("WWW-Authenticate", "Bearer");
    }
    respondWithStatus(ctx, exception.getStatus());
  }

  private void handleOutage(DatabaseUnavailableException outage, Context ctx) {
    LOG.error(
        "Request {} could not be served: {}", RequestContext.requestId(ctx), outage.getMessage());
    respondWithStatus(ctx.header("Retry-After", "10"), HttpStatus.SERVICE_UNAVAILABLE.getCode());
  }

  private void handleUnexpected(Exception exception, Context ctx) {
    Optional<Integer> clientStatus = clientErrorStatus(exception);
    if (clientStatus.isEmpty()) {
      // Mask the path of a sign-in link or a guest's link, which contains its secret.
      LOG.error(
          "Request {} ({} {}) failed",
          RequestContext.requestId(ctx),
          ctx.method(),
          ctx.path().replaceFirst("^/(link|guest)/.*", "/$1/…"),
          exception);
    }
    respondWithStatus(ctx, clientStatus.orElse(500));
  }

  /**
   * Returns 413 or 400 if the exception is Jetty's report of a multipart body that is too large or
   * malformed.
   */
  private static Optional<Integer> clientErrorStatus(Exception exception) {
    List<Throwable> causes =
        Stream.<Throwable>iterate(exception, Objects::nonNull, Throwable::getCause)
            .limit(10)
            .toList();
    if (causes.stream().noneMatch(org.eclipse.jetty.http.HttpException.class::isInstance)) {
      return Optional.empty();
    }
    return Optional.of(
        causes.stream().anyMatch(cause -> String.valueOf(cause.getMessage()).contains("exceeded"))
            ? 413
            : 400);
  }

  private void respondWithStatus(Context ctx, int status) {
    String key =
        Set.of(401, 404, 405, 413, 500, 503).contains(status) ? "error." + status : "error.400";
    respond(
        ctx.status(status),
        RequestContext.localizer(ctx)
            .say((status == 401 && RequestContext.isForLibreForms(ctx)) ? "libreforms.noKey" : key),
        Json.object());
  }

  private void respond(Context ctx, String detail, ObjectNode more) {
    if (ScimResponses.isForScim(ctx)) {
      ScimResponses.error(ctx, detail, "");
      return;
    }
    if (RequestContext.isForLibreForms(ctx)) {
      RequestContext.json(
          ctx,
          Map.of(
              "detail",
              more.has("errors") ? String.join("; ", more.findValuesAsText("message")) : detail));
      return;
    }
    if (!RequestContext.isForApi(ctx)
        && !PageRenderer.isFromScript(ctx)
        && !Set.of("/health", "/metrics").contains(ctx.path())) {
      pages.renderError(ctx, detail);
      return;
    }
    ObjectNode problem =
        Json.object()
            .put("type", "about:blank")
            .put("title", ctx.status().getMessage())
            .put("status", ctx.statusCode())
            .put("detail", detail)
            .put("request_id", RequestContext.requestId(ctx));
    RequestContext.json(ctx, problem.setAll(more));
    ctx.contentType("application/problem+json");
  }
}
