package dev.routeslip.form.read;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.table.LookupTable;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import java.util.Map;
import java.util.Set;

/**
 * Keeps a stored form version's meaning as the format grows. Release 0.1.0 ignored unknown keys of
 * fields and of {@code __config__}, so a version that means the newer keys says so in its
 * definition, where the signed hash covers it.
 */
public final class FormFormat {
  static final String KEY = "routeslip_format";
  private static final String CONFIG = "__config__";
  private static final Set<String> NEWER_CONFIG_KEYS =
      Set.of(
          "unique",
          "reference",
          "subject_field",
          "list_fields",
          "allow_opinions",
          "keep_for",
          "public",
          "pdf_template",
          "pdf_signer",
          "pdf_date");
  private static final Set<String> NEWER_FIELD_KEYS =
      Set.of(
          "links_to_table",
          "row_filter",
          "required_when",
          "multiple",
          "accept",
          "link_status",
          "page_break",
          "pdf_field",
          "width");

  private FormFormat() {}

  /**
   * The lookup tables of a definition, each with only the columns that the form uses, as they were
   * on publishing.
   */
  public static Map<String, LookupTable> tablesOf(String definition) {
    return definition.contains(KEY) ? tablesOf(Json.read(definition)) : Map.of();
  }

  static Map<String, LookupTable> tablesOf(JsonNode definition) {
    return definition
        .path(CONFIG)
        .path(KEY)
        .path("tables")
        .propertyStream()
        .collect(
            toMap(
                Map.Entry::getKey,
                table ->
                    new LookupTable(
                        table.getKey(),
                        table
                            .getValue()
                            .propertyStream()
                            .map(
                                column ->
                                    new LookupTable.Column(
                                        column.getKey(),
                                        column.getKey(),
                                        LowerCaseEnum.find(
                                                LookupTable.Type.class, column.getValue().asText())
                                            .orElse(LookupTable.Type.TEXT),
                                        false))
                            .toList(),
                        0)));
  }

  /**
   * The definition to store for a form as it was written. {@code tables} are the types of the used
   * columns, by column and table.
   */
  static String definitionOf(JsonNode written, Map<String, Map<String, LookupTable.Type>> tables) {
    JsonNode form = withoutMark(written);
    if (form instanceof ObjectNode marked
        && (!tables.isEmpty() || !withoutNewerKeys(form).equals(form))) {
      (marked.path(CONFIG) instanceof ObjectNode config ? config : marked.putObject(CONFIG))
          .putObject(KEY)
          .put("version", 2)
          .set("tables", Json.tree(tables));
    }
    return Json.write(form);
  }

  /** A stored definition without the keys that had no meaning when it was published. */
  static JsonNode asPublished(JsonNode definition) {
    return definition.path(CONFIG).path(KEY).has("version")
        ? definition
        : withoutNewerKeys(definition);
  }

  /** A copy of a definition as its author wrote it. */
  public static JsonNode withoutMark(JsonNode definition) {
    JsonNode form = definition.deepCopy();
    if (form.path(CONFIG) instanceof ObjectNode config
        && config.remove(KEY) != null
        && config.isEmpty()) {
      ((ObjectNode) form).remove(CONFIG);
    }
    return form;
  }

  private static JsonNode withoutNewerKeys(JsonNode definition) {
    JsonNode form = definition.deepCopy();
    form.path(CONFIG).findParents("attach_pdf").stream()
        .filter(action -> action.path("type").asText().equals("send_mail"))
        .forEach(action -> ((ObjectNode) action).remove("attach_pdf"));
    form.forEachEntry(
        (name, section) -> {
          if (section instanceof ObjectNode keys) {
            keys.remove(name.equals(CONFIG) ? NEWER_CONFIG_KEYS : NEWER_FIELD_KEYS);
            keys.path("columns")
                .forEach(
                    column -> {
                      if (column instanceof ObjectNode columnKeys) {
                        columnKeys.remove(NEWER_FIELD_KEYS);
                      }
                    });
          }
        });
    return form;
  }
}
