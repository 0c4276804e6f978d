package dev.routeslip.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Base64Url;
import dev.routeslip.journal.Entry;
import dev.routeslip.journal.Evidence;
import dev.routeslip.journal.Fault;
import dev.routeslip.journal.Head;
import dev.routeslip.journal.Jws;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.PublicKey;
import dev.routeslip.service.view.Dossier;
import dev.routeslip.service.view.Signatures;
import dev.routeslip.store.AuditLog;
import dev.routeslip.store.Store;
import dev.routeslip.store.StoredSubmission;
import dev.routeslip.text.Refusal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Checking the record, and handing it over so that others can. */
public record Proofs(Desk desk) {
  private static final int BATCH = 200;

  /** Told of a whole database's check as it goes. */
  public interface Findings {
    void faulty(long submission, List<Fault> faults);

    void progress(long checked, long total);
  }

  public Signatures signatures(Caller caller, long id) {
    return desk.read(caller, work -> signatures(work, work.readable(id)));
  }

  public Dossier dossier(Caller caller, long id) {
    return desk.read(caller, work -> dossier(work, work.readable(id)));
  }

  /** The same, for a PDF, which a form may have a rule of its own for. */
  public Dossier printable(Caller caller, long id) {
    return desk.read(
        caller,
        work -> {
          StoredSubmission stored = work.readable(id);
          if (!work.rights(stored.submission()).mayPrint()) {
            throw Refusal.forbidden("action.notOffered");
          }
          return dossier(work, stored);
        });
  }

  public Evidence evidence(Caller caller, long id) {
    return desk.read(
        caller,
        work -> {
          StoredSubmission stored = work.readable(id);
          Head head = stored.head();
          if (stored.submission().status() == Status.DRAFT) {
            throw Refusal.forbidden("action.stillDraft");
          } else if (!seesEveryField(work, stored)) {
            throw Refusal.forbidden("evidence.restricted");
          } else if (head == null) {
            // Signing this head would vouch for a journal that may have been cut short.
            throw Refusal.conflict("submission.damaged");
          }
          Store store = work.store();
          List<String> definitions =
              versionsOf(work, stored).stream()
                  .map(
                      version ->
                          store
                              .forms()
                              .storedDefinition(version.form().name(), version.number())
                              .orElse(""))
                  .toList();
          return new Evidence(
              jwks(store.keys()),
              stored.chain().entries().stream().map(Jws::compact).toList(),
              store.keys().current().sign(head),
              store.submissions().revisions(id).values().stream()
                  .map(revision -> Base64Url.encode(revision.body()))
                  .toList(),
              definitions.get(definitions.size() - 1),
              definitions.subList(0, definitions.size() - 1));
        });
  }

  /** Newest first. They are no secret. */
  public List<JsonNode> publicKeys() {
    return jwks(desk.database().keys());
  }

  /** Returns the new key's fingerprint. */
  public String rotateKey(Caller caller) {
    return desk.write(
        caller,
        work -> {
          work.requireAdministrator();
          String fingerprint = work.store().rotateKey().kid();
          work.audit(AuditLog.Action.KEY_ROTATED, "", fingerprint);
          return fingerprint;
        });
  }

  /** Ids are given out in order and no submission is ever erased, so a gap is a removal. */
  public void verifyAll(Findings findings) {
    long total = desk.database().read(store -> store.submissions().highestId());
    for (long first = 1; first <= total; first += BATCH) {
      List<Long> ids =
          LongStream.rangeClosed(first, Math.min(total, first + BATCH - 1)).boxed().toList();
      desk.database().read(store -> faultsOf(store, ids)).forEach(findings::faulty);
      findings.progress(first + ids.size() - 1, total);
    }
  }

  static Signatures signatures(Work work, StoredSubmission stored) {
    return Signatures.of(
        work, stored.submission(), stored.chain(), new Inspection(work.store()).faultsOf(stored));
  }

  private static Map<Long, List<Fault>> faultsOf(Store store, List<Long> ids) {
    Inspection inspection = new Inspection(store);
    Map<Long, List<Fault>> faults = new TreeMap<>();
    ids.forEach(id -> faults.put(id, List.of(new Fault(Fault.Kind.REMOVED, 0))));
    store
        .submissions()
        .each(
            ids,
            stored -> faults.put(stored.submission().id(), inspection.faultsOf(stored)) != null);
    faults.values().removeIf(List::isEmpty);
    return faults;
  }

  private static Dossier dossier(Work work, StoredSubmission stored) {
    return Dossier.of(work, stored, signatures(work, stored), seesEveryField(work, stored));
  }

  private static boolean seesEveryField(Work work, StoredSubmission stored) {
    return versionsOf(work, stored).stream()
        .allMatch(
            version ->
                version.form().fields().audiences().stream().allMatch(work.person()::isInAudience));
  }

  /** Those that it has been under, the present one last. */
  private static List<FormVersion> versionsOf(Work work, StoredSubmission stored) {
    FormVersion present = stored.submission().version();
    return Stream.concat(
            stored.chain().payloads().stream()
                .map(Entry::formVersion)
                .distinct()
                .filter(number -> number != present.number())
                .flatMap(
                    number ->
                        work.store().forms().numbered(present.form().name(), number).stream()),
            Stream.of(present))
        .toList();
  }

  private static List<JsonNode> jwks(Keyring keys) {
    return keys.publicKeys().stream().<JsonNode>map(PublicKey::toJwk).toList();
  }
}
