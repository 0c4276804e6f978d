package dev.routeslip.web.builder;

import static java.util.stream.Collectors.joining;

import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.Caller;
import dev.routeslip.service.builder.BuilderService;
import dev.routeslip.service.design.FormDraft;
import dev.routeslip.service.design.FormDraftService;
import dev.routeslip.service.design.FormDrafts;
import dev.routeslip.service.design.FormEditorService;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.design.SavedScenarioService;
import dev.routeslip.service.records.RetentionCheck;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.design.DryRunPages;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The builder's routes. A page posts to its own address, so a refused change is shown where it was
 * made.
 */
public record BuilderPages(
    BuilderService builder,
    FormDraftService drafts,
    FormEditorService editor,
    SavedScenarioService scenarios,
    DryRunPages dryRunPages,
    BuilderRenderer renderer,
    PageRenderer pages) {
  /** The inputs of a refused change that must not be sent again as they were. */
  private static final Set<String> NOT_RESENT =
      Set.of("_csrf", "_as", "_once", "_form", "revision");

  public void register(RoutesConfig routes) {
    routes.get("/design/builder", this::open, RouteAccess.SIGNED_IN);
    routes.post("/design/builder", this::receive, RouteAccess.SIGNED_IN);
  }

  private void open(Context ctx) {
    if (RequestContext.query(ctx, "form").isEmpty()) {
      editor.requireDesigner(RequestContext.caller(ctx));
      PageRenderer.redirect(ctx, "/design/new");
    } else {
      renderer.render(ctx, Map.of());
    }
  }

  private void receive(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    String form = RequestContext.query(ctx, "form");
    if (FormParams.text(ctx, "_form").equals("move")) {
      dryRunPages.play(
          ctx,
          drafts.get(caller, form).unpublished(),
          (again, scene) -> renderer.render(again, Map.of("scene", scene)));
      return;
    }
    try {
      PageRenderer.redirect(ctx, perform(ctx, caller, form));
    } catch (RefusedException refusal) {
      Map<String, Object> more = new HashMap<>();
      more.put("asksErasure", refusal instanceof RetentionCheck.UnconfirmedException);
      if (refusal instanceof BuilderService.QuestionException
          || (refusal instanceof FormDrafts.DraftChangedException
              && Set.of("set", "add", "grid", "translate").contains(FormParams.text(ctx, "op")))) {
        more.put("question", refusal);
        more.put(
            "resent",
            FormParams.resendable(ctx).stream()
                .filter(input -> !NOT_RESENT.contains(input.label()))
                .toList());
        more.put("asksChoice", refusal instanceof BuilderService.QuestionException);
      } else if (FormParams.text(ctx, "op").equals("save_scenario")) {
        more.put("scene", dryRunPages.sceneAfterMoves(ctx, drafts.get(caller, form).unpublished()));
      }
      pages.showRefused(ctx, refusal, again -> renderer.render(again, more));
    }
  }

  /** Returns the address to show next. */
  private String perform(Context ctx, Caller caller, String form) {
    String revision = FormParams.text(ctx, "revision");
    String op = FormParams.text(ctx, "op");
    String name = FormParams.text(ctx, "name");
    switch (op) {
      case "undo", "redo" -> {
        return here(ctx, "page", "column", "at")
            + (drafts.undoOrRedo(caller, form, revision, op.equals("undo")) ? "&after=" + op : "");
      }
      case "discard" -> {
        return drafts.discard(caller, form, revision)
            ? BuilderRenderer.addressOf(form) + "&done=discarded"
            : "/design?done=draftDeleted";
      }
      case "save_scenario" -> scenarios.add(caller, form, revision, name, DryRunPages.moves(ctx));
      case "accept_scenario" -> scenarios.accept(caller, form, revision, name);
      case "delete_scenario" -> scenarios.remove(caller, form, revision, name);
      case "publish" -> {
        return publish(ctx, drafts.get(caller, form, revision));
      }
      default -> {
        String at = builder.change(caller, form, new PostedInputs(ctx.formParamMap()));
        return here(ctx, "page", "column", "box")
            + (at.isEmpty() ? "" : "&at=" + Links.encoded(at));
      }
    }
    return here(ctx, "page", "column", "at");
  }

  private String publish(Context ctx, FormDraft draft) {
    List<String> seen =
        List.of(
            draft.live() == null || draft.overtaken()
                ? FormParams.text(ctx, "replace")
                : draft.live().contentHash());
    boolean changed =
        editor
            .publish(
                RequestContext.caller(ctx),
                draft.unpublished(),
                seen,
                ctx.formParam("confirm_erasure") != null)
            .forms()
            .stream()
            .anyMatch(FormService.Version::changed);
    return BuilderRenderer.addressOf(draft.form())
        + "&done="
        + (changed ? "published" : "unchanged");
  }

  /** This tab's address, with these of its query parameters. */
  private static String here(Context ctx, String... kept) {
    return "/design/builder?"
        + Stream.concat(Stream.of("form", "tab"), Stream.of(kept))
            .filter(name -> !RequestContext.query(ctx, name).isEmpty())
            .map(name -> name + "=" + Links.encoded(RequestContext.query(ctx, name)))
            .collect(joining("&"));
  }
}
