package dev.routeslip.web.page;

import dev.routeslip.form.field.PersonKind;
import dev.routeslip.form.field.Posted;
import dev.routeslip.service.design.DryRuns;
import dev.routeslip.service.design.Manuscript;
import dev.routeslip.text.Json;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Clicking through a text that is not published. */
public record DryRunPages(DryRuns dryRuns, Pages pages) {
  public void register(RoutesConfig routes) {
    routes.post("/design/dry-run", this::receive, Guard.SIGNED_IN);
  }

  void show(Context ctx, Manuscript manuscript, List<DryRuns.Move> moves, @Nullable Posted posted) {
    DryRuns.Scene scene =
        dryRuns.show(Requests.caller(ctx), manuscript, moves, posted, Inbound.rowEdit(ctx));
    if (Inbound.text(ctx, "op").equals("live")) {
      Requests.json(ctx, scene.live());
    } else {
      pages.render(
          ctx,
          "design/dry-run",
          Map.of(
              "manuscript",
              manuscript,
              "bases",
              ctx.formParams("base"),
              "scene",
              scene,
              "moves",
              scene.moves().stream().map(Json::write).toList()));
    }
  }

  private void receive(Context ctx) {
    Manuscript manuscript = EditorPages.manuscript(ctx);
    List<DryRuns.Move> moves = ctx.formParams("move").stream().map(DryRunPages::read).toList();
    Posted posted = new Posted(Inbound.typedAnswers(ctx));
    String action = Inbound.text(ctx, "action");
    if (action.isEmpty()) {
      show(ctx, manuscript, moves, posted);
    } else if (action.equals("undo")) {
      show(ctx, manuscript, moves.subList(0, Math.max(0, moves.size() - 1)), null);
    } else {
      String[] seat = Inbound.text(ctx, "as").split("/", 2);
      boolean inTrack = !moves.isEmpty() && seat.length == 2;
      DryRuns.Move next =
          new DryRuns.Move(
              inTrack ? seat[1] : PersonKind.unpicked(Inbound.text(ctx, "as")),
              action,
              inTrack ? seat[0] : null,
              Inbound.given(ctx, "to").orElse(null),
              Json.object());
      pages.attempt(
          ctx,
          () ->
              show(
                  ctx,
                  manuscript,
                  dryRuns.take(Requests.caller(ctx), manuscript, moves, next, posted),
                  null),
          again -> show(again, manuscript, moves, posted));
    }
  }

  static DryRuns.Move read(String move) {
    try {
      return Optional.ofNullable(Json.read(move, DryRuns.Move.class))
          .orElseThrow(io.javalin.http.BadRequestResponse::new);
    } catch (UncheckedIOException e) {
      throw new io.javalin.http.BadRequestResponse();
    }
  }
}
