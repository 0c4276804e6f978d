package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.value.BadValue;
import dev.routeslip.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a field's choices come from. */
public sealed interface Options {
  List<Option> all(References references);

  default boolean has(String value, References references) {
    return all(references).stream().anyMatch(option -> option.value().equals(value));
  }

  default String show(String value, FieldContext context) {
    return value;
  }

  default Stream<String> searchable(String value) {
    return Stream.of(value);
  }

  /** The values, where the form file fixes them; else none. */
  default List<String> fixedValues() {
    return List.of();
  }

  default String choose(JsonNode sent, Filling filling) {
    String value = Sent.text(sent);
    if (!has(value, filling.references())) {
      throw new BadValue("value.option");
    }
    return value;
  }

  default ObjectNode schema() {
    ObjectNode schema = Json.object().put("type", "string");
    return fixedValues().isEmpty() ? schema : schema.set("enum", Json.tree(fixedValues()));
  }

  record Listed(List<Option> options) implements Options {
    @Override
    public List<Option> all(References references) {
      return options;
    }

    @Override
    public String show(String value, FieldContext context) {
      return options.stream()
          .filter(option -> option.value().equals(value))
          .findFirst()
          .map(option -> context.words().say(option.label()))
          .orElse(value);
    }

    @Override
    public Stream<String> searchable(String value) {
      return Stream.concat(
          Stream.of(value),
          options.stream()
              .filter(option -> option.value().equals(value))
              .flatMap(option -> option.label().byLanguage().values().stream()));
    }

    @Override
    public List<String> fixedValues() {
      return options.stream().map(Option::value).toList();
    }
  }

  record Members(String group) implements Options {
    @Override
    public List<Option> all(References references) {
      return references.people(group);
    }

    @Override
    public boolean has(String value, References references) {
      return references.person(value).filter(value::equals).isPresent()
          && references.inGroup(value, group);
    }

    @Override
    public String show(String value, FieldContext context) {
      return context.references().nameOf(value);
    }
  }

  record AllGroups() implements Options {
    @Override
    public List<Option> all(References references) {
      return references.groups();
    }
  }

  record SubmissionsOf(String form) implements Options {
    @Override
    public List<Option> all(References references) {
      return references.submissions(form);
    }

    @Override
    public boolean has(String value, References references) {
      return summary(value, references).isPresent();
    }

    @Override
    public String show(String value, FieldContext context) {
      return "#"
          + value
          + summary(value, context.references()).map(words -> " " + words).orElse("");
    }

    private Optional<String> summary(String id, References references) {
      return id.matches("[1-9]\\d{0,17}")
          ? references.submission(form, Long.parseLong(id), List.of())
          : Optional.empty();
    }
  }
}
