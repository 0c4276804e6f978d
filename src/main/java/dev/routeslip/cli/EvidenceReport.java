package dev.routeslip.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.engine.state.Approval;
import dev.routeslip.journal.Evidence;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.PasskeyProof;
import dev.routeslip.pdf.PdfLoader;
import dev.routeslip.pdf.SealCheck;
import dev.routeslip.store.submission.AnswerRevision;
import dev.routeslip.store.submission.JournalEntryMapper;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.TextDecoder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Verifies an evidence file or a sealed PDF, and prints its contents and the result. */
record EvidenceReport(Path file, TrustedKeys trusted, PrintWriter out) {
  /** Returns whether the file is intact and none of its keys is untrusted. */
  boolean print() {
    byte[] content = read();
    boolean isPdf = PdfLoader.isPdf(content) && content[0] == '%';
    return isPdf
        ? printSeal(SealCheck.of(content))
        : print(parse(TextDecoder.decode(content).text()));
  }

  private boolean printSeal(SealCheck seal) {
    if (seal.endorsedBy() == null) {
      out.println(
          "FAILED: "
              + file
              + switch (seal.result()) {
                case NO_SEAL -> " has no seal";
                case ADDED_TO -> " has been added to since it was sealed";
                case FOREIGN -> " is signed, but not sealed by a Routeslip installation";
                case ALTERED, INTACT -> " has been changed since it was sealed, or is damaged";
              });
      return false;
    }
    line("The seal holds for the whole file: " + seal.sealedBy());
    Evidence evidence = seal.evidence() == null ? null : parse(seal.evidence());
    if (!trusted.report(List.of(seal.endorsedBy()), out)
        || (evidence != null && !evidence.signers().contains(seal.endorsedBy()))) {
      out.println(
          "FAILED: "
              + file
              + " is sealed under a key that you do not trust, or that did not sign its evidence");
      return false;
    } else if (evidence == null) {
      out.println(
          "OK: the seal holds"
              + (trusted.fingerprints().isEmpty() ? " under its own key" : " under a trusted key")
              + ". No evidence is embedded, so the approvals are not checked.");
    }
    return evidence == null || print(evidence);
  }

  private boolean print(Evidence evidence) {
    List<IntegrityFault> faults = evidence.faults();
    if (faults.isEmpty()) {
      describe(evidence);
    }
    boolean keysTrusted = trusted.report(evidence.signers(), out);
    IntegrityFault.firstOfEachKind(faults)
        .forEach(fault -> out.println(Localizer.ENGLISH.say(fault.explain())));
    if (!faults.isEmpty() || !keysTrusted) {
      out.println(
          "FAILED: "
              + file
              + (faults.isEmpty()
                  ? " is signed by a key that you do not trust"
                  : " does not verify"));
      return false;
    }
    out.println(
        trusted.fingerprints().isEmpty()
            ? "OK: the file holds together under its own key. That alone does not say who made it: compare the fingerprint with the installation's, or give --trusted-key."
            : "OK: every entry is signed by a trusted key");
    return true;
  }

  private void describe(Evidence evidence) {
    List<JournalEntry> entries = evidence.chain().payloads();
    JournalEntry last = entries.get(entries.size() - 1);
    Set<Integer> standing =
        JournalEntryMapper.replay(entries).approvals().stream().map(Approval::seq).collect(toSet());
    line(
        "Submission "
            + last.submission()
            + " of "
            + last.form()
            + ", version "
            + last.formVersion()
            + ", by "
            + last.submitter()
            + ": "
            + last.nextStatus());
    for (JournalEntry entry : entries) {
      line(
          "  "
              + entry.seq()
              + ". "
              + entry.at()
              + " "
              + entry.action()
              + " by "
              + requireNonNullElse(entry.by(), "the system")
              + (entry.onBehalfOf() == null ? "" : " for " + entry.onBehalfOf())
              + (entry.auth().issuedBy() == null
                  ? ""
                  : ", with a "
                      + entry.auth().method().key()
                      + " issued by "
                      + entry.auth().issuedBy())
              + " at "
              + entry.stage()
              + ", on revision "
              + entry.revision()
              + (!entry.action().equals("approve")
                  ? ""
                  : standing.contains(entry.seq()) ? " (stands)" : " (no longer counts)"));
      Optional.ofNullable(entry.passkey())
          .flatMap(PasskeyProof::enrolled)
          .ifPresent(
              key ->
                  line(
                      "     signed with the passkey "
                          + key.fingerprint()
                          + ", which was added at "
                          + key.origin()
                          + " on "
                          + key.at()
                          + " after a sign-in by "
                          + key.auth().method().key()
                          + (key.auth().issuedBy() == null
                              ? ""
                              : " issued by " + key.auth().issuedBy())));
    }
    JournalEntryMapper.replay(entries)
        .imported()
        .ifPresent(
            history -> {
              line(
                  "Entry 1 imported libreForms' document "
                      + history.documentId()
                      + ". The installation read these steps there, and did not see them happen:");
              history
                  .steps()
                  .forEach(
                      step ->
                          line(
                              "  - "
                                  + step.at()
                                  + " "
                                  + step.act().key()
                                  + " by "
                                  + step.by()
                                  + (step.isDecision() ? " at " + step.stage() : "")
                                  + (step.signature() == null
                                      ? ""
                                      : ", RSA signature: " + step.signature().key())));
            });
    line(
        "Answers of revision "
            + last.revision()
            + ": "
            + new AnswerRevision(evidence.revision(last.revision()).orElseThrow()).data());
  }

  /**
   * Replaces control characters, so that text from the evidence file cannot inject terminal escape
   * sequences.
   */
  private void line(String text) {
    out.println(text.replaceAll("\\p{Cc}", " "));
  }

  private byte[] read() {
    try {
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      throw new CommandFailedException("There is no file " + file);
    } catch (IOException e) {
      throw new CommandFailedException("Cannot read " + file, e);
    }
  }

  private Evidence parse(String text) {
    try {
      return Optional.ofNullable(Json.read(text, Evidence.class)).orElseThrow(this::notEvidence);
    } catch (UncheckedIOException e) {
      throw notEvidence();
    }
  }

  private CommandFailedException notEvidence() {
    return new CommandFailedException(
        file
            + " is not an evidence file: that is JSON with keys, entries, head, revisions and definition");
  }
}
