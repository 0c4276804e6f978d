package dev.routeslip.journal;

import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.Message;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * One way in which a record differs from what was signed.
 *
 * @param seq the entry concerned
 */
public record IntegrityFault(Kind kind, int seq) {
  public enum Kind implements LowerCaseEnum {
    SIGNATURE,
    ORDER,
    DATA,
    FORM,
    HEAD,
    STATE,
    ATTACHMENT,
    PASSKEY,
    REMOVED,
    TOMBSTONE,
    NOT_ERASED
  }

  /**
   * Keeps the first fault of each kind, because one alteration often makes every later entry fail
   * too.
   */
  public static List<IntegrityFault> firstOfEachKind(List<IntegrityFault> faults) {
    Set<Kind> seenKinds = EnumSet.noneOf(Kind.class);
    return faults.stream().filter(fault -> seenKinds.add(fault.kind())).toList();
  }

  public Message explain() {
    return Message.of("fault." + kind.key(), seq);
  }
}
