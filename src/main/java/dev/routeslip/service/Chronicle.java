package dev.routeslip.service;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.state.Act;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.store.AuditLog;
import dev.routeslip.text.Json;
import dev.routeslip.text.Keyed;
import java.util.Set;

/** Tells the logs what has just happened to a submission. Neither gets any of its answers. */
record Chronicle(Work work) {
  private static final Set<AuditLog.Action> AS_ADMINISTRATOR =
      Set.of(
          AuditLog.Action.SET_STAGE,
          AuditLog.Action.REASSIGN,
          AuditLog.Action.MIGRATE,
          AuditLog.Action.ADD_STAGES,
          AuditLog.Action.EDIT,
          AuditLog.Action.DELETE,
          AuditLog.Action.RESTORE);

  void record(Submission submission, Event event) {
    Act act = event.act();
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
                .put("request", work.request()));
    work.store().afterCommit(() -> work.desk().eventLog().accept(line));
    if (act.by() != null && work.person().isAdmin()) {
      Keyed.find(AuditLog.Action.class, act.action())
          .filter(AS_ADMINISTRATOR::contains)
          .ifPresent(
              action ->
                  work.audit(
                      action,
                      "#" + submission.id(),
                      act.to() == null
                          ? ""
                          : requireNonNullElse(act.onBehalfOf(), event.stage())
                              + " → "
                              + act.to()));
    }
  }
}
