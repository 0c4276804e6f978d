package dev.routeslip.engine;

import dev.routeslip.engine.rules.Claim;
import dev.routeslip.engine.state.Change;
import dev.routeslip.form.stage.StageAction;
import dev.routeslip.text.Refusal;
import java.util.List;
import java.util.Set;

/** Takes a submission in hand. On a group's seat, that claims it for one person. */
record CheckingIn() implements Action {
  @Override
  public void check(Situation situation) {
    waiting(situation);
  }

  @Override
  public Set<String> keys() {
    return Set.of("for", "track");
  }

  @Override
  public void perform(Turn turn) {
    Claim claim = turn.claim(waiting(turn.situation()));
    turn.flow()
        .begin(
            claim.isOwn() ? turn.act().inTrack(claim.seat().track()) : turn.act().at(claim.seat()));
    turn.flow().make(new Change.CheckedIn(claim.seat().number(), turn.actor()));
    turn.flow().settle();
  }

  private static List<Claim> waiting(Situation situation) {
    boolean demanded = situation.submission().stage().action() == StageAction.CHECK_IN_VERIFY;
    List<Claim> waiting =
        situation.requireClaims().stream()
            .filter(
                claim ->
                    !claim.seat().custody().checkedIn()
                        && (demanded || claim.capacity() == Claim.Capacity.MEMBER))
            .toList();
    if (waiting.isEmpty()) {
      throw Refusal.conflict("action.checkedIn");
    }
    return waiting;
  }
}
