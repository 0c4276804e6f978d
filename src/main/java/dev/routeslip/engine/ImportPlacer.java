package dev.routeslip.engine;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.state.BlockReason;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.TextNormalizer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Makes a submission from another system's document, at the stage where that system had it. */
public final class ImportPlacer {
  public static final String ACTION = "import";

  private ImportPlacer() {}

  /** The stages that it passed get visits without seats, so that a pushback finds the way back. */
  public static Submission place(
      Submission blank,
      Answers answers,
      ImportedHistory history,
      boolean deleted,
      EngineContext engineContext) {
    StageAdvancer advancer = new StageAdvancer(blank, engineContext);
    advancer.begin(EventDetails.bySystem(ACTION));
    advancer.apply(new Change.Imported(history));
    advancer.revise(answers);
    Optional<Stage> expected = next(() -> advancer.router().start());
    for (ImportedHistory.Step step : history.steps()) {
      Stage stage = blank.stageNamed(step.stage()).filter(Stage::isReviewed).orElse(null);
      if (stage != null && step.isDecision() && !step.nextStage().equals(step.stage())) {
        skipTo(stage.name(), expected, advancer);
        advancer.apply(new Change.Entered(stage.name(), stage.status(), false));
        expected =
            Set.of(
                        ImportedHistory.Act.APPROVE,
                        ImportedHistory.Act.CONFIRM,
                        ImportedHistory.Act.DECIDE)
                    .contains(step.act())
                ? after(stage, advancer)
                : Optional.empty();
        LowerCaseEnum.find(Decision.class, step.act().key())
            .filter(decision -> stage.route(decision).isPresent())
            .ifPresent(decision -> advancer.apply(new Change.Closed(StageVisit.Exit.by(decision))));
      }
    }
    String last = requireNonNullElse(history.lastStage(), Stage.SUBMITTED);
    Optional<Stage> stage = blank.stageNamed(last).filter(found -> found.status() != Status.DRAFT);
    if (deleted) {
      advancer.apply(new Change.Deleted(true));
    }
    skipTo(last, expected, advancer);
    Optional<String> missed =
        history.unplaced().stream().filter(name -> maySteer(name, blank.form())).findFirst();
    if (stage.isPresent() && stage.get().isReviewed() && missed.isPresent()) {
      advancer.apply(new Change.Entered(last, stage.get().status(), false));
      advancer.apply(
          new Change.Blocked(new BlockReason(BlockReason.Cause.UNPLACED_ANSWER, missed.get())));
    } else if (stage.isPresent()) {
      advancer.placeAt(stage.get());
    } else {
      advancer.apply(new Change.Entered(Stage.SUBMITTED, Status.IN_REVIEW, false));
      advancer.apply(
          new Change.Blocked(
              new BlockReason(
                  BlockReason.Cause.UNKNOWN_STAGE, TextNormalizer.shortenedLine(last))));
    }
    return advancer.finish();
  }

  /**
   * Records the stages that the document went past, so that an edit which makes one of them apply
   * restarts it.
   */
  private static void skipTo(String target, Optional<Stage> first, StageAdvancer advancer) {
    Map<String, Stage> between = new LinkedHashMap<>();
    Optional<Stage> stage = first;
    while (stage.isPresent()
        && !stage.get().name().equals(target)
        && stage.get().isReviewed()
        && between.put(stage.get().name(), stage.get()) == null) {
      stage = after(stage.get(), advancer);
    }
    if (stage.map(Stage::name).equals(Optional.of(target))) {
      for (Stage skipped : between.values()) {
        advancer.apply(new Change.Entered(skipped.name(), skipped.status(), false));
        advancer.apply(new Change.Closed(StageVisit.Exit.SKIP));
      }
    }
  }

  private static Optional<Stage> after(Stage stage, StageAdvancer advancer) {
    return stage.forward().flatMap(decision -> next(() -> advancer.router().nextIfApproved(stage)));
  }

  private static Optional<Stage> next(Supplier<Stage> routing) {
    try {
      return Optional.of(routing.get());
    } catch (ExpressionFailure unknowable) {
      return Optional.empty();
    }
  }

  /** Errs towards yes: the stages mention the field's name, or a calculation may read it. */
  private static boolean maySteer(String name, Form form) {
    return form.fields()
            .named(name)
            .filter(field -> field.belongsToSubmitter() && field.takesInput())
            .isPresent()
        && (form.fields().hasCalculations()
            || Pattern.compile("(?i)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)")
                .matcher(
                    Json.read(form.definition()).path("__config__").path("form_stages").toString())
                .find());
  }
}
