package dev.routeslip.form.field;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.value.BadValue;
import dev.routeslip.form.value.Value;
import dev.routeslip.text.Typing;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An email address. */
public record EmailKind() implements FieldKind {
  private static final Pattern PASTED = Pattern.compile("(?i)mailto:(.+)|[^<>]*<([^<>]+)>");

  @Override
  public String key() {
    return "email";
  }

  @Override
  public Value parse(JsonNode sent, Filling filling) {
    String text = Sent.line(sent);
    Matcher pasted = PASTED.matcher(text);
    String address = pasted.matches() ? requireNonNullElse(pasted.group(1), pasted.group(2)) : text;
    if (!Typing.isEmail(address)) {
      throw new BadValue("value.email");
    }
    return new Value.Text(address);
  }

  @Override
  public ObjectNode schema() {
    return FieldKind.super.schema().put("format", "email");
  }
}
