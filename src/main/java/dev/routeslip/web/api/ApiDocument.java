package dev.routeslip.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import dev.routeslip.web.page.Pages;
import io.javalin.config.RoutesConfig;
import java.util.Map;

/** Serves the OpenAPI document, and the page that browses it. */
public record ApiDocument(Pages pages) {
  public void register(RoutesConfig routes) {
    routes.get(
        "/api/v1/openapi.json",
        ctx ->
            Requests.json(ctx, ((ObjectNode) Resources.yaml("/openapi.yml")).without("x-answers")),
        Guard.ANYONE);
    routes.get("/api-docs", ctx -> pages.render(ctx, "api-docs", Map.of()), Guard.SIGNED_IN);
  }
}
