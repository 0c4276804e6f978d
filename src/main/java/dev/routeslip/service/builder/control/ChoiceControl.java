package dev.routeslip.service.builder.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.builder.model.ChoiceLists;
import dev.routeslip.service.builder.model.DraftForm;
import dev.routeslip.service.builder.model.FormPart;
import dev.routeslip.service.builder.model.QuestionKind;
import dev.routeslip.service.builder.model.Setting;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The settings that are picked: switches, selects, tick boxes and colours. */
record ChoiceControl(DraftForm draft, FormPart part, Setting setting) implements SettingControl {
  private static final String ON = "on";

  /** The values that mean the same as an absent key, and so have no choice of their own. */
  private static final Set<String> USUAL =
      Set.of(
          "strategy anyone",
          "deny_rule any",
          "reauthenticate false",
          "if_same_person ask",
          "action approve",
          "action approval",
          "width full",
          "http_method POST",
          "value_method static",
          "selector_method static");

  @Override
  public ControlView view() {
    List<String> values = shown();
    List<SelectOption> options = ControlView.including(options(), values);
    if (setting.control() == Setting.Control.CHOICE && (!setting.needed() || values.isEmpty())) {
      String blank = "builder.blank." + setting.id();
      options =
          Stream.concat(
                  Stream.of(
                      new SelectOption(
                          "",
                          draft.say(
                              Bundles.has(blank)
                                  ? blank
                                  : setting.needed() ? "field.choose" : "builder.none"))),
                  options.stream())
              .toList();
    }
    return ControlView.of(
        setting.control() == Setting.Control.KIND ? "choice" : setting.control().key(),
        values,
        options);
  }

  @Override
  public String inWords() {
    if (setting.control() == Setting.Control.FLAG) {
      return draft.say(shown().isEmpty() ? "common.no" : "common.yes");
    }
    List<SelectOption> options = view().options();
    return shown().isEmpty() && Bundles.has("builder.blank." + setting.id())
        ? ControlView.labelOf(options, "")
        : draft
            .localizer()
            .list(shown().stream().map(value -> ControlView.labelOf(options, value)).toList());
  }

  @Override
  public Optional<JsonNode> read(PostedInputs posted) {
    List<String> shown = shown();
    List<String> picked =
        posted.all(setting.id()).stream()
            .map(
                value ->
                    value.equals("custom") && setting.control() == Setting.Control.COLOUR
                        ? posted.one(setting.id() + ".custom")
                        : value)
            .filter(value -> !value.isEmpty())
            .distinct()
            .toList();
    if (Set.copyOf(picked).equals(Set.copyOf(shown))) {
      return Optional.empty();
    }
    JsonNode absent = MissingNode.getInstance();
    return Optional.of(
        switch (setting.control()) {
          case FLAG ->
              picked.isEmpty() != setting.usual().asBoolean()
                  ? absent
                  : BooleanNode.valueOf(!picked.isEmpty());
          // What stays ticked keeps its order in the text.
          case CHOICES ->
              !picked.isEmpty()
                  ? Json.tree(
                      Stream.concat(shown.stream().filter(picked::contains), picked.stream())
                          .distinct()
                          .toList())
                  : setting.usual().isEmpty() ? absent : BooleanNode.FALSE;
          default ->
              picked.isEmpty()
                  ? (setting.id().equals("option_source") ? Json.array() : absent)
                  : setting.id().equals("reauthenticate") && picked.get(0).equals("true")
                      ? BooleanNode.TRUE
                      : TextNode.valueOf(picked.get(0));
        });
  }

  private List<SelectOption> options() {
    return switch (setting.control()) {
      case FLAG -> List.of();
      case KIND ->
          Stream.of(QuestionKind.values())
              .filter(
                  kind ->
                      part.kind() == FormPart.Kind.QUESTION
                          || (kind != QuestionKind.TABLE && kind != QuestionKind.PAGE))
              .map(kind -> new SelectOption(kind.key(), draft.say("builder.kind." + kind.key())))
              .toList();
      default -> ChoiceLists.of(draft, part, setting);
    };
  }

  private List<String> shown() {
    String key = setting.key();
    if (setting.control() == Setting.Control.KIND) {
      return List.of(QuestionKind.of(part).key());
    } else if (setting.control() == Setting.Control.FLAG) {
      return (part.has(key) ? part.flag(key) : setting.usual().asBoolean())
          ? List.of(ON)
          : List.of();
    } else if (!part.has(key)) {
      return (setting.usual().isTextual()
              ? Stream.of(setting.usual())
              : setting.usual().valueStream())
          .map(JsonNode::asText)
          .toList();
    } else if (!setting.usual().isEmpty()
        && part.text(key).matches("(?i)true|yes|on|false|no|off")) {
      return part.flag(key) ? setting.values() : List.of();
    } else if (setting.id().equals("option_source") && part.get(key).isArray()) {
      return List.of();
    }
    return part.items(key).stream()
        .map(JsonNode::asText)
        .filter(value -> !value.isEmpty() && !USUAL.contains(setting.id() + " " + value))
        .toList();
  }
}
