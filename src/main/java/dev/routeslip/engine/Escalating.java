package dev.routeslip.engine;

import dev.routeslip.engine.state.Seat;
import dev.routeslip.text.Refusal;
import java.util.Set;

/** Hands one's seat to the next level up. */
record Escalating() implements Action {
  @Override
  public void check(Situation situation) {
    if (situation.requireHeldSeats().stream()
        .allMatch(claim -> situation.seating().escalationOf(claim.seat()).isEmpty())) {
      throw nobodyAbove();
    }
  }

  @Override
  public Set<String> keys() {
    return Set.of("for", "track");
  }

  @Override
  public void perform(Turn turn) {
    Seat seat = turn.claim(turn.situation().requireHeldSeats()).seat();
    Delegating.move(
        turn,
        seat,
        turn.situation().seating().escalationOf(seat).orElseThrow(Escalating::nobodyAbove),
        true);
  }

  private static Refusal nobodyAbove() {
    return Refusal.forbidden("seat.nobodyAbove");
  }
}
