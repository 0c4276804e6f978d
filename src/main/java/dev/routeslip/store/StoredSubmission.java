package dev.routeslip.store;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.journal.Chain;

/**
 * A submission, with the signed entries and the bytes that it was rebuilt from.
 *
 * @param rowAgrees whether its current-state row says what its journal does
 */
public record StoredSubmission(
    Submission submission, Chain chain, Revision revision, boolean rowAgrees) {}
