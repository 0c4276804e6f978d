package dev.routeslip.web.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.service.libreforms.DocumentService;
import dev.routeslip.service.libreforms.GuestKeyService;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.AccessFilter;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.TrustedProxies;
import dev.routeslip.web.api.JsonBody;
import dev.routeslip.web.attachment.AttachmentDownloads;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.UnauthorizedResponse;
import java.time.InstantSource;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Set;

/** libreForms' routes for one document. */
public record DocumentApi(
    DocumentService documents,
    GuestKeyService guestKeys,
    TrustedProxies proxies,
    InstantSource clock) {
  private static final int MAX_COMMENT = 300;
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuuMMddHHmmss");

  public void register(RoutesConfig routes) {
    routes.post("/api/form/create/{name}", this::create, RouteAccess.TOKEN, RouteAccess.GUEST);
    routes.post("/api/form/request_unregistered/{name}", this::requestKey, RouteAccess.GUEST);
    routes.get("/api/form/read_one/{name}/{document}", this::read, RouteAccess.TOKEN);
    routes.get("/api/form/read_history/{name}/{document}", this::history, RouteAccess.TOKEN);
    routes.get("/api/form/export/{name}/{document}", this::export, RouteAccess.TOKEN);
    routes.patch("/api/form/update/{name}/{document}", this::update, RouteAccess.TOKEN);
    routes.delete(
        "/api/form/delete/{name}/{document}", ctx -> setDeleted(ctx, true), RouteAccess.TOKEN);
    routes.patch(
        "/api/form/restore/{name}/{document}", ctx -> setDeleted(ctx, false), RouteAccess.TOKEN);
    routes.patch("/api/form/sign/{name}/{document}/{action}", this::sign, RouteAccess.TOKEN);
    routes.get("/api/validate/signatures/{name}/{document}", this::validate, RouteAccess.TOKEN);
  }

  static DocumentService.Address address(Context ctx) {
    return new DocumentService.Address(ctx.pathParam("name"), ctx.pathParam("document"));
  }

  /** Names a download as libreForms does, where the environment is always production. */
  static void offerDownload(Context ctx, String subject, String extension, InstantSource clock) {
    ctx.contentType("application/octet-stream")
        .header(
            "Content-Disposition",
            AttachmentDownloads.disposition(
                "attachment",
                subject
                    + "-production-export-"
                    + STAMP.format(clock.instant().atZone(RequestContext.localizer(ctx).zone()))
                    + "."
                    + extension));
  }

  private void create(Context ctx) {
    String form = ctx.pathParam("name");
    ObjectNode document =
        RequestContext.callerIfAny(ctx)
            .map(caller -> documents.create(caller, form, fields(ctx)))
            .or(
                () ->
                    guestKeys.create(
                        AccessFilter.apiKey(ctx),
                        form,
                        fields(ctx),
                        RequestContext.localizer(ctx),
                        RequestContext.client(ctx)))
            .orElseThrow(UnauthorizedResponse::new);
    RequestContext.json(
        ctx,
        Json.object()
            .put("message", "Form submission received and validated")
            .put("document_id", document.at("/metadata/document_id").asText())
            .set("data", document));
  }

  private void requestKey(Context ctx) {
    guestKeys.send(
        ctx.pathParam("name"),
        fields(ctx).path("email").asText("").strip(),
        proxies.clientOf(ctx),
        RequestContext.localizer(ctx));
    RequestContext.json(ctx, Map.of("status", "success"));
  }

  private void read(Context ctx) {
    RequestContext.json(
        ctx,
        reply(ctx, "Data successfully retrieved")
            .setAll(documents.read(RequestContext.caller(ctx), address(ctx))));
  }

  private void history(Context ctx) {
    RequestContext.json(
        ctx,
        reply(ctx, "History successfully retrieved")
            .set("history", documents.history(RequestContext.caller(ctx), address(ctx))));
  }

  private void export(Context ctx) {
    if (!Set.of("", "json").contains(RequestContext.query(ctx, "format"))) {
      throw RefusedException.invalid("format", "api.oneOf", "format", "json");
    }
    RequestContext.json(ctx, documents.read(RequestContext.caller(ctx), address(ctx)));
    offerDownload(ctx, ctx.pathParam("name") + "-" + ctx.pathParam("document"), "json", clock);
  }

  private void update(Context ctx) {
    RequestContext.json(
        ctx,
        documents
            .update(RequestContext.caller(ctx), address(ctx), fields(ctx))
            .<JsonNode>map(
                document -> reply(ctx, "Form successfully updated").set("data", document))
            .orElseGet(
                () ->
                    Json.object()
                        .put("detail", RequestContext.localizer(ctx).say("libreforms.noChange"))));
  }

  private void setDeleted(Context ctx, boolean deleted) {
    documents.setDeleted(RequestContext.caller(ctx), address(ctx), deleted);
    RequestContext.json(
        ctx, reply(ctx, deleted ? "Form successfully deleted" : "Form successfully restored"));
  }

  private void sign(Context ctx) {
    Decision decision =
        LowerCaseEnum.find(Decision.class, ctx.pathParam("action"))
            .orElseThrow(
                () -> RefusedException.notFound("action.unknown", ctx.pathParam("action")));
    String comment = RequestContext.query(ctx, "reviewer_comments");
    if (comment.codePointCount(0, comment.length()) > MAX_COMMENT) {
      RequestContext.json(
          ctx.status(HttpStatus.BAD_REQUEST),
          Map.of(
              "detail", RequestContext.localizer(ctx).say("action.commentTooLong", MAX_COMMENT)));
      return;
    }
    documents.sign(RequestContext.caller(ctx), address(ctx), decision, comment);
    RequestContext.json(ctx, reply(ctx, "Form successfully signed"));
  }

  private void validate(Context ctx) {
    Map<String, Boolean> results =
        documents.signatureResults(RequestContext.caller(ctx), address(ctx));
    RequestContext.json(
        ctx,
        Json.object()
            .put("valid", !results.containsValue(false))
            .put("signature_count", results.size())
            .<ObjectNode>set("results", Json.tree(results))
            .put("document_id", ctx.pathParam("document")));
  }

  private static ObjectNode reply(Context ctx, String message) {
    return Json.object().put("message", message).put("document_id", ctx.pathParam("document"));
  }

  private static ObjectNode fields(Context ctx) {
    if (JsonBody.parse(ctx) instanceof ObjectNode fields) {
      return fields;
    }
    throw RefusedException.invalid("body", "api.type.object", "body");
  }
}
