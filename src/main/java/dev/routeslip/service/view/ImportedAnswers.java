package dev.routeslip.service.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.value.Value;
import dev.routeslip.service.Viewer;
import dev.routeslip.text.Json;
import dev.routeslip.text.LocalizedText;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The values of an imported document that its submission's answers do not hold, as far as the
 * viewer may see them.
 */
public record ImportedAnswers(Viewer viewer, Submission submission) {
  /** The document as libreForms stored it. It hides nothing, so filter it with {@link #maySee}. */
  public JsonNode document() {
    return submission
        .workflowState()
        .imported()
        .flatMap(
            history ->
                viewer.references().repositories().submissions().revision(submission.id(), 1))
        .map(revision -> revision.imported().path("document"))
        .orElse(MissingNode.getInstance());
  }

  public ObjectNode unplaced() {
    List<String> names =
        submission
            .workflowState()
            .imported()
            .map(ImportedHistory::unplaced)
            .orElse(List.of())
            .stream()
            .filter(this::maySee)
            .toList();
    ObjectNode values = Json.object();
    JsonNode data = names.isEmpty() ? values : document().path("data");
    names.stream().filter(data::has).forEach(name -> values.set(name, data.get(name)));
    return values;
  }

  /**
   * A value is hidden if any version of the form hides its field, so that removing a hidden field
   * reveals nothing.
   */
  public boolean maySee(String name) {
    return viewer.person().isAdmin()
        || (!viewer.isOutsider()
            && (!viewer.person().isGuest()
                || viewer.person().username().equals(submission.submitter()))
            && viewer
                .references()
                .repositories()
                .forms()
                .versionsOf(submission.form().name())
                .stream()
                .map(version -> version.form().fields())
                .allMatch(
                    fields ->
                        viewer.person().isInAudience(fields.audiences(name))
                            && fields
                                .named(name)
                                .flatMap(field -> field.logic().viewerRule())
                                .isEmpty()));
  }

  /** Whether the viewer may have the whole document, as the evidence file holds it. */
  public boolean maySeeAll() {
    JsonNode document = document();
    return Stream.concat(Stream.of(document), document.at("/metadata/journal").valueStream())
        .flatMap(state -> state.path("data").propertyStream())
        .map(Map.Entry::getKey)
        .distinct()
        .allMatch(this::maySee);
  }

  List<AnswerView> views() {
    return unplaced()
        .propertyStream()
        .map(
            answer -> {
              String text =
                  answer.getValue().isValueNode()
                      ? answer.getValue().asText()
                      : Json.write(answer.getValue());
              LocalizedText label =
                  submission
                      .form()
                      .fields()
                      .named(answer.getKey())
                      .map(Field::label)
                      .orElseGet(() -> LocalizedText.of(answer.getKey()));
              return new AnswerView(
                  answer.getKey(),
                  "textarea",
                  viewer.localizer().say("imported.unplaced", label),
                  new Value.Text(text),
                  text,
                  "",
                  false,
                  List.of());
            })
        .toList();
  }
}
