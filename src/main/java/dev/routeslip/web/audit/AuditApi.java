package dev.routeslip.web.audit;

import dev.routeslip.service.audit.AuditService;
import dev.routeslip.service.report.CsvWriter;
import dev.routeslip.store.PageRequest;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.ApiResponses;
import dev.routeslip.web.attachment.AttachmentDownloads;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;

/** The API for the audit log. */
public record AuditApi(AuditService auditService) {
  public void register(RoutesConfig routes) {
    routes.get("/api/v1/audit", this::audit, RouteAccess.TOKEN);
    routes.get("/api/v1/audit/export", this::export, RouteAccess.TOKEN);
  }

  private void audit(Context ctx) {
    Long before = ApiResponses.number(ctx, "after", 0).orElse(null);
    ApiResponses.page(
        ctx,
        limit ->
            auditService.list(
                RequestContext.caller(ctx),
                queryOf(ctx),
                new PageRequest("", false, 0, limit, before)),
        shown -> shown.get(shown.size() - 1).id());
  }

  void export(Context ctx) throws IOException {
    AuditService.Export export = auditService.export(RequestContext.caller(ctx), queryOf(ctx));
    ctx.contentType("text/csv; charset=utf-8")
        .header(
            "Content-Disposition", AttachmentDownloads.disposition("attachment", "audit-log.csv"));
    export.writeTo(new CsvWriter(ctx.res().getOutputStream()));
  }

  static AuditService.Query queryOf(Context ctx) {
    return new AuditService.Query(
        RequestContext.query(ctx, "q"),
        RequestContext.query(ctx, "action"),
        RequestContext.day(ctx, "from"),
        RequestContext.day(ctx, "until"));
  }
}
