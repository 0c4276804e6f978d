package dev.routeslip.web.libreforms;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.service.Caller;
import dev.routeslip.service.libreforms.DocumentFilter;
import dev.routeslip.service.libreforms.DocumentListService;
import dev.routeslip.service.report.TableWriter;
import dev.routeslip.service.report.XlsxWriter;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.api.ApiResponses;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** libreForms' routes for lists of documents. Each streams its response. */
public record DocumentListApi(DocumentListService lists, InstantSource clock) {
  private static final String RETRIEVED = "Data successfully retrieved";
  private static final List<String> METADATA =
      List.of(
          "is_deleted",
          "document_id",
          "form_name",
          "timezone",
          "created_at",
          "last_modified",
          "ip_address",
          "created_by",
          "signatures",
          "last_editor",
          "linked_user_fields",
          "linked_form_fields",
          "unregistered_form_submission",
          "form_stage",
          "reviewer_comments");

  public void register(RoutesConfig routes) {
    routes.get("/api/form/read_all/{name}", this::readAll, RouteAccess.TOKEN);
    routes.get("/api/form/read_all_needing_action", this::needingAction, RouteAccess.TOKEN);
    routes.get(
        "/api/form/get_linked_refs/{name}/{document}",
        ctx ->
            stream(
                ctx,
                null,
                lists.linkingTo(RequestContext.caller(ctx), DocumentApi.address(ctx)),
                document -> document,
                Long.MAX_VALUE),
        RouteAccess.TOKEN);
    routes.get("/api/form/search", ctx -> search(ctx, ""), RouteAccess.TOKEN);
    routes.get(
        "/api/form/search/{name}", ctx -> search(ctx, ctx.pathParam("name")), RouteAccess.TOKEN);
    routes.get("/api/form/export_excel/{name}", this::exportExcel, RouteAccess.TOKEN);
  }

  private void readAll(Context ctx) throws IOException {
    String direction = RequestContext.query(ctx, "sort_method");
    if (!Set.of("", "ascending", "descending").contains(direction)) {
      throw RefusedException.invalid(
          "sort_method", "api.oneOf", "sort_method", "ascending, descending");
    }
    String sortBy = RequestContext.query(ctx, "sort_by");
    boolean flatten = flag(ctx, "flatten");
    boolean escape = flag(ctx, "escape");
    boolean stringify = flag(ctx, "stringify_output");
    boolean bare = flag(ctx, "simple_response");
    long most =
        ApiResponses.number(ctx, "set_length", 0)
            .filter(length -> length > 0)
            .orElse(Long.MAX_VALUE);
    Iterator<ObjectNode> found =
        lists.find(
            RequestContext.caller(ctx),
            ctx.pathParam("name"),
            "",
            new DocumentListService.Options(
                DocumentFilter.parse(RequestContext.query(ctx, "query_params")),
                (sortBy.isEmpty() && !direction.isEmpty())
                    ? DocumentFilter.METADATA_PREFIX + "created_at"
                    : sortBy,
                direction.equals("descending"),
                !flag(ctx, "exclude_journal")));
    if (!flag(ctx, "return_when_empty")) {
      requireAny(found);
    }
    stream(
        ctx,
        bare ? null : Map.of("message", RETRIEVED),
        found,
        document -> {
          if (escape) {
            document.set("data", escaped(document.path("data")));
          }
          if (stringify) {
            document.forEach(
                part ->
                    ((ObjectNode) part)
                        .properties()
                        .forEach(
                            value -> value.setValue(TextNode.valueOf(asText(value.getValue())))));
          }
          return flatten ? flattened(document) : document;
        },
        most);
  }

  private void needingAction(Context ctx) throws IOException {
    Caller caller = RequestContext.caller(ctx);
    if (flag(ctx, "return_count_only")) {
      RequestContext.json(ctx, Map.of("record_count", lists.countNeedingAction(caller)));
    } else if (flag(ctx, "return_full_records_flat")) {
      stream(
          ctx, Map.of(), lists.needingAction(caller, true), document -> document, Long.MAX_VALUE);
    } else {
      ObjectNode ids = Json.object();
      lists
          .needingAction(caller, false)
          .forEachRemaining(
              document ->
                  ids.withArrayProperty(document.at("/metadata/form_name").asText())
                      .add(document.at("/metadata/document_id")));
      RequestContext.json(ctx, Map.of("documents", ids));
    }
  }

  private void search(Context ctx, String form) throws IOException {
    String term = RequestContext.query(ctx, "search_term");
    if (term.isEmpty()) {
      throw RefusedException.invalid("search_term", "value.enter");
    }
    stream(
        ctx,
        Map.of("message", RETRIEVED),
        requireAny(
            lists.find(
                RequestContext.caller(ctx), form, term, DocumentListService.Options.all(true))),
        document -> document,
        Long.MAX_VALUE);
  }

  /**
   * The first pass finds the columns, since documents of several form versions differ in their
   * keys.
   */
  private void exportExcel(Context ctx) throws IOException {
    Supplier<Iterator<ObjectNode>> all =
        () ->
            lists.find(
                RequestContext.caller(ctx),
                ctx.pathParam("name"),
                "",
                DocumentListService.Options.all(false));
    Set<String> columns = new LinkedHashSet<>();
    requireAny(all.get())
        .forEachRemaining(
            document -> document.path("data").fieldNames().forEachRemaining(columns::add));
    METADATA.forEach(key -> columns.add(DocumentFilter.METADATA_PREFIX + key));
    List<String> chosen =
        Stream.of(RequestContext.query(ctx, "fields").split(",", -1))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .map(
                name ->
                    name.replaceFirst("^data:", "")
                        .replaceFirst("^metadata:", DocumentFilter.METADATA_PREFIX))
            .toList();
    if (!chosen.isEmpty()) {
      columns.retainAll(chosen);
    }
    DocumentApi.offerDownload(ctx, ctx.pathParam("name"), "xlsx", clock);
    TableWriter table = new XlsxWriter(ctx.res().getOutputStream());
    table.begin("Sheet1", List.copyOf(columns));
    for (Iterator<ObjectNode> rest = all.get(); rest.hasNext(); ) {
      ObjectNode row = flattened(rest.next());
      table.row(
          columns.stream()
              .map(row::path)
              .<Object>map(
                  cell ->
                      cell.isNumber()
                          ? cell.decimalValue()
                          : cell.isBoolean() ? (Object) cell.asBoolean() : asText(cell))
              .toList());
    }
    table.close();
  }

  /** {@code envelope} holds the keys beside {@code documents}; null for a bare list. */
  private static void stream(
      Context ctx,
      @Nullable Map<String, String> envelope,
      Iterator<ObjectNode> documents,
      UnaryOperator<ObjectNode> shaping,
      long most)
      throws IOException {
    JsonGenerator json =
        Json.MAPPER.createGenerator(ctx.contentType("application/json").res().getOutputStream());
    if (envelope != null) {
      json.writeStartObject();
      for (Map.Entry<String, String> key : envelope.entrySet()) {
        json.writeStringField(key.getKey(), key.getValue());
      }
      json.writeFieldName("documents");
    }
    json.writeStartArray();
    for (long written = 0; written < most && documents.hasNext(); written++) {
      json.writeRawValue(Json.write(shaping.apply(documents.next())));
    }
    json.writeEndArray();
    if (envelope != null) {
      json.writeEndObject();
    }
    json.flush();
  }

  private static ObjectNode flattened(ObjectNode document) {
    ObjectNode flat = Json.object().setAll((ObjectNode) document.path("data"));
    document
        .path("metadata")
        .forEachEntry((key, value) -> flat.set(DocumentFilter.METADATA_PREFIX + key, value));
    return flat;
  }

  private static JsonNode escaped(JsonNode value) {
    if (value instanceof ObjectNode object) {
      object.properties().forEach(part -> part.setValue(escaped(part.getValue())));
    }
    return value.isArray()
        ? Json.array().addAll(value.valueStream().map(DocumentListApi::escaped).toList())
        : value.isTextual()
            ? TextNode.valueOf(
                value
                    .asText()
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace("\"", "&quot;")
                    .replace("'", "&#x27;"))
            : value;
  }

  private static String asText(JsonNode value) {
    return value.isContainerNode() || value.isNumber() ? Json.write(value) : value.asText("");
  }

  private static Iterator<ObjectNode> requireAny(Iterator<ObjectNode> documents) {
    if (!documents.hasNext()) {
      throw RefusedException.notFound("libreforms.none");
    }
    return documents;
  }

  /** Takes the words that FastAPI takes, such as Python's {@code True}. */
  private static boolean flag(Context ctx, String name) {
    String word = RequestContext.query(ctx, name);
    if (!word.matches("(?i)|true|1|yes|on|false|0|no|off")) {
      throw RefusedException.invalid(name, "api.type.flag", name);
    }
    return word.matches("(?i)true|1|yes|on");
  }
}
