package dev.routeslip.web.records;

import dev.routeslip.form.field.kind.PersonKind;
import dev.routeslip.service.Caller;
import dev.routeslip.service.records.ErasureService;
import dev.routeslip.service.records.PersonRecordsService;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/**
 * The administrator's pages for holding and erasing one submission, and for one person's records.
 */
public record RecordsPages(
    ErasureService erasureService, PersonRecordsService personRecords, PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/submissions/{id}/retention", this::showSubmission, RouteAccess.ADMINISTRATOR);
    routes.post(
        "/submissions/{id}/retention",
        ctx -> pages.runOrShowErrors(ctx, () -> change(ctx), this::showSubmission),
        RouteAccess.ADMINISTRATOR);
    routes.get(
        "/admin/holds",
        ctx ->
            pages.render(
                ctx,
                "records/holds",
                Map.of("held", personRecords.holds(RequestContext.caller(ctx)))),
        RouteAccess.ADMINISTRATOR);
    routes.get(
        "/admin/records",
        ctx ->
            pages.runOrShowErrors(
                ctx,
                () -> showPerson(ctx),
                again -> pages.render(again, "records/person", Map.of())),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/records/export",
        ctx -> RecordsApi.download(ctx, personRecords, who(ctx)),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/records",
        ctx -> pages.runOrShowErrors(ctx, () -> erasePerson(ctx), this::showPerson),
        RouteAccess.ADMINISTRATOR);
  }

  private void showSubmission(Context ctx) {
    pages.render(
        ctx,
        "records/submission",
        Map.of("view", erasureService.show(RequestContext.caller(ctx), RequestContext.id(ctx))));
  }

  private void change(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    long id = RequestContext.id(ctx);
    switch (FormParams.text(ctx, "op")) {
      case "hold" -> {
        erasureService.hold(caller, id, FormParams.multilineText(ctx, "comment"));
        PageRenderer.redirectWithNotice(ctx, ctx.path(), "held");
      }
      case "lift" -> {
        if (ctx.formParam("confirm") == null) {
          throw RefusedException.invalid("confirm", "hold.confirmNeeded");
        }
        erasureService.lift(caller, id);
        PageRenderer.redirectWithNotice(ctx, ctx.path(), "holdLifted");
      }
      default -> {
        erasureService.erase(caller, id, confirmedReason(ctx));
        PageRenderer.redirectWithNotice(ctx, "/submissions", "erased");
      }
    }
  }

  private void showPerson(Context ctx) {
    pages.render(
        ctx,
        "records/person",
        who(ctx).isEmpty()
            ? Map.of()
            : Map.of("summary", personRecords.summary(RequestContext.caller(ctx), who(ctx))));
  }

  private void erasePerson(Context ctx) {
    personRecords.eraseSubmissions(RequestContext.caller(ctx), who(ctx), confirmedReason(ctx));
    PageRenderer.redirect(
        ctx, "/admin/records?who=" + Links.encoded(who(ctx)) + "&done=personErased");
  }

  private static String who(Context ctx) {
    return PersonKind.usernameFrom(RequestContext.query(ctx, "who"));
  }

  private static String confirmedReason(Context ctx) {
    if (ctx.formParam("confirm") == null) {
      throw RefusedException.invalid("confirm", "erasure.confirmNeeded");
    }
    return FormParams.multilineText(ctx, "comment");
  }
}
