package dev.routeslip.engine.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.stage.Track;
import org.jspecify.annotations.Nullable;

/**
 * Who did what, as the history tells it.
 *
 * @param by null for the system
 * @param onBehalfOf the holder, where someone else decided or moved their seat
 * @param to a person, a group or a stage, by the action
 */
public record Act(
    String action,
    @Nullable String by,
    @Nullable String onBehalfOf,
    @Nullable String to,
    @Nullable String track,
    Said said) {
  /**
   * {@code statement} is what was agreed to by signing. {@code stages} are those added, as they
   * were sent.
   */
  public record Said(
      @Nullable String comment, @Nullable String statement, @Nullable JsonNode stages) {
    public static final Said NOTHING = new Said(null, null, null);
  }

  public static Act bySystem(String action) {
    return new Act(action, null, null, null, null, Said.NOTHING);
  }

  public Act at(Seat seat) {
    boolean own = !seat.holder().group() && seat.holder().name().equals(by);
    return new Act(action, by, own ? null : seat.holder().name(), to, null, said)
        .inTrack(seat.track());
  }

  public Act inTrack(String name) {
    return new Act(action, by, onBehalfOf, to, name.equals(Track.MAIN) ? null : name, said);
  }

  public Act leadingTo(@Nullable String target) {
    return new Act(action, by, onBehalfOf, target, track, said);
  }

  public Act under(String statement) {
    return new Act(
        action, by, onBehalfOf, to, track, new Said(said.comment(), statement, said.stages()));
  }
}
