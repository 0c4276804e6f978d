package dev.routeslip.service;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.value.Value;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Entry;
import dev.routeslip.journal.Fault;
import dev.routeslip.journal.PublicKey;
import dev.routeslip.store.Revision;
import dev.routeslip.store.Store;
import dev.routeslip.store.StoredSubmission;
import dev.routeslip.text.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Checks a stored submission against its journal, afresh. */
final class Inspection {
  private final Store store;
  private final List<PublicKey> keys;
  private final Map<String, Optional<String>> forms = new HashMap<>();
  private final Map<Value.Attachment, Boolean> files = new HashMap<>();

  /** Forms and files are read once for all the submissions that one inspection looks at. */
  Inspection(Store store) {
    this.store = store;
    this.keys = store.keys().publicKeys();
  }

  List<Fault> faultsOf(StoredSubmission stored) {
    Chain chain = stored.chain();
    Map<Integer, Revision> revisions = store.submissions().revisions(chain.submission());
    List<Fault> faults =
        new ArrayList<>(
            chain.verify(
                keys,
                entry ->
                    Optional.ofNullable(revisions.get(entry.revision()))
                        .map(Revision::sha256)
                        .equals(Optional.of(entry.dataSha256())),
                entry ->
                    forms
                        .computeIfAbsent(
                            entry.form() + " " + entry.formVersion(),
                            key ->
                                store
                                    .forms()
                                    .storedDefinition(entry.form(), entry.formVersion())
                                    .map(Sha256::of))
                        .equals(Optional.of(entry.formSha256()))));
    Set<Integer> faulty = faults.stream().map(Fault::seq).collect(toSet());
    Set<Integer> looked = new HashSet<>();
    for (Entry entry : chain.payloads()) {
      Revision revision = revisions.get(entry.revision());
      if (revision != null
          && !faulty.contains(entry.seq())
          && looked.add(entry.revision())
          && !hasFiles(entry, revision)) {
        faults.add(new Fault(Fault.Kind.ATTACHMENT, entry.seq()));
      }
    }
    if (!stored.endsAtItsHead()) {
      faults.add(new Fault(Fault.Kind.HEAD, chain.entries().size()));
    } else if (!stored.rowAgrees() || !store.submissions().seatsAgree(stored.submission())) {
      faults.add(new Fault(Fault.Kind.STATE, chain.entries().size()));
    }
    return faults;
  }

  private boolean hasFiles(Entry entry, Revision revision) {
    return store.forms().numbered(entry.form(), entry.formVersion()).stream()
        .flatMap(version -> version.form().fields().restore(revision.data()).attachments().stream())
        .allMatch(file -> files.computeIfAbsent(file, store.files()::holds));
  }
}
