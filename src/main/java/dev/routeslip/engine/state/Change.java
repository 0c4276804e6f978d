package dev.routeslip.engine.state;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Status;

/**
 * One step of a submission's state. Changes are stored in the journal under these names, and
 * applying them consults nothing else, so a replay gives the same state in any later release.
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
  @JsonSubTypes.Type(value = Change.VotesReopened.class, name = "votes_reopened"),
  @JsonSubTypes.Type(value = Change.Reentered.class, name = "reentered"),
  @JsonSubTypes.Type(value = Change.Unsigned.class, name = "unsigned"),
  @JsonSubTypes.Type(value = Change.Blocked.class, name = "blocked"),
  @JsonSubTypes.Type(value = Change.Resumed.class, name = "resumed"),
  @JsonSubTypes.Type(value = Change.DueSet.class, name = "due_set"),
  @JsonSubTypes.Type(value = Change.StagesAdded.class, name = "stages_added"),
  @JsonSubTypes.Type(value = Change.Deleted.class, name = "deleted")
})
public sealed interface Change {
  void applyTo(Course course);

  record Revised(int revision) implements Change {
    @Override
    public void applyTo(Course course) {
      course.revise(revision);
    }
  }

  record Entered(String stage, Status status, boolean restart) implements Change {
    @Override
    public void applyTo(Course course) {
      course.enter(stage, status, restart);
    }
  }

  record Closed(Visit.Exit exit) implements Change {
    @Override
    public void applyTo(Course course) {
      course.cancelSeats(seat -> true);
      course.changeVisit(visit -> visit.closed(exit));
      course.setTimer(null);
    }
  }

  /** The data changed under every approval so far. */
  record Superseded() implements Change {
    @Override
    public void applyTo(Course course) {
      int current = course.visit().number();
      course.supersede(visit -> visit.number() != current);
    }
  }

  record TrackOpened(String track, int needed) implements Change {
    @Override
    public void applyTo(Course course) {
      course.changeVisit(visit -> visit.needing(track, needed));
    }
  }

  record TrackClosed(String track) implements Change {
    @Override
    public void applyTo(Course course) {
      course.cancelSeats(seat -> seat.track().equals(track));
    }
  }

  record SeatOpened(String track, Holder holder, int level) implements Change {
    @Override
    public void applyTo(Course course) {
      course.openSeat(track, holder, level);
    }
  }

  record SeatMoved(int seat, Holder to, boolean escalated) implements Change {
    @Override
    public void applyTo(Course course) {
      course.changeSeat(
          seat,
          moved ->
              moved.with(
                  new Seat.Custody(
                      to,
                      moved.holders(),
                      moved.custody().escalations() + (escalated ? 1 : 0),
                      false)));
      course
          .timer()
          .ifPresent(timer -> course.setTimer(new Timer(timer.dueAt(), timer.armed(), false)));
    }
  }

  /** A group's seat passes to the member who checks in. */
  record CheckedIn(int seat, String by) implements Change {
    @Override
    public void applyTo(Course course) {
      course.changeSeat(
          seat,
          held ->
              held.with(
                  new Seat.Custody(
                      held.holder().group() ? Holder.ofPerson(by) : held.holder(),
                      held.custody().formerHolders(),
                      held.custody().escalations(),
                      true)));
    }
  }

  record Voted(int seat, Decision decision, String by) implements Change {
    @Override
    public void applyTo(Course course) {
      course.vote(seat, decision, by);
    }
  }

  /** The data changed under the votes cast at this stage. */
  record VotesReopened() implements Change {
    @Override
    public void applyTo(Course course) {
      course.seatsHere().forEach(seat -> course.reopenSeat(seat.number()));
    }
  }

  /** Back to an earlier visit's stage, with its seats and votes as they were when it closed. */
  record Reentered(int visit) implements Change {
    @Override
    public void applyTo(Course course) {
      course.reenter(visit);
    }
  }

  /** {@code approval} is the entry that gave it. */
  record Unsigned(int seat, int approval) implements Change {
    @Override
    public void applyTo(Course course) {
      course.seatsHere().stream()
          .filter(here -> here.number() == seat || here.state() == Seat.State.CANCELLED)
          .forEach(here -> course.reopenSeat(here.number()));
    }
  }

  record Blocked(Blockage reason) implements Change {
    @Override
    public void applyTo(Course course) {
      course.setStatus(Status.BLOCKED, reason);
    }
  }

  record Resumed(Status status) implements Change {
    @Override
    public void applyTo(Course course) {
      course.setStatus(status, null);
    }
  }

  record DueSet(Timer timer) implements Change {
    @Override
    public void applyTo(Course course) {
      course.setTimer(timer);
    }
  }

  record StagesAdded(String after, JsonNode stages) implements Change {
    @Override
    public void applyTo(Course course) {
      course.addStages(this);
    }
  }

  record Deleted(boolean deleted) implements Change {
    @Override
    public void applyTo(Course course) {
      course.setDeleted(deleted);
    }
  }
}
