package dev.routeslip.engine;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.text.Refusal;
import java.util.Set;

/** Sends a draft, or a returned submission, on its way. */
record Submitting() implements Action {
  static final String NAME = "submit";

  static void checkMayCreate(Situation situation) {
    Form form = situation.submission().form();
    if (!situation.rights().mayCreate()) {
      throw Refusal.forbidden(
          form.listing().active() ? "action.mayNotCreate" : "action.formClosed", form.label());
    }
  }

  @Override
  public void check(Situation situation) {
    Submission submission = situation.submission();
    if (!situation.rights().isOwner()) {
      throw Refusal.forbidden("action.submitterOnly");
    } else if (submission.status() == Status.DRAFT) {
      checkMayCreate(situation);
    } else if (!submission.isAt(Stage.RETURNED)) {
      throw Refusal.conflict("conflict.submitted");
    }
  }

  @Override
  public Set<String> keys() {
    return Set.of("data");
  }

  @Override
  public void perform(Turn turn) {
    Submission before = turn.situation().submission();
    Flow flow = turn.flow();
    boolean first = before.status() == Status.DRAFT;
    boolean mayWrite = first || turn.situation().rights().mayEdit();
    Answers answers = turn.fill(mayWrite ? before.form().submitterFields() : Set.of(), true);
    flow.begin(turn.act());
    if (first) {
      flow.revise(answers);
    } else if (!answers.equals(before.answers())) {
      Editing.revise(flow, answers);
    }
    flow.router().resumption().ifPresentOrElse(flow::moveTo, flow::restart);
  }
}
