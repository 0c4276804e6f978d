package dev.routeslip.web.submission;

import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.submission.BulkActionService;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;

/**
 * The pages for bulk approval from the queue: a preview of the selected submissions, then the
 * result for each.
 */
public record BulkActionPages(
    BulkActionService bulkActionService, SignInService signInService, PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/queue/selection", this::preview, RouteAccess.SIGNED_IN);
    routes.post(
        "/queue/selection",
        ctx -> pages.runOrShowErrors(ctx, () -> approve(ctx), this::preview),
        RouteAccess.SIGNED_IN);
  }

  /**
   * Parses the hidden {@code item} inputs, which each hold a submission's id and its {@code seen}
   * value.
   */
  static List<BulkActionService.Selected> items(Context ctx) {
    return ctx.formParams("item").stream()
        .filter(item -> item.matches("\\d{1,18}:.+"))
        .map(item -> item.split(":", 2))
        .map(parts -> new BulkActionService.Selected(Long.parseLong(parts[0]), parts[1]))
        .toList();
  }

  static List<Long> ids(Context ctx) {
    return ctx.queryParams("id").stream()
        .filter(id -> id.matches("\\d{1,18}"))
        .map(Long::valueOf)
        .distinct()
        .toList();
  }

  private void preview(Context ctx) {
    List<BulkActionService.ApprovalPreview> previews =
        bulkActionService.preview(RequestContext.caller(ctx), ids(ctx));
    pages.render(
        ctx,
        "submission/bulk-selection",
        Map.of(
            "previews",
            previews,
            "approvable",
            previews.stream().filter(preview -> preview.objection() == null).count()));
  }

  private void approve(Context ctx) {
    Caller caller =
        signInService.reauthenticate(RequestContext.caller(ctx), FormParams.raw(ctx, "password"));
    pages.render(
        ctx,
        "submission/bulk-results",
        Map.of(
            "results",
            bulkActionService.approve(caller, items(ctx), FormParams.multilineText(ctx, "comment")),
            "kind",
            "approved",
            "back",
            "/queue"));
  }
}
