package dev.routeslip.engine;

import dev.routeslip.form.stage.Stage;
import dev.routeslip.text.Refusal;

/** The submitter takes a submission back for good. */
record Withdrawing() implements Action {
  @Override
  public void check(Situation situation) {
    situation.requireSubmitted();
    if (!situation.rights().mayWithdraw()) {
      throw Refusal.forbidden("action.mayNotWithdraw");
    } else if (situation.submission().status().hasEnded()) {
      throw Refusal.conflict("action.ended");
    }
  }

  @Override
  public void perform(Turn turn) {
    turn.flow().begin(turn.act());
    turn.flow().moveTo(turn.situation().submission().stageNamed(Stage.WITHDRAWN).orElseThrow());
  }
}
