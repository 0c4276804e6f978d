package dev.routeslip.journal;

import dev.routeslip.text.Keyed;
import dev.routeslip.text.Message;

/**
 * One way in which a record differs from what was signed.
 *
 * @param seq the entry concerned
 */
public record Fault(Kind kind, int seq) {
  public enum Kind implements Keyed {
    SIGNATURE,
    ORDER,
    DATA,
    FORM,
    HEAD,
    STATE,
    ATTACHMENT
  }

  public Message explain() {
    return Message.of("fault." + kind.key(), seq);
  }
}
