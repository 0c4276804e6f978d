package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * The {@code query_params} of {@code read_all}: {@code {data|metadata: {FIELD: {operator,
 * value}}}}.
 */
public final class DocumentFilter {
  public static final String METADATA_PREFIX = "__metadata__";
  private static final Map<String, IntPredicate> ORDERS =
      Map.of(
          ">",
          order -> order > 0,
          ">=",
          order -> order >= 0,
          "<",
          order -> order < 0,
          "<=",
          order -> order <= 0);

  /** Numbers first, by value, and then everything else as text. */
  static final Comparator<JsonNode> ORDER =
      Comparator.<JsonNode, Boolean>comparing(value -> !value.isNumber())
          .thenComparing(
              (one, other) ->
                  one.isNumber()
                      ? one.decimalValue().compareTo(other.decimalValue())
                      : one.asText("").compareTo(other.asText("")));

  private DocumentFilter() {}

  /** The filter reads a document as its viewer sees it, so a hidden field matches nothing. */
  public static Predicate<JsonNode> parse(String written) {
    List<Predicate<JsonNode>> tests = new ArrayList<>();
    JsonNode parts = read(written.isEmpty() ? "{}" : written);
    parts.forEachEntry(
        (part, fields) -> {
          if (!Set.of("data", "metadata").contains(part) || !fields.isObject()) {
            throw refusal();
          }
          fields.forEachEntry(
              (field, condition) -> {
                Predicate<JsonNode> test =
                    testOf(condition.path("operator").asText(), condition.path("value"));
                tests.add(
                    document ->
                        document.path(part).has(field)
                            && test.test(document.path(part).get(field)));
              });
        });
    return document -> tests.stream().allMatch(test -> test.test(document));
  }

  /** An answer, or a key of the metadata with or without its prefix. */
  static JsonNode valueOf(JsonNode document, String name) {
    return document.path("data").has(name)
        ? document.path("data").get(name)
        : document.path("metadata").path(name.replace(METADATA_PREFIX, ""));
  }

  private static Predicate<JsonNode> testOf(String operator, JsonNode wanted) {
    IntPredicate order = ORDERS.get(operator);
    if (wanted.isMissingNode()) {
      throw refusal();
    } else if (order != null) {
      return value ->
          value.getNodeType() == wanted.getNodeType() && order.test(ORDER.compare(value, wanted));
    }
    Predicate<JsonNode> among =
        value ->
            wanted.isArray()
                ? wanted.valueStream().anyMatch(item -> isEqual(value, item))
                : value.isTextual() && wanted.asText().contains(value.asText());
    return switch (operator) {
      case "==" -> value -> isEqual(value, wanted);
      case "!=" -> value -> !isEqual(value, wanted);
      case "in" -> among;
      case "nin" -> among.negate();
      default -> throw refusal();
    };
  }

  private static boolean isEqual(JsonNode one, JsonNode other) {
    return (one.isNumber() && other.isNumber())
        ? ORDER.compare(one, other) == 0
        : one.equals(other);
  }

  private static JsonNode read(String written) {
    try {
      return Optional.of(Json.read(written))
          .filter(JsonNode::isObject)
          .orElseThrow(DocumentFilter::refusal);
    } catch (UncheckedIOException | NumberFormatException malformed) {
      throw refusal();
    }
  }

  private static RefusedException refusal() {
    return RefusedException.invalid("query_params", "libreforms.badFilter");
  }
}
