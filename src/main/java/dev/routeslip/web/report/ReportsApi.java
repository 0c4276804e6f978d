package dev.routeslip.web.report;

import dev.routeslip.service.list.TotalsService;
import dev.routeslip.service.report.CsvWriter;
import dev.routeslip.service.report.ExportService;
import dev.routeslip.service.report.InsightsService;
import dev.routeslip.service.report.SubmissionExporter;
import dev.routeslip.service.report.XlsxWriter;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.attachment.AttachmentDownloads;
import dev.routeslip.web.page.ListAddress;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Serves insights and exports, both as pages and through the API. */
public record ReportsApi(
    InsightsService insightsService,
    ExportService exportService,
    TotalsService totalsService,
    PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get(
        "/api/v1/insights",
        ctx -> RequestContext.json(ctx, report(ctx, RequestContext.query(ctx, "form"))),
        RouteAccess.TOKEN);
    routes.get(
        "/api/v1/forms/{name}/statistics",
        ctx -> RequestContext.json(ctx, report(ctx, ctx.pathParam("name"))),
        RouteAccess.TOKEN);
    routes.get(
        "/api/v1/users/{username}/workload",
        ctx ->
            RequestContext.json(
                ctx,
                insightsService.workload(RequestContext.caller(ctx), ctx.pathParam("username"))),
        RouteAccess.TOKEN);
    routes.get(
        "/api/v1/forms/{name}/export",
        ctx -> export(ctx, ctx.pathParam("name")),
        RouteAccess.TOKEN);
    routes.get("/api/v1/forms/{name}/totals", this::totals, RouteAccess.TOKEN);
    routes.get(
        "/export", ctx -> export(ctx, RequestContext.query(ctx, "form")), RouteAccess.SIGNED_IN);
    routes.get("/insights", this::show, RouteAccess.SIGNED_IN);
  }

  private void show(Context ctx) {
    String form = RequestContext.query(ctx, "form");
    try {
      pages.render(ctx, "report/insights", Map.of("report", report(ctx, form)));
    } catch (RefusedException refusal) {
      InsightsService.Report defaultPeriodReport =
          insightsService.report(
              RequestContext.caller(ctx),
              new InsightsService.Query(form, RequestContext.query(ctx, "department"), null, null));
      pages.showRefused(
          ctx,
          refusal,
          again -> pages.render(again, "report/insights", Map.of("report", defaultPeriodReport)));
    }
  }

  private InsightsService.Report report(Context ctx, String form) {
    return insightsService.report(
        RequestContext.caller(ctx),
        new InsightsService.Query(
            form,
            RequestContext.query(ctx, "department"),
            RequestContext.day(ctx, "from"),
            RequestContext.day(ctx, "until")));
  }

  private void totals(Context ctx) {
    RequestContext.json(
        ctx,
        totalsService.totals(
            RequestContext.caller(ctx),
            queryOf(ctx, ctx.pathParam("name")),
            RequestContext.query(ctx, "sum"),
            RequestContext.query(ctx, "by")));
  }

  private static SubmissionQuery queryOf(Context ctx, String form) {
    SubmissionQuery query = RequestContext.submissionQuery(ctx, ListAddress.scopeOf(ctx));
    return query.ofForm(form, query.words());
  }

  private void export(Context ctx, String form) throws IOException {
    String format =
        Optional.of(RequestContext.query(ctx, "format"))
            .filter(given -> !given.isEmpty())
            .orElse("csv");
    if (!Set.of("csv", "xlsx").contains(format)) {
      throw RefusedException.invalid("format", "api.oneOf", "format", "csv, xlsx");
    }
    SubmissionExporter export =
        exportService.prepare(
            RequestContext.caller(ctx),
            queryOf(ctx, form),
            RequestContext.query(ctx, "answers").equals("all")
                ? List.of()
                : ListAddress.columnsOf(ctx),
            RequestContext.query(ctx, "rows"));
    ctx.contentType(
            format.equals("csv")
                ? "text/csv; charset=utf-8"
                : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
        .header(
            "Content-Disposition",
            AttachmentDownloads.disposition(
                "attachment", (form.isEmpty() ? "submissions" : form) + "." + format));
    OutputStream out = ctx.res().getOutputStream();
    export.writeTo(format.equals("csv") ? new CsvWriter(out) : new XlsxWriter(out));
  }
}
