package dev.routeslip.service;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.journal.Fault;
import dev.routeslip.store.Revision;
import dev.routeslip.store.Store;
import dev.routeslip.store.StoredSubmission;
import dev.routeslip.text.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks a stored submission against its journal, afresh. */
record Inspection(Work work, StoredSubmission stored) {
  /** A new entry vouches for what is there now, so none is signed over an alteration. */
  boolean allowsSigning() {
    Submission submission = stored.submission();
    int last = stored.chain().entries().size();
    String data = stored.revision().sha256();
    return stored.rowAgrees()
        && stored
            .chain()
            .verify(
                work.keys().publicKeys(),
                entry -> entry.seq() < last || entry.dataSha256().equals(data),
                entry ->
                    entry.seq() < last || entry.formSha256().equals(submission.version().sha256()))
            .isEmpty();
  }

  /** Everything but the content of attached files, which takes long to read. */
  List<Fault> faults() {
    Store store = work.store();
    Map<Integer, Revision> revisions = store.submissions().revisions(stored.submission().id());
    Map<Integer, Optional<String>> forms = new HashMap<>();
    List<Fault> faults =
        new ArrayList<>(
            stored
                .chain()
                .verify(
                    work.keys().publicKeys(),
                    entry ->
                        Optional.ofNullable(revisions.get(entry.revision()))
                            .map(Revision::sha256)
                            .equals(Optional.of(entry.dataSha256())),
                    entry ->
                        forms
                            .computeIfAbsent(
                                entry.formVersion(),
                                number ->
                                    store
                                        .forms()
                                        .storedDefinition(entry.form(), number)
                                        .map(Sha256::of))
                            .equals(Optional.of(entry.formSha256()))));
    if (!stored.rowAgrees() || !store.submissions().seatsAgree(stored.submission())) {
      faults.add(new Fault(Fault.Kind.STATE, stored.chain().entries().size()));
    }
    return faults;
  }
}
