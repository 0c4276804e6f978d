package dev.routeslip.engine;

import static java.util.Objects.requireNonNull;

import dev.routeslip.engine.rules.Router;
import dev.routeslip.engine.rules.Staffing;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.rules.World;
import dev.routeslip.engine.state.Act;
import dev.routeslip.engine.state.Blockage;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Holder;
import dev.routeslip.engine.state.Recorder;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.Timer;
import dev.routeslip.engine.state.Visit;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.stage.Deadline;
import dev.routeslip.form.stage.Review;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Person;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Moves a submission on until it waits for someone, ends, or is blocked. */
final class Flow {
  private final World world;
  private final Recorder recorder;
  private Submission submission;

  Flow(Submission before, World world) {
    this.world = world;
    this.recorder = new Recorder(before.course(), world.now());
    this.submission =
        new Submission(before.origin(), before.version(), before.answers(), recorder.course());
  }

  /** As it is after the changes made so far. */
  Submission submission() {
    return submission;
  }

  World world() {
    return world;
  }

  Router router() {
    return new Router(submission, world);
  }

  void begin(Act act) {
    recorder.begin(act);
  }

  void beginIfNeeded(Act act) {
    recorder.beginIfNeeded(act);
  }

  void make(Change change) {
    recorder.make(change);
  }

  Submission finish() {
    recorder.finish();
    return submission;
  }

  /** Gives a draft new answers, which are no revision yet. */
  void redraft(Answers answers) {
    submission = submission.with(answers);
  }

  void revise(Answers answers) {
    submission = submission.with(answers);
    make(new Change.Revised(submission.course().revision() + 1));
  }

  /** Always a new revision, since who may find which answer can differ between versions. */
  void moveUnder(FormVersion version, Answers answers) {
    submission = new Submission(submission.origin(), version, answers, submission.course());
    revise(answers);
  }

  /** Starts from the initial stage, with no approval standing. */
  void restart() {
    try {
      Stage first = router().start();
      make(new Change.Entered(first.name(), first.status(), true));
    } catch (ExpressionFailure failure) {
      // No stage may be guessed at: settling meets the same failure here, and blocks on it.
      make(new Change.Entered(Stage.SUBMITTED, Status.IN_REVIEW, true));
    }
    settle();
  }

  void moveTo(Stage stage) {
    enter(stage);
    settle();
  }

  /** Moves to a stage and asks its reviewers, whatever its {@code when} says. */
  void forceTo(Stage stage) {
    enter(stage);
    settle(true);
  }

  void settle() {
    settle(false);
  }

  void startTimer(Deadline deadline) {
    make(
        new Change.DueSet(
            new Timer(
                world.calendar().after(world.now(), deadline.dueIn()),
                deadline.action() != null,
                false)));
  }

  /** After a time in which nobody could act, a timeout must not strike the moment they can. */
  void forgiveLapsedTimeout() {
    if (submission
        .course()
        .armedTimer()
        .filter(timer -> !timer.dueAt().isAfter(world.now()))
        .isPresent()) {
      startTimer(requireNonNull(submission.stage().review().deadline()));
    }
  }

  private void settle(boolean forced) {
    try {
      if (forced && submission.stage().isReviewed()) {
        openSeats(submission.stage());
      }
      advance().ifPresentOrElse(this::block, this::resume);
    } catch (ExpressionFailure failure) {
      block(
          new Blockage(
              Blockage.Cause.EXPRESSION, failure.expression() + " (" + failure.getMessage() + ")"));
    }
  }

  private Optional<Blockage> advance() {
    while (submission.status().isUnderWay() && !submission.course().isDeleted()) {
      Stage stage = submission.stage();
      Visit visit = submission.course().visit();
      if (submission.isAt(Stage.RETURNED)) {
        return awaitSubmitter();
      } else if (submission.isAt(Stage.SUBMITTED)) {
        enter(router().start());
      } else if (visit.exit() != null) {
        enter(router().after(stage, visit.exit()));
      } else if (!visit.isStaffed() && !router().applies(stage)) {
        if (router().skipping(stage).landing() == null) {
          return Optional.of(new Blockage(Blockage.Cause.SKIP_LOOP, ""));
        }
        skip();
      } else if (!visit.isStaffed()) {
        skipOrOpenSeats(stage);
      } else if (!closeIfDecided(stage)) {
        Optional<Blockage> shortage = new Restaffing(this).mend();
        if (shortage.isEmpty() || !router().maySkipUnstaffed(stage)) {
          return shortage;
        }
        skip();
      }
    }
    return Optional.empty();
  }

  private void enter(Stage stage) {
    make(new Change.Entered(stage.name(), stage.status(), false));
  }

  private Optional<Blockage> awaitSubmitter() {
    String submitter = submission.submitter();
    if (submission.course().seatsHere().isEmpty()) {
      make(new Change.SeatOpened(Track.MAIN, Holder.ofPerson(submitter), 0));
    }
    boolean present = world.directory().person(submitter).filter(Person::isActive).isPresent();
    return present
        ? Optional.empty()
        : Optional.of(new Blockage(Blockage.Cause.SUBMITTER_GONE, submitter));
  }

  private void skipOrOpenSeats(Stage stage) {
    if (router().wouldSkip(stage) && router().maySkipUnstaffed(stage)) {
      skip();
    } else {
      openSeats(stage);
    }
  }

  private void skip() {
    begin(Act.bySystem("skip"));
    make(new Change.Closed(Visit.Exit.SKIP));
  }

  private void openSeats(Stage stage) {
    Staffing staffing = new Staffing(submission, world, stage);
    // All tracks are worked out first, so that a failing expression leaves none half open.
    Map<Track, List<Staffing.Opening>> openings = new LinkedHashMap<>();
    stage.review().tracks().forEach(track -> openings.put(track, staffing.openings(track)));
    openings.forEach(
        (track, seats) -> {
          make(new Change.TrackOpened(track.name(), track.strategy().needed(seats.size())));
          seats.forEach(
              seat -> make(new Change.SeatOpened(track.name(), seat.holder(), seat.level())));
        });
    Optional.ofNullable(stage.review().deadline()).ifPresent(this::startTimer);
  }

  private boolean closeIfDecided(Stage stage) {
    Review.Voting voting = stage.review().voting();
    List<Tally> tallies = Tally.of(submission);
    List<Tally> required = tallies.stream().filter(tally -> tally.track().required()).toList();
    if (required.stream().anyMatch(tally -> tally.isDefeated(voting))) {
      make(new Change.Closed(Visit.Exit.DENY));
      return true;
    } else if (required.stream().allMatch(Tally::isCarried)) {
      make(
          new Change.Closed(
              required.stream().anyMatch(tally -> tally.has(Seat.State.CONFIRMED))
                  ? Visit.Exit.CONFIRM
                  : Visit.Exit.APPROVE));
      return true;
    }
    tallies.stream()
        .filter(tally -> (tally.isCarried() || tally.isDefeated(voting)) && !tally.open().isEmpty())
        .forEach(tally -> make(new Change.TrackClosed(tally.track().name())));
    return false;
  }

  private void block(Blockage reason) {
    if (!submission.course().blockage().equals(Optional.of(reason))) {
      begin(Act.bySystem("block"));
      make(new Change.Blocked(reason));
    }
  }

  private void resume() {
    if (submission.status() != Status.BLOCKED || submission.course().isDeleted()) {
      return;
    }
    begin(Act.bySystem("resume"));
    make(new Change.Resumed(submission.stage().status()));
    forgiveLapsedTimeout();
  }
}
