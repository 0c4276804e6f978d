package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.value.BadValue;
import dev.routeslip.form.value.Value;

/** Starts a section of a form. It has no value. */
public record HeadingKind() implements FieldKind {
  @Override
  public String key() {
    return "heading";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    throw new BadValue("value.notYours");
  }

  @Override
  public boolean takesInput() {
    return false;
  }

  @Override
  public boolean holdsValue() {
    return false;
  }
}
