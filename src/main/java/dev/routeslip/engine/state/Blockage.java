package dev.routeslip.engine.state;

import dev.routeslip.people.Directory;
import dev.routeslip.text.Keyed;
import dev.routeslip.text.Label;
import dev.routeslip.text.Message;

/** Why a submission cannot go on. */
public record Blockage(Cause cause, String subject) {
  public enum Cause implements Keyed {
    HOLDER_GONE,
    GROUP_TOO_SMALL,
    NO_RELATION,
    NOBODY,
    SUBMITTER_GONE,
    SKIP_LOOP,
    EXPRESSION,
    DAMAGED
  }

  public Message explain(Label stage, Directory directory) {
    boolean aboutPerson = cause == Cause.HOLDER_GONE || cause == Cause.SUBMITTER_GONE;
    return Message.of(
        "blocked." + cause.key(), stage, aboutPerson ? directory.nameOf(subject) : subject);
  }
}
