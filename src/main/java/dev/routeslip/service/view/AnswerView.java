package dev.routeslip.service.view;

import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.field.kind.HiddenKind;
import dev.routeslip.form.field.kind.NumberKind;
import dev.routeslip.form.field.kind.TableKind;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.NumberParser;
import dev.routeslip.form.value.Value;
import dev.routeslip.service.Viewer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One field and its value, ready to show.
 *
 * @param kind names the template fragment that shows the field
 * @param value null if the field was not answered
 * @param note spells a number out if its digits could be read two ways
 * @param rows a table's rows, each with all its columns
 */
public record AnswerView(
    String name,
    String kind,
    String label,
    @Nullable Value value,
    String text,
    String note,
    boolean restricted,
    List<List<AnswerView>> rows) {
  /** The answers that the viewer may see. */
  public static List<AnswerView> listOf(Viewer viewer, Submission submission) {
    SubmissionRights rights = viewer.rights(submission);
    return Stream.concat(
            listOf(viewer, submission.with(rights.visibleAnswers()), rights::maySee).stream(),
            new ImportedAnswers(viewer, submission).views().stream())
        .toList();
  }

  /**
   * Leaves out the questions that were never asked: unanswered fields that are hidden, conditional
   * or for a reviewer.
   */
  public static List<AnswerView> listOf(
      Viewer viewer, Submission submission, Predicate<String> shown) {
    Fields fields = submission.form().fields();
    List<AnswerView> answers =
        fields.all().stream()
            .filter(field -> shown.test(field.name()) || !field.kind().holdsValue())
            .filter(
                field ->
                    submission.answers().get(field.name()).isPresent()
                        || !field.kind().holdsValue()
                        || (field.belongsToSubmitter()
                            && field.logic().visibleWhen() == null
                            && !(field.kind() instanceof HiddenKind)))
            .map(
                field ->
                    of(
                        viewer,
                        field,
                        submission.answers(),
                        !fields.audiences(field.name()).isEmpty()))
            .toList();
    return IntStream.range(0, answers.size())
        .filter(
            index ->
                !answers.get(index).isHeading()
                    || (index + 1 < answers.size() && !answers.get(index + 1).isHeading()))
        .mapToObj(answers::get)
        .toList();
  }

  static AnswerView of(Viewer viewer, Field field, Answers answers, boolean restricted) {
    Value value = answers.values().get(field.name());
    String text = field.show(answers, viewer.contextWithStatuses()).orElse("");
    String note =
        value instanceof Value.Decimal decimal
                && field.kind() instanceof NumberKind
                && NumberParser.hasTwoReadings(viewer.localizer().number(decimal.number()))
            ? viewer.localizer().spelledOut(decimal.number())
            : "";
    List<List<AnswerView>> rows =
        value instanceof Value.Rows table && field.kind() instanceof TableKind kind
            ? table.rows().stream()
                .map(
                    row ->
                        kind.columns().all().stream()
                            .map(column -> of(viewer, column, row, false))
                            .toList())
                .toList()
            : List.of();
    return new AnswerView(
        field.name(),
        field.kind().key(),
        viewer.localizer().say(field.label()),
        value,
        text,
        note,
        restricted,
        rows);
  }

  AnswerView withoutRowsOf(AnswerView other) {
    List<List<AnswerView>> rest = new ArrayList<>(rows);
    other.rows().forEach(rest::remove);
    return new AnswerView(name, kind, label, value, text, note, restricted, rest);
  }

  public boolean isHeading() {
    return kind.equals("heading");
  }
}
