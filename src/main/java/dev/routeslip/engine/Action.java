package dev.routeslip.engine;

import java.util.Set;

/** Something that a person can do to a submission. */
interface Action {
  /** Throws a {@link Refusal} unless this person may do it now. Pages offer what passes. */
  void check(Situation situation);

  void perform(Turn turn);

  /** The command's optional keys that it takes. */
  default Set<String> keys() {
    return Set.of();
  }

  default boolean appliesToDeleted() {
    return false;
  }
}
