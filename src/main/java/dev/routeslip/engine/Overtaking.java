package dev.routeslip.engine;

import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Person;
import dev.routeslip.text.Refusal;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Explains to someone who comes too late what happened meanwhile, and who did it. */
record Overtaking(Submission submission, Directory directory) {
  private static final Pattern MARK = Pattern.compile("\\d{1,9}\\.(\\d{1,9})");

  Refusal since(String seen) {
    Matcher mark = MARK.matcher(seen);
    if (submission.status() == Status.DRAFT) {
      return Refusal.conflict(submission.id() == 0 ? "conflict.newVersion" : "conflict.draft");
    } else if (!mark.matches()) {
      return Refusal.conflict(seen.startsWith("d") ? "conflict.submitted" : "conflict.changed");
    }
    return ending(Integer.parseInt(mark.group(1)))
        .or(() -> last(event -> event.made(Change.Revised.class)))
        .map(this::by)
        .orElseGet(() -> Refusal.conflict("conflict.changed"));
  }

  /** What became of the last seat that this person could have decided, if there was one. */
  Optional<Refusal> ofSeatHeldBy(Person person) {
    Course course = submission.course();
    return course.seats().stream()
        .filter(
            seat ->
                !course.visits().get(seat.visit()).stage().equals(Stage.RETURNED)
                    && concerns(seat, person))
        .reduce((earlier, later) -> later)
        .map(this::fateOf);
  }

  private boolean concerns(Seat seat, Person person) {
    boolean asMember = person.canBeAsked() && !person.username().equals(submission.submitter());
    return person.username().equals(seat.decidedBy())
        || seat.holders().stream()
            .anyMatch(
                holder ->
                    holder.group()
                        ? asMember && person.isIn(holder.name())
                        : holder.name().equals(person.username()));
  }

  private Refusal fateOf(Seat seat) {
    if (seat.isOpen() && submission.status() == Status.BLOCKED) {
      return Refusal.conflict("conflict.blocked");
    } else if (seat.isOpen()) {
      return Refusal.conflict("conflict.elsewhere");
    }
    return last(event ->
            event.changes().stream()
                .anyMatch(
                    change -> change instanceof Change.Voted vote && vote.seat() == seat.number()))
        .filter(vote -> seat.decidedBy() != null)
        .or(() -> ending(seat.visit()))
        .or(() -> last(event -> event.changes().contains(new Change.TrackClosed(seat.track()))))
        .map(this::by)
        .orElseGet(() -> Refusal.conflict("conflict.changed"));
  }

  /** The event that took the submission on from that visit. */
  private Optional<Event> ending(int visit) {
    long entered = 0;
    for (Event event : submission.course().history()) {
      entered +=
          event.changes().stream()
              .filter(
                  change -> change instanceof Change.Entered || change instanceof Change.Reentered)
              .count();
      if (entered > visit) {
        return Optional.of(event);
      }
    }
    return Optional.empty();
  }

  private Optional<Event> last(Predicate<Event> wanted) {
    return submission.course().history().stream().filter(wanted).reduce((earlier, later) -> later);
  }

  private Refusal by(Event event) {
    String by = event.act().by();
    if (by == null) {
      return Refusal.conflict("conflict.movedOn");
    }
    String key =
        switch (event.act().action()) {
          case "approve", "confirm", "deny", "pushback" -> "conflict.decided";
          case "withdraw" -> "conflict.withdrawn";
          case "edit", "submit" -> "conflict.edited";
          default -> "conflict.moved";
        };
    return Refusal.conflict(key, directory.nameOf(by));
  }
}
