package dev.routeslip.engine.state;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.routeslip.text.LowerCaseEnum;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What libreForms recorded of a document. This installation read it there, and saw none of it
 * happen.
 *
 * @param lastStage the stage at which libreForms had it; null if its form had no stages
 * @param unplaced the names of the answers that the form cannot hold, which are kept in the first
 *     revision
 */
public record ImportedHistory(
    String documentId,
    Instant createdAt,
    @Nullable String lastStage,
    List<Step> steps,
    List<String> unplaced) {
  /** {@code DECIDE} is a decision that the form's routes do not tell apart. */
  public enum Act implements LowerCaseEnum {
    CREATE,
    EDIT,
    APPROVE,
    CONFIRM,
    DENY,
    PUSHBACK,
    DECIDE,
    DELETE,
    RESTORE
  }

  /**
   * How an RSA signature compared with its signer's public key. {@code EARLIER} fits the answers as
   * they were before a later edit.
   */
  public enum Signature implements LowerCaseEnum {
    VALID,
    EARLIER,
    INVALID,
    UNCHECKED
  }

  /** {@code stage} is where it took place, and {@code nextStage} what it led to. */
  public record Step(
      Act act,
      String by,
      Instant at,
      String stage,
      String nextStage,
      String comment,
      @Nullable Signature signature) {
    @JsonIgnore
    public boolean isDecision() {
      return !Set.of(Act.CREATE, Act.EDIT, Act.DELETE, Act.RESTORE).contains(act);
    }
  }

  /** When the document came to its last stage. */
  public Instant enteredAt() {
    return steps.stream()
        .filter(Step::isDecision)
        .map(Step::at)
        .reduce(createdAt, (earlier, later) -> later);
  }
}
