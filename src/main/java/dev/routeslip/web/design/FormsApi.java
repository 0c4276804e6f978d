package dev.routeslip.web.design;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.pdf.PdfLoader;
import dev.routeslip.service.Caller;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.pdfimport.PdfImport;
import dev.routeslip.service.pdfimport.PdfTemplateService;
import dev.routeslip.text.HeapPermits;
import dev.routeslip.text.Json;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.ApiResponses;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;

/** The API for forms. */
public record FormsApi(FormService forms, PdfTemplateService pdfTemplates, ApiResponses responses) {
  public void register(RoutesConfig routes) {
    routes.post("/api/v1/forms", this::publish, RouteAccess.TOKEN);
    routes.post("/api/v1/forms/from-pdf", this::fromPdf, RouteAccess.TOKEN);
    routes.get("/api/v1/forms", this::list, RouteAccess.TOKEN);
    routes.get("/api/v1/forms/{name}", this::get, RouteAccess.TOKEN);
  }

  public static ObjectNode problemJson(Problem problem) {
    return Json.object()
        .put("line", problem.at().line())
        .put("column", problem.at().column())
        .put("message", problem.message());
  }

  private void publish(Context ctx) {
    responses.post(
        ctx,
        HttpStatus.OK,
        () -> {
          FormService.Published published =
              forms.publish(
                  RequestContext.caller(ctx),
                  ctx.bodyAsBytes(),
                  RequestContext.query(ctx, "confirm_erasure").equals("true"));
          return Map.of(
              "forms",
              published.forms(),
              "warnings",
              published.warnings().stream().map(FormsApi::problemJson).toList());
        });
  }

  private void fromPdf(Context ctx) throws IOException {
    Caller caller = RequestContext.caller(ctx);
    pdfTemplates.requireDesigner(caller);
    HeapPermits.acquire();
    PdfImport imported =
        pdfTemplates.importFile(
            caller,
            ctx.req().getInputStream().readNBytes((PdfLoader.MAX_MB << 20) + 1),
            RequestContext.query(ctx, "name"),
            "");
    RequestContext.json(ctx, Map.of("text", imported.text(), "notes", imported.notes()));
  }

  private void list(Context ctx) {
    ApiResponses.unpagedList(
        ctx,
        forms.list(RequestContext.caller(ctx)).stream()
            .sorted(Comparator.comparingLong(FormVersion::id).reversed())
            .map(new FormStructure(RequestContext.localizer(ctx))::of)
            .toList());
  }

  private void get(Context ctx) {
    RequestContext.json(
        ctx,
        new FormStructure(RequestContext.localizer(ctx))
            .of(forms.get(RequestContext.caller(ctx), ctx.pathParam("name"))));
  }
}
