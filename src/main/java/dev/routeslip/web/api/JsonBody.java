package dev.routeslip.web.api;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * Reads a request's JSON object. An unknown key, or a value of the wrong type, is refused with an
 * error that names the key.
 */
public final class JsonBody {
  private final JsonNode json;
  private final String prefix;

  private JsonBody(JsonNode json, String prefix, String... keys) {
    this.json = json;
    this.prefix = prefix;
    List<String> known = List.of(keys);
    RefusedException.throwIfAny(
        json.propertyStream()
            .map(Map.Entry::getKey)
            .filter(key -> !known.contains(key))
            .map(
                key ->
                    new FieldError(
                        prefix + key, Message.of("api.unknownKey", key, String.join(", ", known))))
            .toList());
  }

  public static JsonBody of(Context ctx, String... keys) {
    return new JsonBody(parse(ctx), "", keys);
  }

  /** The request's JSON object, whatever its keys. */
  public static JsonNode parse(Context ctx) {
    byte[] bytes = ctx.bodyAsBytes();
    try {
      JsonNode json = bytes.length == 0 ? Json.object() : Json.MAPPER.readTree(bytes);
      if (!json.isObject()) {
        throw RefusedException.invalid("body", "api.type.object", "body");
      }
      return json;
    } catch (JsonProcessingException e) {
      throw RefusedException.invalid(
          "body",
          "api.notJson",
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          e.getOriginalMessage());
    } catch (IOException | NumberFormatException e) {
      throw RefusedException.invalid("body", "api.notJson", 1, String.valueOf(e.getMessage()));
    }
  }

  public boolean has(String key) {
    return json.hasNonNull(key);
  }

  public Optional<String> text(String key) {
    return typed(key, JsonNode::isTextual, "api.type.text").map(JsonNode::asText);
  }

  public String requiredText(String key) {
    return text(key).orElseThrow(() -> missing(key));
  }

  public long requiredId(String key) {
    return typed(
            key, value -> value.isIntegralNumber() && value.canConvertToLong(), "api.type.number")
        .orElseThrow(() -> missing(key))
        .asLong();
  }

  public int wholeNumber(String key, int absent) {
    return typed(key, JsonNode::isInt, "api.type.number").map(JsonNode::asInt).orElse(absent);
  }

  public LocalDate requiredDate(String key) {
    try {
      return LocalDate.parse(
          typed(key, value -> value.asText().matches("\\d{4}-\\d{2}-\\d{2}"), "api.type.date")
              .orElseThrow(() -> missing(key))
              .asText());
    } catch (DateTimeParseException e) {
      throw RefusedException.invalid(prefix + key, "value.noSuchDate");
    }
  }

  public boolean flag(String key, boolean absent) {
    return typed(key, JsonNode::isBoolean, "api.type.flag").map(JsonNode::asBoolean).orElse(absent);
  }

  /** Accepts an array of strings, or a single string. */
  public List<String> texts(String key) {
    return typed(
            key,
            value ->
                value.isTextual()
                    || (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)),
            "api.type.texts")
        .map(
            value ->
                value.isTextual()
                    ? List.of(value.asText())
                    : value.valueStream().map(JsonNode::asText).toList())
        .orElse(List.of());
  }

  public Optional<ObjectNode> object(String key) {
    return typed(key, JsonNode::isObject, "api.type.object").map(ObjectNode.class::cast);
  }

  public Optional<JsonBody> part(String key, String... keys) {
    return object(key).map(part -> new JsonBody(part, prefix + key + ".", keys));
  }

  public List<JsonBody> parts(String key, String... keys) {
    return typed(
            key,
            value -> value.isArray() && value.valueStream().allMatch(JsonNode::isObject),
            "api.type.objects")
        .stream()
        .flatMap(JsonNode::valueStream)
        .map(part -> new JsonBody(part, prefix + key + ".", keys))
        .toList();
  }

  public Map<String, List<String>> textsByName(String key) {
    return byName(key, JsonBody::texts);
  }

  /** Reads an object of strings, in which null stands for an empty string. */
  public Map<String, String> textByName(String key) {
    return byName(key, (part, name) -> part.text(name).orElse(""));
  }

  public Map<String, Boolean> flagByName(String key) {
    return byName(key, (part, name) -> part.flag(name, false));
  }

  private <T> Map<String, T> byName(String key, BiFunction<JsonBody, String, T> reader) {
    String[] names =
        object(key).stream()
            .flatMap(JsonNode::propertyStream)
            .map(Map.Entry::getKey)
            .toArray(String[]::new);
    return part(key, names)
        .map(
            part ->
                Arrays.stream(names).collect(toMap(name -> name, name -> reader.apply(part, name))))
        .orElse(Map.of());
  }

  private Optional<JsonNode> typed(String key, Predicate<JsonNode> fits, String messageKey) {
    if (has(key) && !fits.test(json.get(key))) {
      throw RefusedException.invalid(prefix + key, messageKey, prefix + key);
    }
    return has(key) ? Optional.of(json.get(key)) : Optional.empty();
  }

  private RefusedException missing(String key) {
    return RefusedException.invalid(prefix + key, "api.missing", prefix + key);
  }
}
