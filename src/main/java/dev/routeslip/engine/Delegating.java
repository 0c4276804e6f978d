package dev.routeslip.engine;

import dev.routeslip.engine.rules.Claim;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Holder;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.text.Refusal;
import java.util.List;
import java.util.Set;

/** Hands one's seat to another person. */
record Delegating() implements Action {
  @Override
  public void check(Situation situation) {
    movable(situation);
  }

  @Override
  public Set<String> keys() {
    return Set.of("for", "track", "to");
  }

  @Override
  public void perform(Turn turn) {
    Seat seat = turn.claim(movable(turn.situation())).seat();
    move(turn, seat, turn.recipient(turn.situation().seating().trackOf(seat)), false);
  }

  static void move(Turn turn, Seat seat, Holder to, boolean escalated) {
    turn.flow().begin(turn.act().at(seat).leadingTo(to.name()));
    turn.flow().make(new Change.SeatMoved(seat.number(), to, escalated));
    turn.flow().settle();
  }

  private static List<Claim> movable(Situation situation) {
    List<Claim> movable =
        situation.requireHeldSeats().stream()
            .filter(claim -> situation.seating().isMovable(claim.seat()))
            .toList();
    if (movable.isEmpty()) {
      throw Refusal.forbidden("seat.ownSignature");
    }
    return movable;
  }
}
