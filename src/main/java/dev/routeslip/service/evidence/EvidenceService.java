package dev.routeslip.service.evidence;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.rules.RuleDifferences;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.JournalHead;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.journal.VerificationKey;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.view.ImportedAnswers;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Verifies submissions against their journals, and exports evidence so that others can verify them.
 */
public record EvidenceService(Transactions transactions) {
  private static final int BATCH = 200;

  /** Receives the results of {@link #verifyAll} as it runs. */
  public interface Findings {
    void faulty(long submission, List<IntegrityFault> faults);

    /** The record is intact, but today's rules would have given another result. */
    void noted(long submission, String form, Status status, List<Message> notes);

    void erased(Tombstone tombstone);

    void progress(long checked, long total);
  }

  public SignaturesView signatures(Caller caller, long id) {
    return transactions.read(caller, tx -> signatures(tx, tx.submissions().readable(id)));
  }

  public VerificationView verification(Caller caller, long id) {
    return transactions.read(caller, tx -> verification(tx, tx.submissions().readable(id)));
  }

  /** Makes every check now, so that a refusal comes before the download starts. */
  public EvidenceDownload evidence(Caller caller, long id) {
    return transactions.read(caller, tx -> evidence(tx, tx.submissions().readable(id)));
  }

  public EvidenceDownload evidence(Transaction tx, StoredSubmission stored) {
    long id = stored.submission().id();
    JournalHead head = stored.head();
    if (stored.submission().status() == Status.DRAFT) {
      throw RefusedException.forbidden("action.stillDraft");
    } else if (!seesEveryField(tx, stored)) {
      throw RefusedException.forbidden("evidence.restricted");
    } else if (head == null) {
      // Signing this head would vouch for a journal that may have been cut short.
      throw RefusedException.conflict("submission.damaged");
    }
    Repositories repositories = tx.repositories();
    return new EvidenceDownload(
        transactions,
        id,
        jwks(repositories.keys()),
        stored.chain().entries(),
        repositories.keys().current().sign(head),
        repositories.submissions().revisionNumbers(id),
        stored.submission().form().name(),
        versionsOf(tx, stored).stream().map(FormVersion::number).toList());
  }

  /** The public keys as JWKs, newest first. Reading them needs no permission. */
  public List<JsonNode> publicKeys() {
    return jwks(transactions.database().keys());
  }

  /** Returns the new key's fingerprint. */
  public String rotateKey(Caller caller) {
    return transactions.write(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          String fingerprint = tx.repositories().rotateKey().kid();
          tx.audit(AuditLogRepository.Action.KEY_ROTATED, "", fingerprint);
          return fingerprint;
        });
  }

  /**
   * Verifies every id. Ids are consecutive, so a gap without a tombstone is reported as a removal.
   */
  public void verifyAll(Findings findings) {
    long total =
        transactions.database().read(repositories -> repositories.submissions().highestId());
    for (long first = 1; first <= total; first += BATCH) {
      List<Long> ids =
          LongStream.rangeClosed(first, Math.min(total, first + BATCH - 1)).boxed().toList();
      transactions
          .read(Caller.SYSTEM, tx -> verifyBatch(tx, ids))
          .values()
          .forEach(report -> report.accept(findings));
      findings.progress(first + ids.size() - 1, total);
    }
  }

  public static SignaturesView signatures(Transaction tx, StoredSubmission stored) {
    return SignaturesView.of(
        tx.viewer(),
        stored.submission(),
        stored.chain(),
        new SubmissionVerifier(tx.repositories()).faultsOf(stored));
  }

  /** Returns the report for each id without sending it, since the transaction may be retried. */
  private static Map<Long, Consumer<Findings>> verifyBatch(Transaction tx, List<Long> ids) {
    SubmissionVerifier verifier = new SubmissionVerifier(tx.repositories());
    Map<Long, Consumer<Findings>> reports = new TreeMap<>();
    Map<Long, Optional<Tombstone>> tombstones = tx.repositories().tombstones().among(ids);
    ids.forEach(
        id ->
            reports.put(
                id,
                findings ->
                    tombstones
                        .getOrDefault(id, Optional.empty())
                        .ifPresentOrElse(
                            findings::erased,
                            () ->
                                findings.faulty(
                                    id,
                                    List.of(
                                        new IntegrityFault(
                                            tombstones.containsKey(id)
                                                ? IntegrityFault.Kind.TOMBSTONE
                                                : IntegrityFault.Kind.REMOVED,
                                            0))))));
    tx.repositories()
        .submissions()
        .each(
            ids,
            stored -> {
              long id = stored.submission().id();
              String form = stored.submission().form().name();
              Status status = stored.submission().status();
              List<IntegrityFault> faults =
                  tombstones.containsKey(id)
                      ? List.of(new IntegrityFault(IntegrityFault.Kind.NOT_ERASED, 0))
                      : verifier.faultsOf(stored);
              List<Message> notes =
                  faults.isEmpty()
                      ? RuleDifferences.of(stored.submission(), tx.viewer().engineContext())
                      : List.of();
              reports.remove(id);
              if (!faults.isEmpty()) {
                reports.put(id, findings -> findings.faulty(id, faults));
              } else if (!notes.isEmpty()) {
                reports.put(id, findings -> findings.noted(id, form, status, notes));
              }
              return true;
            });
    return reports;
  }

  public static VerificationView verification(Transaction tx, StoredSubmission stored) {
    return VerificationView.of(
        tx.viewer(), stored, signatures(tx, stored), seesEveryField(tx, stored));
  }

  private static boolean seesEveryField(Transaction tx, StoredSubmission stored) {
    return versionsOf(tx, stored).stream()
            .allMatch(tx.viewer().rights(stored.submission())::maySeeAllOf)
        && new ImportedAnswers(tx.viewer(), stored.submission()).maySeeAll();
  }

  /** The form versions that the submission has been under, with the current version last. */
  private static List<FormVersion> versionsOf(Transaction tx, StoredSubmission stored) {
    FormVersion present = stored.submission().version();
    return Stream.concat(
            stored.chain().payloads().stream()
                .map(JournalEntry::formVersion)
                .distinct()
                .filter(number -> number != present.number())
                .flatMap(
                    number ->
                        tx.repositories().forms().numbered(present.form().name(), number).stream()),
            Stream.of(present))
        .toList();
  }

  private static List<JsonNode> jwks(Keyring keys) {
    return keys.publicKeys().stream().<JsonNode>map(VerificationKey::toJwk).toList();
  }
}
