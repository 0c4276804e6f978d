package dev.routeslip.form.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.value.BadValue;
import dev.routeslip.form.value.Value;
import dev.routeslip.form.value.ValueType;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.Typing;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Another submission, kept as its id. Whoever may not read that one sees only its number. */
public record LinkKind(String form, List<String> displayFields) implements FieldKind {
  private static final Pattern PICKED = Pattern.compile("#?(\\d{1,18})( .*)?");

  @Override
  public String key() {
    return "link";
  }

  @Override
  public ValueType type() {
    return ValueType.NUMBER;
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    Value link = restore(sent);
    if (!filling.alreadyHeld(link) && summary(link, filling.references()).isEmpty()) {
      throw new BadValue("value.link");
    }
    return link;
  }

  @Override
  public Value restore(JsonNode stored) {
    Matcher picked = PICKED.matcher(Typing.plain(Sent.line(stored)));
    if (!picked.matches()) {
      throw new BadValue("value.link");
    }
    return new Value.Decimal(new BigDecimal(picked.group(1)));
  }

  @Override
  public Message missing() {
    return Message.of("value.link");
  }

  @Override
  public String show(Value value, FieldContext context) {
    return "#"
        + value.toJson().asText()
        + summary(value, context.references()).map(words -> " " + words).orElse("");
  }

  @Override
  public JsonNode typed(Value value, FieldContext context) {
    return TextNode.valueOf(show(value, context));
  }

  @Override
  public boolean showsOtherSubmissions() {
    return true;
  }

  @Override
  public ObjectNode schema() {
    return Json.object().put("type", "integer");
  }

  private Optional<String> summary(Value link, References references) {
    return references.submission(form, link.toJson().asLong(), displayFields);
  }
}
