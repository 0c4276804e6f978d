package dev.routeslip.web.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.store.list.ListFilters;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import io.javalin.http.Context;
import io.javalin.router.Endpoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Validates an API request's query parameters against the OpenAPI document. Ignoring a mistyped
 * parameter would list too much, or carry out what was meant as a preview.
 */
public final class QueryCheck {
  private QueryCheck() {}

  /** A lazy holder, so that the document is parsed on first use and does not slow every start. */
  private static final class Document {
    static final JsonNode PATHS = Resources.yaml("/openapi.yml").path("paths");
  }

  public static void validate(Context ctx) {
    Endpoint route = ctx.endpoints().matchedHttpEndpoint();
    if (route == null
        || !RequestContext.isForApi(ctx)
        || RequestContext.isForLibreForms(ctx)
        || ctx.queryParamMap().isEmpty()) {
      return;
    }
    Map<String, String> types = parameterTypes(route);
    ctx.queryParamMap().forEach((name, values) -> check(name, values, types));
  }

  private static void check(String name, List<String> values, Map<String, String> types) {
    if (name.isEmpty()) {
      return;
    } else if (types.isEmpty()) {
      throw RefusedException.invalid(name, "api.noQuery", name);
    } else if (!types.containsKey(name)
        && !(name.startsWith(ListFilters.ANSWER)
            && types.containsKey(ListFilters.ANSWER + "FIELD"))) {
      throw RefusedException.invalid(
          name, "api.unknownKey", name, String.join(", ", types.keySet()));
    } else if (values.size() > 1) {
      throw RefusedException.invalid(name, "api.onlyOnce", name);
    } else if ("boolean".equals(types.get(name))
        && !String.join("", values).matches("true|false")) {
      throw RefusedException.invalid(name, "api.type.flag", name);
    }
  }

  private static Map<String, String> parameterTypes(Endpoint route) {
    Map<String, String> types = new LinkedHashMap<>();
    Document.PATHS
        .path(route.path.replaceFirst("^/api/v1", ""))
        .path(route.method.name().toLowerCase(Locale.ROOT))
        .path("parameters")
        .valueStream()
        .filter(parameter -> parameter.path("in").asText().equals("query"))
        .forEach(
            parameter ->
                types.put(parameter.path("name").asText(), parameter.at("/schema/type").asText()));
    return types;
  }
}
