package dev.routeslip.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.service.Forms;
import dev.routeslip.text.Json;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Comparator;
import java.util.Map;

/** The API for forms. */
public record FormsApi(Forms forms, Replies replies) {
  public void register(RoutesConfig routes) {
    routes.post("/api/v1/forms", this::publish, Guard.TOKEN);
    routes.get("/api/v1/forms", this::list, Guard.TOKEN);
    routes.get("/api/v1/forms/{name}", this::get, Guard.TOKEN);
  }

  public static ObjectNode located(Problem problem) {
    return Json.object()
        .put("line", problem.at().line())
        .put("column", problem.at().column())
        .put("message", problem.message());
  }

  private void publish(Context ctx) {
    replies.post(
        ctx,
        HttpStatus.OK,
        () -> {
          Forms.Published published = forms.publish(Requests.caller(ctx), ctx.bodyAsBytes());
          return Map.of(
              "forms",
              published.forms(),
              "warnings",
              published.warnings().stream().map(FormsApi::located).toList());
        });
  }

  private void list(Context ctx) {
    Replies.whole(
        ctx,
        forms.list(Requests.caller(ctx)).stream()
            .sorted(Comparator.comparingLong(FormVersion::id).reversed())
            .map(new FormStructure(Requests.words(ctx))::of)
            .toList());
  }

  private void get(Context ctx) {
    Requests.json(
        ctx,
        new FormStructure(Requests.words(ctx))
            .of(forms.get(Requests.caller(ctx), ctx.pathParam("name"))));
  }
}
