package dev.routeslip.web.submission;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.list.ListService;
import dev.routeslip.service.submission.BulkActionService;
import dev.routeslip.service.submission.BulkButtonService;
import dev.routeslip.service.submission.SubmissionService;
import dev.routeslip.service.submission.VersionUpgradeService;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.ApiResponses;
import dev.routeslip.web.api.JsonBody;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.List;

/** The API for submissions and queues. */
public record SubmissionsApi(
    SubmissionService submissionService,
    ListService listService,
    BulkActionService bulkActionService,
    BulkButtonService buttons,
    VersionUpgradeService versionUpgradeService,
    SignInService signInService,
    ApiResponses responses) {
  public void register(RoutesConfig routes) {
    routes.post("/api/v1/submissions", this::create, RouteAccess.TOKEN);
    routes.get(
        "/api/v1/submissions", ctx -> list(ctx, SubmissionQuery.ListScope.ALL), RouteAccess.TOKEN);
    routes.get("/api/v1/submissions/{id}", this::get, RouteAccess.TOKEN);
    routes.post("/api/v1/submissions/{id}/actions", this::act, RouteAccess.TOKEN);
    routes.get("/api/v1/submissions/{id}/journal", this::journal, RouteAccess.TOKEN);
    routes.get(
        "/api/v1/queue", ctx -> list(ctx, SubmissionQuery.ListScope.QUEUE), RouteAccess.TOKEN);
    routes.post("/api/v1/submissions/actions", this::pressOnAll, RouteAccess.TOKEN);
    routes.post("/api/v1/queue/approvals", this::approveAll, RouteAccess.TOKEN);
    routes.post("/api/v1/forms/{name}/migrations", this::migrateAll, RouteAccess.TOKEN);
    routes.get(
        "/api/v1/blocked",
        ctx -> list(ctx, SubmissionQuery.ListScope.NEEDS_ADMINISTRATOR),
        RouteAccess.TOKEN);
  }

  /**
   * Converts bulk results to JSON. Each item has the HTTP status that a single request would have
   * returned.
   */
  public static ObjectNode results(Context ctx, List<BulkActionService.ItemResult> results) {
    ObjectNode json = Json.object();
    ArrayNode items = json.putArray("items");
    for (BulkActionService.ItemResult result : results) {
      RefusedException refusal = result.refusal();
      items
          .addObject()
          .put("id", result.id())
          .put("status", refusal == null ? 200 : RequestContext.statusOf(refusal))
          .put(
              "detail",
              refusal == null ? null : RequestContext.localizer(ctx).say(refusal.reason()));
    }
    return json;
  }

  private void create(Context ctx) {
    JsonBody body = JsonBody.of(ctx, "form", "data", "draft", "external_ref");
    responses.post(
        ctx,
        HttpStatus.CREATED,
        WriteScope.NEW_SUBMISSIONS,
        () ->
            submissionService.create(
                RequestContext.caller(ctx),
                body.requiredText("form"),
                body.object("data").orElseGet(Json::object),
                body.flag("draft", false),
                body.text("external_ref").orElse(null)));
  }

  private void list(Context ctx, SubmissionQuery.ListScope scope) {
    Long before = ApiResponses.number(ctx, "after", 0).orElse(null);
    ApiResponses.page(
        ctx,
        limit ->
            listService.list(
                RequestContext.caller(ctx),
                RequestContext.submissionQuery(ctx, scope),
                new PageRequest("", false, 0, limit, before, true)),
        shown -> shown.get(shown.size() - 1).id());
  }

  private void get(Context ctx) {
    RequestContext.json(
        ctx, submissionService.get(RequestContext.caller(ctx), RequestContext.id(ctx)));
  }

  private void act(Context ctx) {
    JsonBody body =
        JsonBody.of(
            ctx, "action", "comment", "data", "to", "for", "track", "stages", "seen", "password");
    Caller caller = reauthenticated(ctx, body);
    Command command =
        new Command(
            body.requiredText("action"),
            body.text("comment").orElse(""),
            body.object("data").orElseGet(Json::object),
            body.text("to").orElse(null),
            body.text("for").orElse(null),
            body.text("track").orElse(null),
            body.object("stages").orElse(null),
            body.text("seen").orElse(null));
    responses.post(
        ctx,
        HttpStatus.OK,
        WriteScope.ofSubmission(RequestContext.id(ctx)),
        () -> submissionService.act(caller, RequestContext.id(ctx), command));
  }

  private void journal(Context ctx) {
    ApiResponses.unpagedList(
        ctx, submissionService.journal(RequestContext.caller(ctx), RequestContext.id(ctx)));
  }

  private void approveAll(Context ctx) {
    JsonBody body = JsonBody.of(ctx, "items", "comment", "password");
    Caller caller = reauthenticated(ctx, body);
    List<BulkActionService.Selected> items = items(body);
    responses.post(
        ctx,
        HttpStatus.OK,
        () ->
            results(
                ctx, bulkActionService.approve(caller, items, body.text("comment").orElse(""))));
  }

  private void pressOnAll(Context ctx) {
    JsonBody body = JsonBody.of(ctx, "action", "items", "comment");
    responses.post(
        ctx,
        HttpStatus.OK,
        () ->
            results(
                ctx,
                buttons.press(
                    RequestContext.caller(ctx),
                    body.requiredText("action"),
                    items(body),
                    body.text("comment").orElse(""))));
  }

  private static List<BulkActionService.Selected> items(JsonBody body) {
    return body.parts("items", "id", "seen").stream()
        .map(
            item ->
                new BulkActionService.Selected(
                    item.requiredId("id"), item.text("seen").orElse(null)))
        .toList();
  }

  private void migrateAll(Context ctx) {
    JsonBody body = JsonBody.of(ctx, "stage", "to", "comment", "preview");
    Caller caller = RequestContext.caller(ctx);

    String to = body.text("to").orElse(null);
    List<Long> ids =
        versionUpgradeService.waitingAt(caller, ctx.pathParam("name"), body.requiredText("stage"));
    if (body.flag("preview", false)) {
      ApiResponses.unpagedList(ctx, versionUpgradeService.preview(caller, ids, to));
    } else {
      responses.post(
          ctx,
          HttpStatus.OK,
          () ->
              results(
                  ctx,
                  versionUpgradeService.migrate(
                      caller,
                      ids.stream().map(id -> new BulkActionService.Selected(id, null)).toList(),
                      to,
                      body.text("comment").orElse(""))));
    }
  }

  private Caller reauthenticated(Context ctx, JsonBody body) {
    return signInService.reauthenticate(
        RequestContext.caller(ctx), body.text("password").orElse(""));
  }
}
