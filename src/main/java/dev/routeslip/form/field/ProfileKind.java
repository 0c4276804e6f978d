package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.value.BadValue;
import dev.routeslip.form.value.Value;
import dev.routeslip.text.Message;
import java.util.List;
import java.util.Optional;

/** A detail of the submitter's own profile, filled in by the server. */
public record ProfileKind(String detail) implements FieldKind {
  public static final List<String> DETAILS =
      List.of("username", "name", "email", "groups", "manager");

  @Override
  public String key() {
    return "immutable_context";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    return whenBlank(filling)
        .filter(restore(sent)::equals)
        .orElseThrow(() -> new BadValue("value.notYours"));
  }

  @Override
  public Optional<Value> whenBlank(Filling filling) {
    return filling.references().profile(filling.submitter(), detail).map(Value.Text::new);
  }

  @Override
  public Message missing() {
    return Message.of("value.profile");
  }

  @Override
  public boolean takesInput() {
    return false;
  }
}
