package dev.routeslip.cli;

import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.journal.VerificationKey;
import dev.routeslip.service.audit.AuditLogVerifier;
import dev.routeslip.service.evidence.EvidenceService;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Message;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code verify} command, which verifies the whole database or one evidence file. */
@CommandLine.Command(
    name = "verify",
    description =
        "Verifies the whole database, or one evidence file or sealed PDF offline. Exits with 1 if anything fails.")
final class VerifyCommand implements Callable<Integer>, EvidenceService.Findings {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(paramLabel = "EVIDENCE_FILE", arity = "0..1")
  private @Nullable Path file;

  @CommandLine.Option(
      names = "--trusted-key",
      split = ",",
      paramLabel = "KEY",
      description =
          "A key's fingerprint, or a JWKS file. Every key that signed must be among them.")
  private List<String> trusted = List.of();

  private long checked;
  private long failed;
  private long noted;
  private long erased;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    TrustedKeys keys = TrustedKeys.read(trusted);
    if (file != null) {
      return new EvidenceReport(file, keys, out).print() ? 0 : 1;
    }
    boolean keysTrusted;
    AuditLogVerifier.Result audit;
    try (Installation installation = settings.openExisting()) {
      EvidenceService evidenceService = installation.evidenceService();
      keysTrusted =
          keys.report(
              evidenceService.publicKeys().stream().map(VerificationKey::fromJwk).toList(), out);
      evidenceService.verifyAll(this);
      audit = AuditLogVerifier.verify(installation.transactions());
    }
    print(audit, out);
    if (erased > 0) {
      out.println("Erased: " + erased + " of the submissions, each with a signed tombstone");
    }
    if (noted > 0) {
      out.println(
          "NOTE: "
              + noted
              + " of "
              + checked
              + " submissions are intact, but today's rules give them another result");
    }
    out.println(
        failed > 0
            ? "FAILED: " + failed + " of " + checked + " submissions do not verify"
            : (!audit.faults().isEmpty()
                    ? "FAILED: the audit log or a legal hold was altered, though "
                    : keysTrusted ? "OK: " : "FAILED: under an untrusted key, ")
                + checked
                + " submissions verify");
    return failed == 0 && keysTrusted && audit.faults().isEmpty() ? 0 : 1;
  }

  private static void print(AuditLogVerifier.Result audit, PrintWriter out) {
    audit
        .faults()
        .forEach(
            fault ->
                out.println(
                    "audit log: " + Localizer.ENGLISH.say(fault).replaceAll("\\p{Cc}", " ")));
    if (audit.faults().isEmpty()) {
      out.println(
          "The audit log's "
              + audit.entries()
              + " entries verify"
              + (audit.entries() == 0 ? "" : ", ending at " + audit.head()));
    }
    if (audit.sealed() > 0) {
      out.println(
          "The first "
              + audit.sealed()
              + " were unsigned until the upgrade sealed them at "
              + audit.sealedAt());
    }
  }

  @Override
  public void erased(Tombstone tombstone) {
    erased++;
    if (tombstone.altered()) {
      spec.commandLine()
          .getOut()
          .println(
              "note: submission " + tombstone.erased() + " had been altered before it was erased");
    }
  }

  @Override
  public void faulty(long submission, List<IntegrityFault> faults) {
    failed++;
    IntegrityFault.firstOfEachKind(faults)
        .forEach(
            fault ->
                spec.commandLine()
                    .getOut()
                    .println(
                        "submission "
                            + submission
                            + ": "
                            + Localizer.ENGLISH.say(fault.explain())));
  }

  @Override
  public void noted(long submission, String form, Status status, List<Message> notes) {
    noted++;
    notes.forEach(
        note ->
            spec.commandLine()
                .getOut()
                .println(
                    "note: submission "
                        + submission
                        + " ("
                        + form
                        + ", "
                        + status.key()
                        + "): "
                        + Localizer.ENGLISH.say(note)));
  }

  @Override
  public void progress(long done, long total) {
    if (20 * done / total > 20 * checked / total) {
      spec.commandLine().getErr().println("Checked " + done + " of " + total);
    }
    checked = done;
  }
}
