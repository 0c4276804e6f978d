package dev.routeslip.engine.state;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Status;

/**
 * One step of a submission's state. Changes are stored in the journal under these names, and
 * applying them reads nothing but the workflow state, so a replay gives the same state in any later
 * release.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "change")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Change.Revised.class, name = "revised"),
  @JsonSubTypes.Type(value = Change.Entered.class, name = "entered"),
  @JsonSubTypes.Type(value = Change.Closed.class, name = "closed"),
  @JsonSubTypes.Type(value = Change.Superseded.class, name = "superseded"),
  @JsonSubTypes.Type(value = Change.TrackOpened.class, name = "track_opened"),
  @JsonSubTypes.Type(value = Change.TrackClosed.class, name = "track_closed"),
  @JsonSubTypes.Type(value = Change.SeatOpened.class, name = "seat_opened"),
  @JsonSubTypes.Type(value = Change.SeatMoved.class, name = "seat_moved"),
  @JsonSubTypes.Type(value = Change.CheckedIn.class, name = "checked_in"),
  @JsonSubTypes.Type(value = Change.Voted.class, name = "voted"),
  @JsonSubTypes.Type(value = Change.Carried.class, name = "carried"),
  @JsonSubTypes.Type(value = Change.Referenced.class, name = "referenced"),
  @JsonSubTypes.Type(value = Change.Consulted.class, name = "consulted"),
  @JsonSubTypes.Type(value = Change.VotesReopened.class, name = "votes_reopened"),
  @JsonSubTypes.Type(value = Change.Reentered.class, name = "reentered"),
  @JsonSubTypes.Type(value = Change.Unsigned.class, name = "unsigned"),
  @JsonSubTypes.Type(value = Change.Blocked.class, name = "blocked"),
  @JsonSubTypes.Type(value = Change.Resumed.class, name = "resumed"),
  @JsonSubTypes.Type(value = Change.DueSet.class, name = "due_set"),
  @JsonSubTypes.Type(value = Change.StagesAdded.class, name = "stages_added"),
  @JsonSubTypes.Type(value = Change.Deleted.class, name = "deleted"),
  @JsonSubTypes.Type(value = Change.Imported.class, name = "imported")
})
public sealed interface Change {
  void applyTo(WorkflowState workflowState);

  record Revised(int revision) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.revise(revision);
    }
  }

  record Entered(String stage, Status status, boolean restart) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.enter(stage, status, restart);
    }
  }

  record Closed(StageVisit.Exit exit) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.cancelSeats(seat -> true);
      workflowState.changeVisit(visit -> visit.closed(exit));
      workflowState.setDeadline(null);
    }
  }

  /** Supersedes every earlier visit and its approvals, because the answers changed. */
  record Superseded() implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      int current = workflowState.visit().number();
      workflowState.supersede(visit -> visit.number() != current);
    }
  }

  record TrackOpened(String track, int needed) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.changeVisit(visit -> visit.needing(track, needed));
    }
  }

  record TrackClosed(String track) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.cancelSeats(seat -> seat.track().equals(track));
    }
  }

  record SeatOpened(String track, SeatHolder holder, int level) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.openSeat(track, holder, level);
    }
  }

  record SeatMoved(int seat, SeatHolder to, boolean escalated) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.changeSeat(
          seat,
          moved ->
              moved.with(
                  new Seat.Assignment(
                      to,
                      moved.holders(),
                      moved.assignment().escalations() + (escalated ? 1 : 0),
                      false)));
      workflowState
          .deadline()
          .ifPresent(
              timer ->
                  workflowState.setDeadline(
                      new ActiveDeadline(timer.dueAt(), timer.armed(), false)));
    }
  }

  /** A group's seat passes to the member who checks in. */
  record CheckedIn(int seat, String by) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.changeSeat(
          seat,
          held ->
              held.with(
                  new Seat.Assignment(
                      held.holder().group() ? SeatHolder.ofPerson(by) : held.holder(),
                      held.assignment().formerHolders(),
                      held.assignment().escalations(),
                      true)));
    }
  }

  record Voted(int seat, Decision decision, String by) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.vote(seat, decision, by);
    }
  }

  /**
   * Fills a seat with an earlier act of the person, which the journal entry {@code from} recorded.
   * It is no new signature.
   */
  record Carried(int seat, Decision decision, String by, int from) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.carry(seat, decision, by);
    }
  }

  /** Asks a colleague for an opinion. They may read and comment from now on, and hold no seat. */
  record Consulted(String person) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.consult(person);
    }
  }

  record Referenced(String reference) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setReference(reference);
    }
  }

  /** Reopens the current stage's seats, because the answers changed after votes were cast. */
  record VotesReopened() implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.seatsHere().forEach(seat -> workflowState.reopenSeat(seat.number()));
    }
  }

  /** Returns to an earlier visit's stage, with its seats and votes as they were when it closed. */
  record Reentered(int visit) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.reenter(visit);
    }
  }

  /** Revokes an approval. {@code approval} is the seq of the journal entry that recorded it. */
  record Unsigned(int seat, int approval) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.seatsHere().stream()
          .filter(here -> here.number() == seat || here.state() == Seat.State.CANCELLED)
          .forEach(here -> workflowState.reopenSeat(here.number()));
    }
  }

  record Blocked(BlockReason reason) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setStatus(Status.BLOCKED, reason);
    }
  }

  record Resumed(Status status) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setStatus(status, null);
    }
  }

  record DueSet(ActiveDeadline timer) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setDeadline(timer);
    }
  }

  record StagesAdded(String after, JsonNode stages) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.addStages(this);
    }
  }

  record Deleted(boolean deleted) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setDeleted(deleted);
    }
  }

  /** Records another system's history. It fills no seat, and is no approval. */
  record Imported(ImportedHistory history) implements Change {
    @Override
    public void applyTo(WorkflowState workflowState) {
      workflowState.setImported(history);
    }
  }
}
