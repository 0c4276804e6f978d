package dev.routeslip.engine.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.action.FormAction;
import dev.routeslip.form.expression.Scope;
import dev.routeslip.form.read.AddedStages;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.text.Json;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.Sha256;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One filled-in form: its answers, form version and workflow state.
 *
 * @param unstoredRevisions the revisions that one command made before {@code answers}, oldest
 *     first. Usually empty, since most commands make at most one.
 */
public record Submission(
    Origin origin,
    FormVersion version,
    Answers answers,
    WorkflowState workflowState,
    List<Answers> unstoredRevisions) {
  public Submission(
      Origin origin, FormVersion version, Answers answers, WorkflowState workflowState) {
    this(origin, version, answers, workflowState, List.of());
  }

  /**
   * {@code id} is 0 until the submission is stored. {@code externalRef} links it to a record in
   * another system. {@code altered} is true if the stored data does not match the journal.
   */
  public record Origin(
      long id,
      String submitter,
      @Nullable String externalRef,
      Instant createdAt,
      boolean altered) {}

  public static Submission blank(
      FormVersion version, String submitter, @Nullable String externalRef, Instant now) {
    return new Submission(
        new Origin(0, submitter, externalRef, now, false),
        version,
        Answers.NONE,
        WorkflowState.draft(false));
  }

  public long id() {
    return origin.id();
  }

  public String submitter() {
    return origin.submitter();
  }

  /** The person that the submission is filed for, if that is not the submitter. */
  public Optional<String> subject() {
    return Optional.ofNullable(form().filing().subjectField())
        .flatMap(answers::text)
        .filter(username -> !username.equals(submitter()));
  }

  /** The person whose relationships the form follows. */
  public String subjectOrSubmitter() {
    return subject().orElse(submitter());
  }

  /** Whether this is the submitter or the person that it is filed for. */
  public boolean isParty(@Nullable String username) {
    return submitter().equals(username)
        || subject().filter(subject -> subject.equals(username)).isPresent();
  }

  /** Whether it counts for {@code unique} and {@code TOTAL}. */
  public boolean isLive() {
    return status().isLive() && !workflowState.isDeleted();
  }

  /** An answer, or the submitter, by the name that a {@link MatchRule} gives. */
  public Optional<Value> matchedValue(String name) {
    return name.equals(Scope.SUBMITTER)
        ? Optional.of(new Value.Text(submitter()))
        : answers.get(name);
  }

  /** What people call the submission by: its reference, or else its id. */
  public String number() {
    return workflowState.reference().orElse("#" + id());
  }

  public Form form() {
    return version.form();
  }

  public Status status() {
    return workflowState.status();
  }

  public boolean isAt(String stage) {
    return workflowState.visit().stage().equals(stage);
  }

  public Stage stage() {
    return stageNamed(workflowState.visit().stage()).orElseThrow();
  }

  /** A stage of the form, or a stage that was added to this submission. */
  public Optional<Stage> stageNamed(String name) {
    return form()
        .workflow()
        .stage(name)
        .or(
            () ->
                workflowState.additions().stream()
                    .filter(addition -> addition.stages().has(name))
                    .flatMap(
                        addition -> AddedStages.read(addition.stages(), form()).stages().stream())
                    .filter(stage -> stage.name().equals(name))
                    .findFirst());
  }

  public LocalizedText labelOf(String stage) {
    return stageNamed(stage).map(Stage::label).orElseGet(() -> LocalizedText.humanised(stage));
  }

  /** The names of the added stages, in the order they run, by the form's stage that they follow. */
  public Map<String, List<String>> addedStages() {
    Map<String, List<String>> added = new LinkedHashMap<>();
    for (Change.StagesAdded addition : workflowState.additions()) {
      List<String> run =
          added.values().stream()
              .filter(names -> names.contains(addition.after()))
              .findFirst()
              .orElseGet(
                  () -> added.computeIfAbsent(addition.after(), anchor -> new ArrayList<>()));
      run.addAll(
          run.indexOf(addition.after()) + 1,
          addition.stages().propertyStream().map(Map.Entry::getKey).toList());
    }
    return added;
  }

  /** The stages that an administrator may move the submission to. */
  public List<Stage> settableStages() {
    return Stream.concat(
            form().workflow().declared().keySet().stream(),
            Stream.of(Stage.RETURNED, Stage.APPROVED, Stage.DENIED))
        .distinct()
        .flatMap(name -> stageNamed(name).stream())
        .toList();
  }

  /**
   * A token for optimistic locking, which changes whenever the answers or the current visit change.
   */
  public String seen() {
    return status() == Status.DRAFT
        ? "d" + Sha256.of(version.id() + Json.write(answers.toJson())).substring(0, 16)
        : workflowState.revision() + "." + workflowState.visit().number();
  }

  /** An answer, or what one of libreForms' {@code __metadata__} names stands for. */
  public JsonNode valueOrMetadata(String name) {
    return switch (name) {
      case FormAction.ValueSource.SUBMITTER -> TextNode.valueOf(submitter());
      case FormAction.ValueSource.ID -> Json.tree(id());
      case FormAction.ValueSource.REFERENCE -> TextNode.valueOf(number());
      case FormAction.ValueSource.STAGE -> TextNode.valueOf(workflowState.visit().stage());
      default -> answers.get(name).map(Value::toJson).orElse(NullNode.getInstance());
    };
  }

  public Instant submittedAt() {
    return workflowState
        .imported()
        .map(ImportedHistory::createdAt)
        .orElseGet(
            () ->
                workflowState.history().isEmpty()
                    ? origin.createdAt()
                    : workflowState.history().get(0).at());
  }

  /**
   * When the submission first came to rest. A later move from one end to another, such as "Mark as
   * paid", does not change it.
   */
  public Optional<Instant> endedAt() {
    Instant ended = null;
    for (Event event : status().hasEnded() ? workflowState.history() : List.<Event>of()) {
      ended = !event.result().status().hasEnded() ? null : ended != null ? ended : timeOf(event);
    }
    return Optional.ofNullable(ended);
  }

  /** When the submission entered its current stage. */
  public Instant enteredAt() {
    return workflowState.history().stream()
        .filter(event -> event.made(Change.Entered.class) || event.made(Change.Reentered.class))
        .map(this::timeOf)
        .reduce(submittedAt(), (earlier, later) -> later);
  }

  /** An import moves nothing, so its stage counts from when the other system entered it. */
  private Instant timeOf(Event event) {
    return workflowState
        .imported()
        .filter(history -> event.seq() == 1)
        .map(ImportedHistory::enteredAt)
        .orElse(event.at());
  }

  public Submission with(Answers changed) {
    return new Submission(origin, version, changed, workflowState);
  }

  public Submission storedAs(long id) {
    return new Submission(
        new Origin(id, origin.submitter(), origin.externalRef(), origin.createdAt(), false),
        version,
        answers,
        workflowState,
        unstoredRevisions);
  }
}
