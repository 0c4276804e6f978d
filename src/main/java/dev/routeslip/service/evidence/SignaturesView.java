package dev.routeslip.service.evidence;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormOperation;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.journal.JournalChain;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.PasskeyProof;
import dev.routeslip.people.Directory;
import dev.routeslip.service.Viewer;
import dev.routeslip.service.view.AnswerDiff;
import dev.routeslip.service.view.HistoryItemView;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A submission's signatures, and whether they still verify.
 *
 * @param valid whether the whole record verifies, with or without signatures
 * @param signed whether the record verifies and at least one approval stands
 * @param otherActs the events that passed a stage without a signature: by an administrator, a
 *     deadline or a button, or in libreForms
 */
public record SignaturesView(
    boolean valid,
    boolean signed,
    List<Signature> signatures,
    List<OtherAct> otherActs,
    List<String> faults,
    @JsonIgnore Set<Integer> faultyEntries) {
  /**
   * One approval.
   *
   * @param current whether it still stands
   * @param changedSince what a reviewer, a minor edit or a migration has changed under a standing
   *     approval
   */
  public record Signature(
      int seq,
      String stage,
      String stageLabel,
      String by,
      String name,
      @JsonProperty("for") @Nullable String onBehalfOf,
      Instant at,
      @Nullable String statement,
      String authentication,
      boolean valid,
      boolean current,
      boolean takenBack,
      List<String> changedSince) {}

  public record OtherAct(int seq, String action, String description, Instant at) {
    @JsonIgnore
    public boolean isImported() {
      return action.startsWith(HistoryItemView.IMPORTED);
    }
  }

  public boolean hasImportedApprovals() {
    return otherActs.stream().anyMatch(OtherAct::isImported);
  }

  /** The key of the sentence that sums up an intact record. */
  public String verdict() {
    return hasImportedApprovals()
        ? (signed ? "verify.signedAndImported" : "verify.imported")
        : (signed ? "verify.signed" : "verify.unsigned");
  }

  public static SignaturesView of(
      Viewer viewer, Submission submission, JournalChain chain, List<IntegrityFault> faults) {
    Map<Integer, List<String>> changes = new HashMap<>();
    Function<Integer, List<String>> changesSince =
        revision ->
            changes.computeIfAbsent(
                revision,
                number ->
                    viewer
                        .revisions()
                        .answersAt(submission, number)
                        .map(signed -> AnswerDiff.describeChanges(viewer, signed, submission))
                        .orElse(List.of()));
    List<Signature> signatures =
        chain.payloads().stream()
            .filter(entry -> entry.action().equals(Decision.APPROVE.key()) && entry.by() != null)
            .map(entry -> signature(viewer, submission, entry, faults, changesSince))
            .toList();
    List<OtherAct> others =
        HistoryItemView.listOf(viewer, submission).stream()
            .filter(
                item ->
                    item.isImported()
                        ? item.isImportedApproval()
                        : Set.of("set_stage", "migrate", "auto_approve", "reject")
                                .contains(item.action())
                            || (item.seq() > 1 && FormOperation.isButton(item.action())))
            .map(item -> new OtherAct(item.seq(), item.action(), item.text(), item.at()))
            .toList();
    return new SignaturesView(
        faults.isEmpty(),
        faults.isEmpty() && signatures.stream().anyMatch(Signature::current),
        signatures,
        others,
        IntegrityFault.firstOfEachKind(faults).stream()
            .map(fault -> viewer.localizer().say(fault.explain()))
            .toList(),
        faults.stream().map(IntegrityFault::seq).collect(toSet()));
  }

  /** Narrows the view to the signature with this sequence number. */
  public SignaturesView only(long seq) {
    Signature one =
        signatures.stream()
            .filter(signature -> signature.seq() == seq)
            .findFirst()
            .orElseThrow(() -> RefusedException.notFound("signatures.noSuch", seq));
    return new SignaturesView(
        one.valid(), one.valid() && one.current(), List.of(one), List.of(), faults, faultyEntries);
  }

  private static Signature signature(
      Viewer viewer,
      Submission submission,
      JournalEntry entry,
      List<IntegrityFault> faults,
      Function<Integer, List<String>> changesSince) {
    String by = requireNonNull(entry.by());
    Directory directory = viewer.directory();
    Localizer localizer = viewer.localizer();
    String name =
        entry.onBehalfOf() == null
            ? directory.nameOf(by)
            : localizer.say(
                "history.byFor", directory.nameOf(by), directory.nameOf(entry.onBehalfOf()));
    boolean current =
        submission.workflowState().approvals().stream()
            .anyMatch(approval -> approval.seq() == entry.seq());
    boolean takenBack =
        submission.workflowState().history().stream()
            .flatMap(event -> event.changes().stream())
            .anyMatch(
                change ->
                    change instanceof Change.Unsigned unsigned
                        && unsigned.approval() == entry.seq());
    // A standing approval covers the record as it is now, so any fault invalidates it. Any other
    // approval is invalidated only by a fault at or before its entry.
    boolean valid = faults.stream().allMatch(fault -> !current && fault.seq() > entry.seq());
    return new Signature(
        entry.seq(),
        entry.stage(),
        localizer.say(submission.labelOf(entry.stage())),
        by,
        name,
        entry.onBehalfOf(),
        entry.at(),
        entry.statement(),
        Optional.ofNullable(entry.passkey())
            .flatMap(PasskeyProof::enrolled)
            .map(
                key ->
                    localizer.say(
                        "auth.signedWithPasskey", key.fingerprint().substring(0, 8), key.at()))
            .orElseGet(() -> how(viewer, entry.auth())),
        valid,
        current,
        takenBack,
        current && valid ? changesSince.apply(entry.revision()) : List.of());
  }

  private static String how(Viewer viewer, Authentication auth) {
    Message method =
        auth.issuedBy() == null
            ? Message.of("auth." + auth.method().key())
            : Message.of(
                "auth.issued." + auth.method().key(), viewer.directory().nameOf(auth.issuedBy()));
    return viewer
        .localizer()
        .say(auth.reauthenticated() ? Message.of("auth.again", method) : method);
  }
}
