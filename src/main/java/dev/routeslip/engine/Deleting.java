package dev.routeslip.engine;

import dev.routeslip.engine.state.Change;
import dev.routeslip.text.Refusal;

/** Takes a submission out of every list and queue, or puts it back. Nothing is erased. */
record Deleting(boolean deleting) implements Action {
  @Override
  public void check(Situation situation) {
    if (!(deleting ? situation.rights().mayDelete() : situation.rights().mayRestore())) {
      throw Refusal.forbidden("action.notOffered");
    } else if (situation.submission().course().isDeleted() == deleting) {
      throw Refusal.conflict("action.notDeleted");
    }
  }

  @Override
  public boolean appliesToDeleted() {
    return !deleting;
  }

  @Override
  public void perform(Turn turn) {
    Flow flow = turn.flow();
    flow.begin(turn.act());
    flow.make(new Change.Deleted(deleting));
    flow.settle();
    flow.forgiveLapsedTimeout();
  }
}
