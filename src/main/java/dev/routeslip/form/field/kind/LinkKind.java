package dev.routeslip.form.field.kind;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.field.AnswerValidator;
import dev.routeslip.form.field.FieldContext;
import dev.routeslip.form.field.FieldKind;
import dev.routeslip.form.field.JsonInput;
import dev.routeslip.form.field.ReferenceResolver;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.form.value.Value;
import dev.routeslip.form.value.ValueType;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.TextNormalizer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A link to another submission, stored as its id. A person who may not read the linked submission
 * sees only its number. {@code statuses} is empty if any status will do.
 */
public record LinkKind(String form, List<String> displayFields, Set<Status> statuses)
    implements FieldKind {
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
  public Value parse(JsonNode sent, AnswerValidator validator) {
    String typed = JsonInput.line(sent);
    Value link =
        (typed.matches("#\\d.*|\\d+")
                ? Optional.<Long>empty()
                : validator.references().withReference(form, typed))
            .<Value>map(id -> new Value.Decimal(BigDecimal.valueOf(id)))
            .orElseGet(() -> restore(sent));
    // The linked submission may have been denied or withdrawn since a draft picked it.
    if (validator.alreadyHeld(link) && (statuses.isEmpty() || !validator.facts().isFresh())) {
      return link;
    } else if (summary(link, validator.references()).isEmpty()
        || validator.references().isOnlyConsultedOn(link.toJson().asLong())) {
      throw new InvalidValueException(
          validator.references().wasErased(link.toJson().asLong())
              ? "value.linkErased"
              : "value.link");
    } else if (!statuses.isEmpty()
        && validator
            .references()
            .statusOf(link.toJson().asLong())
            .filter(statuses::contains)
            .isEmpty()) {
      throw new InvalidValueException(
          "value.linkStatus",
          validator
              .localizer()
              .alternatives(
                  statuses.stream()
                      .sorted()
                      .map(status -> validator.localizer().say("status." + status.key()))
                      .toList()));
    }
    return link;
  }

  @Override
  public Value restore(JsonNode stored) {
    Matcher picked = PICKED.matcher(TextNormalizer.asciiDigitsAndSpaces(JsonInput.line(stored)));
    if (!picked.matches()) {
      throw new InvalidValueException("value.link");
    }
    return new Value.Decimal(new BigDecimal(picked.group(1)));
  }

  @Override
  public Message requiredMessage() {
    return Message.of("value.link");
  }

  @Override
  public String show(Value value, FieldContext context) {
    return "#"
        + value.toJson().asText()
        + summary(value, context.references())
            .or(
                () ->
                    Optional.of("erasure.linked")
                        .filter(key -> context.references().wasErased(value.toJson().asLong()))
                        .map(context.localizer()::say))
            .map(summary -> " " + summary)
            .orElse("");
  }

  @Override
  public JsonNode toInputValue(Value value, FieldContext context) {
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

  private Optional<String> summary(Value link, ReferenceResolver references) {
    return references.submission(form, link.toJson().asLong(), displayFields);
  }
}
