package dev.routeslip.service.builder.control;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.form.field.kind.PersonKind;
import dev.routeslip.form.value.DateParser;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.form.value.NumberParser;
import dev.routeslip.form.value.ValueType;
import dev.routeslip.form.yaml.Position;
import dev.routeslip.form.yaml.YamlDocument;
import dev.routeslip.form.yaml.YamlNode;
import dev.routeslip.form.yaml.YamlWriter;
import dev.routeslip.service.builder.model.ChoiceLists;
import dev.routeslip.service.builder.model.ConditionSubject;
import dev.routeslip.service.builder.model.DraftForm;
import dev.routeslip.service.builder.model.FormPart;
import dev.routeslip.service.builder.model.QuestionKind;
import dev.routeslip.service.builder.model.Setting;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that are typed: texts, numbers, people, durations and formulas. */
public record TextControl(DraftForm draft, FormPart part, Setting setting)
    implements SettingControl {
  private static final List<String> UNITS = List.of("bd", "d", "h", "m", "s");
  private static final Pattern DURATION = Pattern.compile("([1-9]\\d{0,4})(s|m|h|d|bd|mo|y)");

  @Override
  public ControlView view() {
    List<String> values = shown();
    return switch (setting.control()) {
      case WORDS, LONG_WORDS ->
          ControlView.of(
              setting.control() == Setting.Control.WORDS ? "words" : "longWords",
              values,
              setting.from().isEmpty() ? List.of() : ChoiceLists.of(draft, part, setting));
      case FORMULA ->
          ControlView.of(
              "formula",
              values,
              ConditionControl.names(ConditionSubject.offered(draft, part, setting)));
      case DURATION ->
          ControlView.of(
              "duration",
              values,
              units().stream()
                  .map(unit -> new SelectOption(unit, draft.say("builder.unit." + unit)))
                  .toList());
      case PERSON -> ControlView.of("people", values.isEmpty() ? List.of("") : values, List.of());
      case PEOPLE ->
          ControlView.of(
              "people", Stream.concat(values.stream(), Stream.of("")).toList(), List.of());
      case LINES, DATA -> ControlView.of("lines", values, List.of());
      case PARTS -> ControlView.of("parts", values, List.of());
      default -> ControlView.of("line", values, List.of());
    };
  }

  @Override
  public String inWords() {
    return switch (setting.control()) {
      case FORMULA -> ConditionRows.formulaInWords(draft, part.text(setting.key()));
      case DURATION -> inWords(draft, duration(part.text(setting.key())));
      case WORDS, LONG_WORDS ->
          value().isObject()
              ? value().valueStream().map(JsonNode::asText).collect(joining(" / "))
              : value().asText("");
      default -> String.join(", ", shown());
    };
  }

  /** A duration such as {@code 3bd}, in words. */
  public static String inWords(DraftForm draft, String duration) {
    Matcher parts = DURATION.matcher(duration);
    return parts.matches()
        ? draft.say("builder.span." + parts.group(2), Integer.parseInt(parts.group(1)))
        : duration;
  }

  @Override
  public Optional<JsonNode> read(PostedInputs posted) {
    List<String> typed = posted.all(setting.id()).stream().map(TextNormalizer::trimmed).toList();
    if (comparable(typed).equals(comparable(shown()))
        || setting.control() == Setting.Control.PARTS) {
      return Optional.empty();
    }
    String text = typed.isEmpty() ? "" : typed.get(0);
    return Optional.of(
        switch (setting.control()) {
          case WORDS, LONG_WORDS -> inLanguage(value(), draft.languageOf(value()), text);
          case PERSON, PEOPLE ->
              oneOrSeveral(
                  typed.stream()
                      .filter(name -> !name.isEmpty())
                      .map(this::username)
                      .distinct()
                      .toList());
          case LINES ->
              oneOrSeveral(
                  text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList());
          default -> text.isEmpty() ? MissingNode.getInstance() : parsed(text, typed);
        });
  }

  /** A text with one of its languages changed, or removed if {@code text} is empty. */
  public static JsonNode inLanguage(JsonNode old, String language, String text) {
    ObjectNode languages =
        old instanceof ObjectNode several
            ? several.deepCopy()
            : old.asText("").isEmpty() ? Json.object() : Json.object().set("en", old);
    if (text.isEmpty()) {
      languages.remove(language);
    } else {
      languages.put(language, text);
    }
    return languages.isEmpty()
        ? MissingNode.getInstance()
        : languages.size() == 1 && languages.has("en") && (!old.isObject() || text.isEmpty())
            ? languages.path("en")
            : languages;
  }

  /** A number or a flag where the text is one, so that it is written without quotes. */
  static JsonNode plain(String text) {
    return new YamlNode.Scalar(Position.START, text, false).toJson();
  }

  /** A number, date or time as the form file writes it. Anything else stays as it was typed. */
  static String canonical(DraftForm draft, ValueType type, String input, String typed) {
    try {
      return switch (type) {
        case NUMBER ->
            NumberParser.parse(typed, "", draft.localizer().writesDecimalComma()).toPlainString();
        case DATE -> DateParser.date(typed, draft.localizer()).toString();
        case DATE_TIME -> DateParser.dateTime(typed, draft.localizer()).toString();
        default -> typed;
      };
    } catch (InvalidValueException unreadable) {
      throw RefusedException.invalid(List.of(new FieldError(input, unreadable.reason())));
    }
  }

  /** The opposite of {@link #canonical}. */
  static String localised(DraftForm draft, ValueType type, String written) {
    return type == ValueType.NUMBER && written.matches("-?\\d{1,30}(\\.\\d{1,30})?")
        ? draft.localizer().number(new BigDecimal(written))
        : written;
  }

  private JsonNode value() {
    return part.get(setting.key());
  }

  private List<String> shown() {
    String text = part.text(setting.key());
    Matcher duration = DURATION.matcher(duration(text));
    return switch (setting.control()) {
      case KEY -> List.of(part.name());
      case WORDS, LONG_WORDS -> List.of(draft.words(value()));
      case PERSON, PEOPLE ->
          part.items(setting.key()).stream()
              .map(JsonNode::asText)
              .map(
                  name ->
                      draft
                          .tx()
                          .directory()
                          .person(name)
                          .map(person -> PersonKind.picked(person.name(), name))
                          .orElse(name))
              .toList();
      case LINES ->
          List.of(part.items(setting.key()).stream().map(JsonNode::asText).collect(joining("\n")));
      case DATA -> List.of(part.has(setting.key()) ? YamlWriter.inline(value()) : "");
      case DURATION ->
          duration.matches()
              ? List.of(duration.group(1), duration.group(2))
              : List.of(text, UNITS.get(0));
      default -> List.of(localised(draft, type(), text));
    };
  }

  /** An input of one line drops the line breaks of its value, which is no change. */
  private List<String> comparable(List<String> values) {
    boolean oneLine =
        !Set.of(Setting.Control.LONG_WORDS, Setting.Control.LINES, Setting.Control.DATA)
            .contains(setting.control());
    return values.stream()
        .map(value -> TextNormalizer.trimmed(oneLine ? value.replace("\n", "") : value))
        .filter(value -> !value.isEmpty())
        .toList();
  }

  private JsonNode parsed(String text, List<String> typed) {
    return switch (setting.control()) {
      case DATA ->
          YamlDocument.meaningOf(text)
              .orElseThrow(() -> RefusedException.invalid(setting.id(), "builder.notData"));
      case DURATION -> {
        String duration = TextNormalizer.asciiDigitsAndSpaces(text) + typed.get(typed.size() - 1);
        if (!DURATION.matcher(duration).matches()) {
          throw RefusedException.invalid(setting.id(), "builder.notDuration");
        }
        yield TextNode.valueOf(duration);
      }
      case FORMULA ->
          plain(ConditionRows.withKeys(ConditionSubject.offered(draft, part, setting), text));
      default ->
          type() == ValueType.NUMBER
              ? plain(canonical(draft, type(), setting.id(), text))
              : TextNode.valueOf(canonical(draft, type(), setting.id(), text));
    };
  }

  private ValueType type() {
    if (setting.control() != Setting.Control.ANSWER) {
      return setting.control() == Setting.Control.NUMBER ? ValueType.NUMBER : ValueType.TEXT;
    }
    return switch (QuestionKind.of(part)) {
      case NUMBER -> ValueType.NUMBER;
      case DATE -> ValueType.DATE;
      case DATETIME -> ValueType.DATE_TIME;
      default -> ValueType.TEXT;
    };
  }

  /** An unknown name is kept, since the person may be added later. The form's check warns of it. */
  private String username(String typed) {
    String name = PersonKind.usernameFrom(typed);
    return draft.tx().viewer().references().person(name).orElse(name);
  }

  private static JsonNode oneOrSeveral(List<String> texts) {
    return texts.isEmpty()
        ? MissingNode.getInstance()
        : texts.size() == 1 ? TextNode.valueOf(texts.get(0)) : Json.tree(texts);
  }

  /** A duration with units of its own is a retention period. */
  private List<String> units() {
    return setting.values().isEmpty() ? UNITS : setting.values();
  }

  private String duration(String written) {
    return setting.values().isEmpty()
        ? written
        : RetentionPeriod.parse(written).map(RetentionPeriod::text).orElse(written);
  }
}
