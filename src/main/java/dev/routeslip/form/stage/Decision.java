package dev.routeslip.form.stage;

import dev.routeslip.text.Keyed;

/** What a reviewer can decide. */
public enum Decision implements Keyed {
  APPROVE,
  CONFIRM,
  DENY,
  PUSHBACK;

  public boolean movesForward() {
    return this == APPROVE || this == CONFIRM;
  }
}
