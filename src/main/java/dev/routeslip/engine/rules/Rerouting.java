package dev.routeslip.engine.rules;

import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.Visit;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.value.Answers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells whether new answers would have sent a submission another way, or to other people. */
public final class Rerouting {
  private Rerouting() {}

  public static boolean follows(Submission submission, Answers changed, World world) {
    try {
      return !choices(submission, world).equals(choices(submission.with(changed), world));
    } catch (ExpressionFailure unknowable) {
      return true;
    }
  }

  /** Everything on the way here that the answers had a say in. */
  private static List<Object> choices(Submission submission, World world) {
    Router router = new Router(submission, world);
    List<Object> choices = new ArrayList<>(List.of(router.start().name()));
    Course course = submission.course();
    for (Visit visit : course.visits().stream().filter(Visit::stands).toList()) {
      Optional<Stage> reviewed = submission.stageNamed(visit.stage()).filter(Stage::isReviewed);
      if (reviewed.isEmpty()) {
        continue;
      }
      Stage stage = reviewed.get();
      choices.add(router.applies(stage));
      if (router.applies(stage) || visit.isStaffed()) {
        Staffing staffing = new Staffing(submission, world, stage);
        stage
            .review()
            .tracks()
            .forEach(track -> choices.add(List.of(staffing.pool(track), staffing.fallback(track))));
      }
      Visit.Exit exit = visit.exit();
      if (exit != null && exit != Visit.Exit.PUSHBACK && router.leadsOn(stage, exit)) {
        choices.add(router.after(stage, exit).name());
      }
    }
    return choices;
  }
}
