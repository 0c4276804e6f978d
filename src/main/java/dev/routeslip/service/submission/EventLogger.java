package dev.routeslip.service.submission;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.service.SubmissionListener;
import dev.routeslip.service.Transaction;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes each event to the event log, and administrators' actions to the audit log too. Neither log
 * gets any answers.
 */
public record EventLogger(Consumer<String> eventLog) implements SubmissionListener {
  private static final Set<AuditLogRepository.Action> AS_ADMINISTRATOR =
      Set.of(
          AuditLogRepository.Action.SET_STAGE,
          AuditLogRepository.Action.REASSIGN,
          AuditLogRepository.Action.MIGRATE,
          AuditLogRepository.Action.ADD_STAGES,
          AuditLogRepository.Action.EDIT,
          AuditLogRepository.Action.DELETE,
          AuditLogRepository.Action.RESTORE);

  @Override
  public void afterSave(
      Transaction tx,
      Submission before,
      Submission after,
      OutboxRepository.@Nullable ActionChain cause) {
    after.workflowState().since(before.workflowState()).forEach(event -> log(tx, after, event));
  }

  private void log(Transaction tx, Submission submission, Event event) {
    EventDetails act = event.act();
    String line =
        Json.write(
            Json.object()
                .put("event", act.action())
                .put("submission", submission.id())
                .put("seq", event.seq())
                .put("form", submission.form().name())
                .put("form_version", submission.version().number())
                .put("by", act.by())
                .put("for", act.onBehalfOf())
                .put("to", act.to())
                .put("stage", event.stage())
                .put("next_stage", event.result().stage())
                .put("next_status", event.result().status().key())
                .put("request", tx.caller().client().request()));
    tx.repositories().afterCommit(() -> eventLog.accept(line));
    if (act.by() != null && tx.viewer().person().isAdmin()) {
      LowerCaseEnum.find(AuditLogRepository.Action.class, act.action())
          .filter(AS_ADMINISTRATOR::contains)
          .ifPresent(
              action ->
                  tx.audit(
                      action,
                      "#" + submission.id(),
                      act.to() == null
                          ? ""
                          : withoutAddress(tx, requireNonNullElse(act.onBehalfOf(), event.stage()))
                              + " → "
                              + withoutAddress(tx, act.to())));
    }
  }

  /** A guest's address is an answer, and erasure does not reach the audit log. */
  private static String withoutAddress(Transaction tx, String holder) {
    return holder.contains("@")
            && tx.directory().find(holder).filter(person -> !person.isGuest()).isEmpty()
        ? "a guest"
        : holder;
  }
}
