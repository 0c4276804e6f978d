package dev.routeslip.engine;

/** A remark by anyone who may read the submission, to all who may. */
record Commenting() implements Action {
  @Override
  public void check(Situation situation) {
    situation.requireSubmitted();
  }

  @Override
  public void perform(Turn turn) {
    turn.command().requireComment();
    turn.flow().begin(turn.act());
  }
}
