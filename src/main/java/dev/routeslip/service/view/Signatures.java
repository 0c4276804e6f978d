package dev.routeslip.service.view;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.journal.Chain;
import dev.routeslip.journal.Entry;
import dev.routeslip.journal.Fault;
import dev.routeslip.people.Directory;
import dev.routeslip.service.Work;
import dev.routeslip.text.Words;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who vouched for a submission, and whether the record still bears them out.
 *
 * @param valid whether the whole record verifies, signatures or none
 * @param otherActs what passed a stage without anyone's signature: an administrator, or a deadline
 */
public record Signatures(
    boolean valid, List<Signature> signatures, List<OtherAct> otherActs, List<String> faults) {
  /** {@code current} says whether the approval still stands. */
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
      boolean current) {}

  public record OtherAct(int seq, String action, String description, Instant at) {}

  public static Signatures of(Work work, Submission submission, Chain chain, List<Fault> faults) {
    Set<Integer> standing =
        submission.course().approvals().stream().map(Approval::seq).collect(toSet());
    List<Signature> signatures =
        chain.payloads().stream()
            .filter(entry -> entry.action().equals(Decision.APPROVE.key()) && entry.by() != null)
            .map(
                entry ->
                    signature(
                        work,
                        submission,
                        entry,
                        isBorneOut(entry, faults),
                        standing.contains(entry.seq())))
            .toList();
    List<OtherAct> others =
        HistoryItem.listOf(work, submission).stream()
            .filter(item -> Set.of("set_stage", "migrate", "auto_approve").contains(item.action()))
            .map(item -> new OtherAct(item.seq(), item.action(), item.text(), item.at()))
            .toList();
    return new Signatures(
        faults.isEmpty(),
        signatures,
        others,
        faults.stream().map(fault -> work.words().say(fault.explain())).toList());
  }

  /**
   * A fault before it breaks the chain that it rests on, and one in the state may hide its undoing.
   */
  private static boolean isBorneOut(Entry entry, List<Fault> faults) {
    return faults.stream()
        .allMatch(fault -> fault.seq() > entry.seq() && fault.kind() != Fault.Kind.STATE);
  }

  private static Signature signature(
      Work work, Submission submission, Entry entry, boolean valid, boolean current) {
    String by = requireNonNull(entry.by());
    Directory directory = work.directory();
    Words words = work.words();
    String name =
        entry.onBehalfOf() == null
            ? directory.nameOf(by)
            : words.say(
                "history.byFor", directory.nameOf(by), directory.nameOf(entry.onBehalfOf()));
    String issuer = entry.auth().issuedBy();
    String how =
        issuer == null
            ? words.say("auth." + entry.auth().method().key())
            : words.say("auth.issued." + entry.auth().method().key(), directory.nameOf(issuer));
    return new Signature(
        entry.seq(),
        entry.stage(),
        words.say(submission.labelOf(entry.stage())),
        by,
        name,
        entry.onBehalfOf(),
        entry.at(),
        entry.statement(),
        how,
        valid,
        current);
  }
}
