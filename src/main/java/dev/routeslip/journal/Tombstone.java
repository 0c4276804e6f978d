package dev.routeslip.journal;

import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.Message;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The signed record of an erasure, which is all that is left of the submission.
 *
 * @param erased the submission's id
 * @param by null for the system
 * @param comment the administrator's reason, or the period that had passed
 * @param altered whether the submission had been changed outside the product
 */
public record Tombstone(
    long erased,
    String form,
    Instant at,
    @Nullable String by,
    Cause cause,
    String comment,
    boolean altered,
    Readers readers) {
  public enum Cause implements LowerCaseEnum {
    REQUEST,
    RETENTION,
    DRAFT_EXPIRY
  }

  /**
   * What tells who could read the submission. {@code marks} are HMACs of people and groups, so that
   * the tombstone names none of them.
   */
  public record Readers(
      int formVersion, String stage, boolean draft, boolean deleted, Set<String> marks) {}

  public Message explain(String erasersName) {
    return Message.of(
        "erasure.gone." + cause.key(),
        "#" + erased,
        at,
        erasersName,
        cause == Cause.RETENTION
            ? RetentionPeriod.parse(comment).<Object>map(RetentionPeriod::inWords).orElse(comment)
            : comment);
  }
}
