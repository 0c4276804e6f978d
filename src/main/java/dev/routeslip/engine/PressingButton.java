package dev.routeslip.engine;

import static java.util.Objects.requireNonNull;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Operation;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.text.Refusal;

/** A form's custom operation, which moves a submission to a stage. */
record PressingButton(Operation button) implements Action {
  @Override
  public void check(Situation situation) {
    situation.requireSubmitted();
    // What its author has taken back can only be handed back to them.
    boolean overrules =
        situation.submission().status() == Status.WITHDRAWN && !Stage.RETURNED.equals(button.to());
    if (overrules || !situation.rights().mayUse(button)) {
      throw Refusal.forbidden("action.notOffered");
    }
  }

  @Override
  public void perform(Turn turn) {
    Submission submission = turn.situation().submission();
    turn.flow().begin(turn.act().leadingTo(button.to()));
    // The stages behind it have not seen these answers, so the button cannot carry them past.
    if (submission.course().wasEditedPastApprovals()) {
      turn.flow().restart();
    } else {
      turn.flow().moveTo(submission.stageNamed(requireNonNull(button.to())).orElseThrow());
    }
  }
}
