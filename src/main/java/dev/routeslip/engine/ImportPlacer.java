package dev.routeslip.engine;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.state.BlockReason;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.TextNormalizer;
import java.util.Optional;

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
    for (ImportedHistory.Step step : history.steps()) {
      Stage stage = blank.stageNamed(step.stage()).filter(Stage::isReviewed).orElse(null);
      if (stage != null && step.isDecision() && !step.nextStage().equals(step.stage())) {
        advancer.apply(new Change.Entered(stage.name(), stage.status(), false));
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
    if (stage.isPresent()) {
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
}
