package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.expression.Vocabulary;
import dev.routeslip.form.value.Value;
import dev.routeslip.text.Message;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One choice among several.
 *
 * @param key {@code select} or {@code radio}, which differ only in their markup
 */
public record OneOfKind(String key, Options options) implements FieldKind {
  @Override
  public Value parse(JsonNode sent, Filling filling) {
    return new Value.Text(options.choose(sent, filling));
  }

  @Override
  public Message missing() {
    return Message.of("value.choose");
  }

  @Override
  public String show(Value value, FieldContext context) {
    return options.show(value.toJson().asText(), context);
  }

  @Override
  public List<String> searchable(Value value) {
    return options.searchable(value.toJson().asText()).toList();
  }

  @Override
  public List<Option> choices(References references) {
    return options.all(references);
  }

  @Override
  public boolean showsOtherSubmissions() {
    return options instanceof Options.SubmissionsOf;
  }

  @Override
  public ObjectNode schema() {
    return options.schema();
  }

  @Override
  public Vocabulary.Term term() {
    return new Vocabulary.Term(type(), Set.copyOf(options.fixedValues()), Map.of());
  }
}
