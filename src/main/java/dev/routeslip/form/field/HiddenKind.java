package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.value.Value;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Text that has no visible input: its default, or what a program sends. */
public record HiddenKind(@Nullable String fixed) implements FieldKind {
  @Override
  public String key() {
    return "hidden";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    return restore(sent);
  }

  @Override
  public Optional<Value> whenBlank(Filling filling) {
    return Optional.ofNullable(fixed).map(Value.Text::new);
  }
}
