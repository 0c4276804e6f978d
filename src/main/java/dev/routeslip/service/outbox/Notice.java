package dev.routeslip.service.outbox;

import dev.routeslip.text.Keyed;
import java.util.EnumSet;

/** The mails that the product sends by itself. Each is a template of the same name. */
public enum Notice implements Keyed {
  ASKED,
  DELEGATED,
  ESCALATED,
  REMINDER,
  OVERDUE,
  RETURNED,
  APPROVED,
  DENIED,
  COMPLETED,
  BLOCKED,
  DIGEST,
  INVITATION,
  PASSWORD_RESET,
  TEST;

  /** Whether it is untrue once the submission no longer waits on its reader. */
  boolean asksToAct() {
    return EnumSet.range(ASKED, RETURNED).contains(this);
  }

  boolean carriesSignInLink() {
    return this == INVITATION || this == PASSWORD_RESET;
  }
}
