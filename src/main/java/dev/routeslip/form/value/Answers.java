package dev.routeslip.form.value;

import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.text.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The values of a submission, or of one row of a table, by field name. */
public record Answers(Map<String, Value> values) {
  public static final Answers NONE = new Answers(Map.of());

  public Answers {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  public Optional<Value> get(String field) {
    return Optional.ofNullable(values.get(field));
  }

  public Optional<String> text(String field) {
    return get(field).map(value -> value instanceof Value.Text text ? text.text() : null);
  }

  public Answers only(Predicate<String> kept) {
    Map<String, Value> some = new LinkedHashMap<>(values);
    some.keySet().removeIf(kept.negate());
    return new Answers(some);
  }

  /** The fields that were added, removed or given another value. */
  public Set<String> differencesFrom(Answers other) {
    return Stream.concat(values.keySet().stream(), other.values.keySet().stream())
        .filter(field -> !get(field).equals(other.get(field)))
        .collect(toCollection(LinkedHashSet::new));
  }

  /** The files among these answers, those in tables too. */
  public List<Value.Attachment> attachments() {
    List<Value.Attachment> files = new ArrayList<>();
    for (Value value : values.values()) {
      if (value instanceof Value.Attachment file) {
        files.add(file);
      } else if (value instanceof Value.Rows table) {
        table.rows().forEach(row -> files.addAll(row.attachments()));
      }
    }
    return files;
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object();
    values.forEach((field, value) -> json.set(field, value.toJson()));
    return json;
  }
}
