package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.value.Value;

/** One line of text. */
public record TextKind() implements FieldKind {
  @Override
  public String key() {
    return "text";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    return new Value.Text(Sent.line(sent));
  }
}
