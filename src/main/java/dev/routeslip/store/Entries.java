package dev.routeslip.store;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.routeslip.engine.state.Act;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.Entry;
import dev.routeslip.text.Json;
import dev.routeslip.text.Keyed;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the engine's events into journal entries, and back. */
public final class Entries {
  private static final TypeReference<List<Change>> CHANGES = new TypeReference<>() {};

  private Entries() {}

  static Entry of(
      Event event,
      Submission submission,
      Revision revision,
      @Nullable String previous,
      Authentication authentication) {
    Act act = event.act();
    FormVersion version = submission.version();
    return new Entry(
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
        Json.array().addAll(event.changes().stream().map(Json::tree).toList()));
  }

  /** The way that these entries lead, or a blocked stand-in if they make no sense. */
  public static Course replay(List<Entry> entries) {
    try {
      Course course = Course.replay(entries.stream().map(Entries::toEvent).toList());
      return course.status() == Status.DRAFT ? Course.unreadable() : course;
    } catch (RuntimeException damaged) {
      // Altered entries can fail in any way. Verifying names the fault; lists must still open.
      return Course.unreadable();
    }
  }

  private static Event toEvent(Entry entry) {
    Act act =
        new Act(
            entry.action(),
            entry.by(),
            entry.onBehalfOf(),
            entry.to(),
            entry.track(),
            new Act.Said(
                entry.comment(),
                entry.statement(),
                Optional.ofNullable(entry.stages())
                    .filter(stages -> !stages.isNull())
                    .orElse(null)));
    Event.Result result =
        new Event.Result(
            entry.nextStage(),
            Keyed.find(Status.class, entry.nextStatus()).orElseThrow(),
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
