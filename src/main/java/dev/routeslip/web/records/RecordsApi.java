package dev.routeslip.web.records;

import dev.routeslip.service.records.ErasureService;
import dev.routeslip.service.records.PersonExport;
import dev.routeslip.service.records.PersonRecordsService;
import dev.routeslip.text.Json;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.JsonBody;
import dev.routeslip.web.attachment.AttachmentDownloads;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;

/** The API for erasure, legal holds and a person's records. */
public record RecordsApi(ErasureService erasureService, PersonRecordsService personRecords) {
  public void register(RoutesConfig routes) {
    routes.post(
        "/api/v1/submissions/{id}/erasure",
        ctx ->
            RequestContext.json(
                ctx,
                erasureService.erase(
                    RequestContext.caller(ctx), RequestContext.id(ctx), comment(ctx))),
        RouteAccess.TOKEN);
    routes.get("/api/v1/submissions/{id}/hold", this::showHold, RouteAccess.TOKEN);
    routes.put(
        "/api/v1/submissions/{id}/hold",
        ctx ->
            RequestContext.json(
                ctx,
                erasureService.hold(
                    RequestContext.caller(ctx), RequestContext.id(ctx), comment(ctx))),
        RouteAccess.TOKEN);
    routes.delete("/api/v1/submissions/{id}/hold", this::lift, RouteAccess.TOKEN);
    routes.post(
        "/api/v1/users/{username}/export",
        ctx -> download(ctx, personRecords, ctx.pathParam("username")),
        RouteAccess.TOKEN);
    routes.post(
        "/api/v1/users/{username}/erasure",
        ctx ->
            RequestContext.json(
                ctx,
                personRecords.eraseSubmissions(
                    RequestContext.caller(ctx), ctx.pathParam("username"), comment(ctx))),
        RouteAccess.TOKEN);
  }

  static void download(Context ctx, PersonRecordsService personRecords, String who)
      throws IOException {
    PersonExport export = personRecords.export(RequestContext.caller(ctx), who);
    ctx.contentType("application/zip")
        .header(
            "Content-Disposition",
            AttachmentDownloads.disposition(
                "attachment", export.username().replace(':', '-') + ".zip"));
    export.writeTo(ctx.res().getOutputStream());
  }

  private void showHold(Context ctx) {
    ErasureService.RetentionView view =
        erasureService.show(RequestContext.caller(ctx), RequestContext.id(ctx));
    RequestContext.json(
        ctx, Json.object().put("held", view.held()).set("hold", Json.tree(view.hold())));
  }

  private void lift(Context ctx) {
    erasureService.lift(RequestContext.caller(ctx), RequestContext.id(ctx));
    ctx.status(HttpStatus.NO_CONTENT);
  }

  private static String comment(Context ctx) {
    return ctx.bodyAsBytes().length == 0
        ? ""
        : JsonBody.of(ctx, "comment").text("comment").orElse("");
  }
}
