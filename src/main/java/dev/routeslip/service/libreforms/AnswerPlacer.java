package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.field.AnswerValidator;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.field.JsonInput;
import dev.routeslip.form.field.ValidationResult;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.form.value.Value;
import dev.routeslip.service.FilingRules;
import dev.routeslip.service.Transaction;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Turns an old document's data into a form's answers, and says which values the form cannot hold as
 * they are.
 */
record AnswerPlacer(
    Transaction tx,
    UnaryOperator<String> personHere,
    Function<String, Optional<Long>> submissionOf) {
  /** {@code unplaced} gives the reason for each name. */
  record Placed(Answers answers, Map<String, String> unplaced) {}

  /**
   * {@code decided} tests whether a stage's reviewers have had their turn, and so may have given
   * its answers.
   */
  Placed place(Submission blank, JsonNode data, Predicate<String> decided) {
    Fields fields = blank.form().fields();
    Map<String, String> unplaced = new LinkedHashMap<>();
    ObjectNode held = Json.object();
    data.forEachEntry(
        (name, value) -> {
          if (JsonInput.isBlank(value) || (value.isContainerNode() && value.isEmpty())) {
            return;
          }
          Optional<Field> field = fields.named(name).filter(found -> found.kind().holdsValue());
          if (field
              .map(found -> found.audience().filledAt())
              .filter(decided.negate())
              .isPresent()) {
            unplaced.put(name, "a reviewer who has not decided yet gives it");
            return;
          }
          field
              .flatMap(found -> translated(found, value).flatMap(ours -> restored(found, ours)))
              .ifPresentOrElse(
                  answer -> held.set(name, answer.toStoredJson()),
                  () ->
                      unplaced.put(
                          name,
                          field.isEmpty()
                              ? "the form has no such field"
                              : field.get().kind().showsOtherSubmissions()
                                  ? "it links to no known document"
                                  : "its field cannot hold it"));
        });
    Answers given = fields.restore(held);
    Answers answers = calculated(blank.with(given));
    given.differencesFrom(answers).stream()
        .filter(name -> given.get(name).isPresent())
        .forEach(name -> unplaced.put(name, "the form works out another value"));
    return new Placed(answers, unplaced);
  }

  /** What the form would refuse if the answers were sent today. */
  List<FieldError> objectionsTo(Submission submission) {
    try {
      Set<String> checked =
          submission
              .form()
              .fields()
              .names(field -> field.takesInput() && field.belongsToSubmitter());
      ValidationResult result =
          new AnswerValidator(
                  tx.viewer().context(),
                  tx.viewer()
                      .engineContext()
                      .viewerScope(
                          submission,
                          tx.directory().principal(submission.submitter()).orElseThrow()),
                  true)
              .apply(
                  submission.form().fields(),
                  linksOnly(submission),
                  submission.answers().only(checked::contains).toJson(),
                  checked);
      List<FieldError> objections = new ArrayList<>(result.errors());
      checked.stream()
          .filter(
              name ->
                  submission.answers().get(name).isPresent()
                      && result.answers().get(name).isEmpty()
                      && !result.faultyFields().contains(name))
          .forEach(
              name -> objections.add(new FieldError(name, Message.of("libreforms.notAskedFor"))));
      try {
        new FilingRules(tx)
            .checkUnique(
                Submission.blank(submission.version(), submission.submitter(), null, tx.now()),
                submission);
      } catch (RefusedException taken) {
        objections.add(
            new FieldError(
                submission.form().filing().uniqueField(), Message.of("value.notUnique")));
      }
      return objections;
    } catch (RefusedException refusal) {
      return List.of(new FieldError("data", refusal.reason()));
    }
  }

  /**
   * A link counts as held already, since its target may be imported only later in this transaction.
   */
  private static Answers linksOnly(Submission submission) {
    return submission
        .answers()
        .only(
            name ->
                submission
                    .form()
                    .fields()
                    .named(name)
                    .filter(
                        field ->
                            field.kind().showsOtherSubmissions() || !field.belongsToSubmitter())
                    .isPresent());
  }

  private Answers calculated(Submission submission) {
    Fields fields = submission.form().fields();
    try {
      return fields.hasCalculations()
          ? tx.viewer()
              .engineContext()
              .recalculationOf(submission)
              .without(Set.of(), fields, submission.answers())
          : submission.answers();
    } catch (ExpressionFailure | RefusedException failure) {
      return submission.answers();
    }
  }

  private Optional<JsonNode> translated(Field field, JsonNode value) {
    if (value.isArray()) {
      List<JsonNode> items =
          value.valueStream().flatMap(item -> translated(field, item).stream()).toList();
      return Optional.<JsonNode>of(Json.array().addAll(items))
          .filter(all -> all.size() == value.size());
    } else if (field.kind().showsOtherSubmissions()) {
      return submissionOf.apply(value.asText()).map(id -> TextNode.valueOf(id.toString()));
    }
    return Optional.of(
        field.namesPerson() && value.isTextual()
            ? TextNode.valueOf(personHere.apply(value.asText()))
            : value);
  }

  /**
   * Empty unless the field holds the value unchanged. libreForms stored no files, so a value that
   * reads as one is not.
   */
  private static Optional<Value> restored(Field field, JsonNode value) {
    try {
      return Optional.of(field.kind().restore(value))
          .filter(
              answer ->
                  new Answers(Map.of("", answer)).attachments().isEmpty()
                      && isSame(value, answer.toJson()));
    } catch (InvalidValueException | IllegalArgumentException | ArithmeticException unfit) {
      return Optional.empty();
    }
  }

  private static boolean isSame(JsonNode old, JsonNode ours) {
    if (ours.isArray()) {
      List<JsonNode> items = old.isArray() ? old.valueStream().toList() : List.of(old);
      return items.size() == ours.size()
          && items.stream().allMatch(item -> ours.valueStream().anyMatch(own -> isSame(item, own)));
    } else if (old.isNumber() && ours.isNumber()) {
      return old.decimalValue().compareTo(ours.decimalValue()) == 0;
    }
    return (old.isValueNode() && ours.isValueNode())
        ? plain(old).equals(plain(ours))
        : old.equals(ours);
  }

  /** Line ends, outer spaces and a time's zero seconds are no difference. */
  private static String plain(JsonNode value) {
    return TextNormalizer.trimmed(value.asText())
        .replaceFirst("^((?:[\\d-]{10}T)?\\d\\d:\\d\\d):00$", "$1");
  }
}
