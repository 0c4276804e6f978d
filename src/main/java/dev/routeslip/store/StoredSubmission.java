package dev.routeslip.store;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Head;
import org.jspecify.annotations.Nullable;

/**
 * A submission, with the signed entries and the bytes that it was rebuilt from.
 *
 * @param head where its row says that the journal ends; null if that is not under the seal
 * @param rowAgrees whether its current-state row says what its journal does
 */
public record StoredSubmission(
    Submission submission, Chain chain, Revision revision, @Nullable Head head, boolean rowAgrees) {
  public boolean endsAtItsHead() {
    return Head.of(chain).equals(head);
  }
}
