package dev.routeslip.form;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.action.FormActions;
import dev.routeslip.form.expression.Expression;
import dev.routeslip.form.expression.FactNeeds;
import dev.routeslip.form.expression.MatchRule;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Workflow;
import dev.routeslip.text.LocalizedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A form as its file describes it.
 *
 * @param definition this form's part of the file as JSON, which is what a version stores and hashes
 */
public record Form(
    String name,
    Listing listing,
    Fields fields,
    Workflow workflow,
    Map<String, FormOperation> operations,
    Set<String> minorFields,
    FormActions actions,
    boolean allowsOpinions,
    Filing filing,
    @Nullable RetentionPeriod keepFor,
    FactNeeds needs,
    String definition) {
  /**
   * How the form appears in the catalogue and in lists.
   *
   * @param description sanitised HTML
   * @param isPublic whether guests may submit the form
   */
  public record Listing(
      LocalizedText label,
      LocalizedText description,
      @Nullable String department,
      boolean active,
      boolean isPublic,
      @Nullable String titleField,
      List<String> listFields) {}

  /**
   * How the form's submissions are told apart.
   *
   * @param subjectField names the person for whom a submission is filed
   * @param uniqueField the field that a refusal by {@code unique} names; empty if there is none
   */
  public record Filing(
      @Nullable MatchRule unique,
      String uniqueField,
      @Nullable ReferencePattern reference,
      @Nullable String subjectField) {}

  /** The rules that compare a submission with the form's others. */
  public Set<MatchRule> matchRules() {
    return Stream.concat(Stream.ofNullable(filing.unique()), needs.totals().stream())
        .collect(toSet());
  }

  public LocalizedText label() {
    return listing.label();
  }

  /** The form's replacement for an operation's default rule. */
  public Optional<Expression> ruleFor(String operation) {
    return Optional.ofNullable(operations.get(operation)).map(FormOperation::availableWhen);
  }

  public Set<String> submitterFields() {
    return fields.names(Field::belongsToSubmitter);
  }

  /** The fields that a reviewer at that stage may write. */
  public Set<String> reviewerFields(Stage stage) {
    return fields.names(
        field ->
            stage.name().equals(field.audience().filledAt())
                || stage.review().duties().editable().contains(field.name()));
  }
}
