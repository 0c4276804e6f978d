package dev.routeslip.web.audit;

import dev.routeslip.service.audit.AuditService;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.PageRenderer;
import dev.routeslip.web.page.Pagination;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/** The page that lists the audit log. */
public record AuditPages(AuditService auditService, PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/admin/audit", this::audit, RouteAccess.ADMINISTRATOR);
    routes.get(
        "/admin/audit/export", new AuditApi(auditService)::export, RouteAccess.ADMINISTRATOR);
  }

  private void audit(Context ctx) {
    pages.runOrShowErrors(
        ctx,
        () -> show(ctx, AuditApi.queryOf(ctx)),
        again ->
            show(
                again,
                new AuditService.Query(
                    RequestContext.query(ctx, "q"),
                    RequestContext.query(ctx, "action"),
                    null,
                    null)));
  }

  private void show(Context ctx, AuditService.Query query) {
    PageRequest paging = Pagination.paging(ctx, "");
    ResultPage<AuditService.AuditEntryView> found =
        auditService.list(RequestContext.caller(ctx), query, paging);
    pages.render(
        ctx,
        "audit/audit",
        Map.of(
            "items",
            found.items(),
            "page",
            new Pagination(paging, found.total()),
            "actions",
            LowerCaseEnum.keys(AuditLogRepository.Action.class)));
  }
}
