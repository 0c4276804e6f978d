package dev.routeslip.store.submission;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.JournalEntry;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the engine's events into journal entries, and back. */
public final class JournalEntryMapper {
  private static final TypeReference<List<Change>> CHANGES = new TypeReference<>() {};

  private JournalEntryMapper() {}

  static JournalEntry of(
      Event event,
      Submission submission,
      AnswerRevision revision,
      @Nullable String previous,
      Authentication authentication) {
    EventDetails act = event.act();
    FormVersion version = submission.version();
    return new JournalEntry(
        submission.id(),
        event.seq(),
        previous,
        event.at(),
        act.action(),
        act.by(),
        act.by() == null ? Authentication.SYSTEM : authentication,
        event.stage(),
        event.result().stage(),
        event.result().status().key(),
        submission.submitter(),
        submission.origin().externalRef(),
        version.form().name(),
        version.number(),
        version.sha256(),
        event.result().revision(),
        revision.sha256(),
        act.onBehalfOf(),
        act.to(),
        act.track(),
        act.said().stages(),
        act.said().comment(),
        act.said().statement(),
        Json.array().addAll(event.changes().stream().map(Json::tree).toList()),
        null);
  }

  /**
   * Replays the entries into a workflow state. Returns a blocked placeholder state if they cannot
   * be replayed.
   */
  public static WorkflowState replay(List<JournalEntry> entries) {
    try {
      WorkflowState workflowState =
          WorkflowState.replay(entries.stream().map(JournalEntryMapper::toEvent).toList());
      return workflowState.status() == Status.DRAFT ? WorkflowState.unreadable() : workflowState;
    } catch (RuntimeException damaged) {
      // Altered entries can fail in any way. Verification names the fault; lists must still open.
      return WorkflowState.unreadable();
    }
  }

  private static Event toEvent(JournalEntry entry) {
    EventDetails act =
        new EventDetails(
            entry.action(),
            entry.by(),
            entry.onBehalfOf(),
            entry.to(),
            entry.track(),
            new EventDetails.Remarks(
                entry.comment(),
                entry.statement(),
                Optional.ofNullable(entry.stages())
                    .filter(stages -> !stages.isNull())
                    .orElse(null)));
    Event.Result result =
        new Event.Result(
            entry.nextStage(),
            LowerCaseEnum.find(Status.class, entry.nextStatus()).orElseThrow(),
            entry.revision());
    return new Event(
        entry.seq(),
        entry.at(),
        act,
        entry.stage(),
        Json.MAPPER.convertValue(entry.changes(), CHANGES),
        result);
  }
}
