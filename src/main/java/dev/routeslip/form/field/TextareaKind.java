package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.value.Value;

/** Text with line breaks. */
public record TextareaKind() implements FieldKind {
  @Override
  public String key() {
    return "textarea";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    return restore(sent);
  }
}
