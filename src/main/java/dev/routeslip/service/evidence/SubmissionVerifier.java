package dev.routeslip.service.evidence;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.FormVersion;
import dev.routeslip.form.value.Value;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.journal.JournalChain;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.PasskeyProof;
import dev.routeslip.journal.VerificationKey;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.submission.AnswerRevision;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Verifies a stored submission against its journal: signatures, revisions, form versions, files and
 * rows.
 */
final class SubmissionVerifier {
  private final Repositories repositories;
  private final List<VerificationKey> keys;
  private final Map<String, Optional<String>> forms = new HashMap<>();
  private final Map<Value.Attachment, Boolean> files = new HashMap<>();

  /** A verifier hashes each form version and file only once, however many submissions it checks. */
  SubmissionVerifier(Repositories repositories) {
    this.repositories = repositories;
    this.keys = repositories.keys().publicKeys();
  }

  List<IntegrityFault> faultsOf(StoredSubmission stored) {
    JournalChain chain = stored.chain();
    List<JournalEntry> entries = chain.payloads();
    Map<Integer, JournalEntry> firstToName =
        entries.stream()
            .collect(toMap(JournalEntry::revision, entry -> entry, (first, later) -> first));
    Map<Integer, String> hashes = new HashMap<>();
    List<Integer> lackingFiles = new ArrayList<>();
    repositories
        .submissions()
        .eachRevision(
            chain.submission(),
            (number, revision) -> {
              hashes.put(number, revision.sha256());
              JournalEntry entry = firstToName.get(number);
              if (entry != null && !hasFiles(entry, revision)) {
                lackingFiles.add(entry.seq());
              }
            });
    List<IntegrityFault> faults =
        new ArrayList<>(
            chain.verify(
                keys,
                entry -> entry.dataSha256().equals(hashes.get(entry.revision())),
                entry ->
                    forms
                        .computeIfAbsent(
                            entry.form() + " " + entry.formVersion(),
                            key ->
                                repositories
                                    .forms()
                                    .storedDefinition(entry.form(), entry.formVersion())
                                    .map(Sha256::of))
                        .equals(Optional.of(entry.formSha256()))));
    if (faults.isEmpty()) {
      FormVersion present = stored.submission().version();
      faults.addAll(
          PasskeyProof.faultsIn(
              entries,
              keys,
              entry ->
                  entry.formVersion() == present.number()
                      ? Optional.of(present.form().definition())
                      : repositories.forms().storedDefinition(entry.form(), entry.formVersion())));
    }
    Set<Integer> faulty = faults.stream().map(IntegrityFault::seq).collect(toSet());
    lackingFiles.stream()
        .filter(seq -> !faulty.contains(seq))
        .forEach(seq -> faults.add(new IntegrityFault(IntegrityFault.Kind.ATTACHMENT, seq)));
    if (!stored.endsAtItsHead()) {
      faults.add(new IntegrityFault(IntegrityFault.Kind.HEAD, chain.entries().size()));
    } else if (!stored.rowAgrees() || !repositories.submissions().seatsAgree(stored.submission())) {
      faults.add(new IntegrityFault(IntegrityFault.Kind.STATE, chain.entries().size()));
    }
    return faults;
  }

  private boolean hasFiles(JournalEntry entry, AnswerRevision revision) {
    return repositories.forms().numbered(entry.form(), entry.formVersion()).stream()
        .flatMap(version -> version.form().fields().restore(revision.data()).attachments().stream())
        .allMatch(file -> files.computeIfAbsent(file, repositories.files()::isStoredIntact));
  }
}
