package dev.routeslip.engine;

import static java.util.Objects.requireNonNull;

import dev.routeslip.engine.action.EditAction;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.ReviewerAnswers;
import dev.routeslip.engine.rules.ReviewerResolver;
import dev.routeslip.engine.rules.RouteChangeDetector;
import dev.routeslip.engine.rules.Router;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.state.ActiveDeadline;
import dev.routeslip.engine.state.BlockReason;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.EventRecorder;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.stage.Deadline;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.text.RefusedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Moves a submission on until it waits for someone, ends, or is blocked. */
public final class StageAdvancer {
  private final EngineContext engineContext;
  private final EventRecorder recorder;
  private final Submission before;
  private final List<Answers> earlierRevisions = new ArrayList<>();
  private Set<String> keptAnswers = Set.of();
  private Submission submission;

  /**
   * False once a denial, a pushback or somebody's own choice leads on, since the stage that is
   * reached is then meant to look again.
   */
  private boolean mayCarryOver = true;

  private final Set<String> carriedAt = new HashSet<>();

  StageAdvancer(Submission before, EngineContext engineContext) {
    this.before = before;
    this.engineContext = engineContext;
    this.recorder = new EventRecorder(before.workflowState(), engineContext.now());
    this.submission =
        new Submission(
            before.origin(), before.version(), before.answers(), recorder.workflowState());
  }

  /** The submission with the changes made so far. */
  public Submission submission() {
    return submission;
  }

  public EngineContext engineContext() {
    return engineContext;
  }

  public Router router() {
    return new Router(submission, engineContext);
  }

  public void begin(EventDetails act) {
    recorder.begin(act);
  }

  void beginIfNeeded(EventDetails act) {
    recorder.beginIfNeeded(act);
  }

  public void apply(Change change) {
    recorder.apply(change);
  }

  Submission finish() {
    recorder.finish();
    return new Submission(
        submission.origin(),
        submission.version(),
        submission.answers(),
        submission.workflowState(),
        List.copyOf(earlierRevisions));
  }

  /** Replaces a draft's answers without making a revision. */
  public void updateDraft(Answers answers) {
    submission = submission.with(answers);
  }

  /**
   * Makes a new revision. An event has at most one, so a second change in the same event amends
   * that revision.
   */
  public void revise(Answers answers) {
    if (!recorder.hasApplied(Change.Revised.class)) {
      if (submission.workflowState().revision() != before.workflowState().revision()) {
        earlierRevisions.add(submission.answers());
      }
      apply(new Change.Revised(submission.workflowState().revision() + 1));
    }
    submission = submission.with(answers);
  }

  /** Keeps these {@code filled_at} answers through any restart that this command causes. */
  public void keepAnswers(Set<String> fields) {
    keptAnswers = fields;
  }

  /** Supersedes every approval so far, and drops the reviewers' answers. */
  public void supersedeAll() {
    apply(new Change.Superseded());
    dropAllReviewerAnswers();
  }

  /**
   * Drops the {@code filled_at} answers of these stages, so that they cannot affect the new route.
   * If an earlier step depended on a dropped answer, the submission restarts.
   */
  public void dropAnswersAndRestartIfNeeded(Predicate<String> stages) {
    Answers answers = submission.answers();
    drop(ReviewerAnswers.givenAt(stages, submission));
    if (!answers.equals(submission.answers())
        && RouteChangeDetector.changesEarlierSteps(
            submission.with(answers), submission, engineContext)) {
      enterFirstStage();
    }
  }

  /**
   * Always makes a new revision, since who may find an answer in a search can differ between form
   * versions.
   */
  public void switchVersion(FormVersion version, Answers answers) {
    submission = new Submission(submission.origin(), version, answers, submission.workflowState());
    revise(answers);
  }

  /** Starts from the initial stage, with no approval standing. */
  public void restart() {
    enterFirstStage();
    advanceUntilWaiting();
  }

  public void moveTo(Stage stage) {
    mayCarryOver = false;
    enter(stage);
    advanceUntilWaiting();
  }

  /** Moves to a stage and asks its reviewers, whatever its {@code when} says. */
  public void forceTo(Stage stage) {
    mayCarryOver = false;
    Predicate<String> superseded = recordEntry(stage);
    drop(ReviewerAnswers.givenAt(superseded, submission));
    advanceUntilWaiting(true);
  }

  /** As {@link #forceTo}, and keeps every answer. */
  void placeAt(Stage stage) {
    mayCarryOver = false;
    recordEntry(stage);
    advanceUntilWaiting(true);
  }

  public void advanceUntilWaiting() {
    advanceUntilWaiting(false);
  }

  public void startDeadline(Deadline deadline) {
    try {
      new DeadlinePlanner(submission, engineContext)
          .plan(deadline)
          .ifPresent(timer -> apply(new Change.DueSet(timer)));
    } catch (ExpressionFailure failure) {
      throw RefusedException.invalid(
          "data", "value.cannotCalculate", String.valueOf(failure.getMessage()));
    }
  }

  /**
   * Restarts a deadline that passed while nobody could act, so that its timeout action does not
   * fire as soon as they can.
   */
  public void restartLapsedDeadline() {
    if (submission
        .workflowState()
        .armedDeadline()
        .filter(timer -> !timer.dueAt().isAfter(engineContext.now()))
        .isPresent()) {
      startDeadline(requireNonNull(submission.stage().review().deadline()));
    }
  }

  private void advanceUntilWaiting(boolean forced) {
    try {
      if (forced && submission.stage().isReviewed()) {
        openSeats(submission.stage());
      }
      advance().ifPresentOrElse(this::block, this::resume);
    } catch (ExpressionFailure failure) {
      block(
          new BlockReason(
              BlockReason.Cause.EXPRESSION,
              failure.expression() + " (" + failure.getMessage() + ")"));
    }
  }

  private Optional<BlockReason> advance() {
    while (submission.status().isUnderWay() && !submission.workflowState().isDeleted()) {
      Stage stage = submission.stage();
      StageVisit visit = submission.workflowState().visit();
      if (submission.isAt(Stage.RETURNED)) {
        return awaitSubmitter();
      }
      Optional<BlockReason> unplaced =
          submission
              .workflowState()
              .blockage()
              .filter(
                  reason ->
                      reason.cause() == BlockReason.Cause.UNKNOWN_STAGE
                          || (reason.cause() == BlockReason.Cause.UNPLACED_ANSWER
                              && submission.workflowState().revision() == 1));
      if (unplaced.isPresent()) {
        return unplaced;
      }
      checkCalculations();
      if (submission.isAt(Stage.SUBMITTED)) {
        enter(router().start());
      } else if (visit.exit() != null) {
        mayCarryOver &=
            !Set.of(StageVisit.Exit.DENY, StageVisit.Exit.PUSHBACK, StageVisit.Exit.TIMEOUT)
                .contains(visit.exit());
        Stage next = router().after(stage, visit.exit());
        if (!submission.form().needs().totals().isEmpty()
            && next.status() != Status.DENIED
            && next.status() != Status.RETURNED
            && visit.exit() != StageVisit.Exit.PUSHBACK) {
          engineContext
              .recalculationOf(submission)
              .checkTotals(submission.form().fields(), submission.answers());
        }
        enter(
            visit.exit() == StageVisit.Exit.DENY || visit.exit() == StageVisit.Exit.PUSHBACK
                ? next
                : router().reviewOwedBefore(next).orElse(next));
      } else if (!visit.isStaffed() && !router().applies(stage)) {
        if (router().skipPathFrom(stage).landing() == null) {
          return Optional.of(new BlockReason(BlockReason.Cause.SKIP_LOOP, ""));
        }
        skip();
      } else if (!visit.isStaffed()) {
        skipOrOpenSeats(stage);
      } else if (!closeIfDecided(stage)) {
        followDueDate(stage);
        Optional<BlockReason> shortage = new VacancyFiller(this).fillVacancies();
        if (shortage.isEmpty() || !router().maySkipUnstaffed(stage)) {
          return shortage;
        }
        skip();
      }
    }
    return Optional.empty();
  }

  private void enterFirstStage() {
    dropAllReviewerAnswers();
    try {
      checkCalculations();
      Stage first = router().start();
      apply(new Change.Entered(first.name(), first.status(), true));
    } catch (ExpressionFailure failure) {
      // Do not guess a stage. advanceUntilWaiting hits the same failure at `submitted`, and blocks
      // the submission.
      apply(new Change.Entered(Stage.SUBMITTED, Status.IN_REVIEW, true));
    }
  }

  private void enter(Stage stage) {
    dropAnswersAndRestartIfNeeded(recordEntry(stage));
  }

  /** Enters the stage, and returns a predicate for the stages whose visits that superseded. */
  private Predicate<String> recordEntry(Stage stage) {
    List<StageVisit> standing =
        submission.workflowState().visits().stream().filter(StageVisit::stands).toList();
    apply(new Change.Entered(stage.name(), stage.status(), false));
    List<StageVisit> visits = submission.workflowState().visits();
    return name ->
        standing.stream()
            .anyMatch(visit -> visit.stage().equals(name) && !visits.get(visit.number()).stands());
  }

  private void dropAllReviewerAnswers() {
    Set<String> fields = ReviewerAnswers.givenAt(stage -> true, submission);
    fields.removeAll(keptAnswers);
    drop(fields);
  }

  private void drop(Set<String> fields) {
    if (fields.isEmpty()) {
      return;
    }
    // Drop them in a separate event, so that a vote's entry signs the answers that it was cast on,
    // and a new answer is stored in a revision first.
    if (recorder.hasApplied(Change.Voted.class)
        || !Collections.disjoint(fields, submission.answers().differencesFrom(before.answers()))) {
      begin(EventDetails.bySystem(EditAction.NAME));
    }
    revise(
        engineContext
            .recalculationOf(submission)
            .without(fields, submission.form().fields(), submission.answers()));
  }

  /** A value that is empty because its calculation failed must not make a condition false. */
  private void checkCalculations() {
    if (submission.form().fields().hasCalculations()) {
      engineContext
          .recalculationOf(submission)
          .checkEmptyValues(submission.form().fields(), submission.answers());
    }
  }

  private Optional<BlockReason> awaitSubmitter() {
    String submitter = submission.submitter();
    if (submission.workflowState().seatsHere().isEmpty()) {
      apply(new Change.SeatOpened(Track.MAIN, SeatHolder.ofPerson(submitter), 0));
    }
    boolean present =
        Guests.isGuest(submitter)
            ? submission.form().listing().isPublic()
            : engineContext.directory().person(submitter).filter(Person::isActive).isPresent();
    return present
        ? Optional.empty()
        : Optional.of(new BlockReason(BlockReason.Cause.SUBMITTER_GONE, submitter));
  }

  private void skipOrOpenSeats(Stage stage) {
    if (router().wouldSkip(stage) && router().maySkipUnstaffed(stage)) {
      skip();
    } else {
      openSeats(stage);
    }
  }

  private void skip() {
    begin(EventDetails.bySystem("skip"));
    apply(new Change.Closed(StageVisit.Exit.SKIP));
    // Drop any answers that a reviewer saved at this stage: nobody approved them.
    if (submission.workflowState().visit().isStaffed()) {
      dropAnswersAndRestartIfNeeded(submission.stage().name()::equals);
    }
  }

  private void openSeats(Stage stage) {
    ReviewerResolver resolver = new ReviewerResolver(submission, engineContext, stage);
    // Plan every track's seats and the deadline first, so that a failing expression leaves no stage
    // half opened.
    Map<Track, List<ReviewerResolver.PlannedSeat>> plannedSeats = new LinkedHashMap<>();
    List<Track> needed = resolver.neededTracks();
    (needed.isEmpty() ? stage.review().tracks() : needed)
        .forEach(track -> plannedSeats.put(track, resolver.plannedSeats(track)));
    Optional<ActiveDeadline> timer =
        Optional.ofNullable(stage.review().deadline())
            .flatMap(new DeadlinePlanner(submission, engineContext)::plan);
    plannedSeats.forEach(
        (track, seats) -> {
          apply(new Change.TrackOpened(track.name(), resolver.needed(track)));
          seats.forEach(
              seat -> apply(new Change.SeatOpened(track.name(), seat.holder(), seat.level())));
        });
    timer.ifPresent(planned -> apply(new Change.DueSet(planned)));
    // Once for each stage, or two stages that lead to each other would carry for ever.
    if (mayCarryOver
        && stage.review().voting().ifSamePerson() == ReviewPolicy.SamePerson.SKIP
        && carriedAt.add(stage.name())) {
      new ApprovalCarrier(this).carryOver();
    }
  }

  /** Moves a {@code due_at} deadline when this command has changed the answers that set it. */
  private void followDueDate(Stage stage) {
    Deadline deadline = stage.review().deadline();
    if (deadline != null
        && deadline.dueAt() != null
        && submission.workflowState().visit().number() == before.workflowState().visit().number()
        && !submission.answers().equals(before.answers())
        && !deadline
            .dueAt()
            .evaluate(engineContext.scopeOf(submission))
            .equals(deadline.dueAt().evaluate(engineContext.scopeOf(before)))) {
      startDeadline(deadline);
    }
  }

  private boolean closeIfDecided(Stage stage) {
    new VacancyFiller(this).raiseLoweredCounts();
    ReviewPolicy.Voting voting = stage.review().voting();
    List<Tally> tallies = Tally.of(submission);
    List<Tally> required = tallies.stream().filter(tally -> tally.track().required()).toList();
    if (required.stream().anyMatch(tally -> tally.isDefeated(voting))) {
      apply(new Change.Closed(StageVisit.Exit.DENY));
      return true;
    } else if (required.stream().allMatch(Tally::hasEnoughApprovals)) {
      apply(
          new Change.Closed(
              required.stream().anyMatch(tally -> tally.has(Seat.State.CONFIRMED))
                  ? StageVisit.Exit.CONFIRM
                  : StageVisit.Exit.APPROVE));
      return true;
    }
    tallies.stream()
        .filter(
            tally ->
                (tally.hasEnoughApprovals() || tally.isDefeated(voting)) && !tally.open().isEmpty())
        .forEach(tally -> apply(new Change.TrackClosed(tally.track().name())));
    return false;
  }

  private void block(BlockReason reason) {
    if (!submission.workflowState().blockage().equals(Optional.of(reason))) {
      begin(EventDetails.bySystem("block"));
      apply(new Change.Blocked(reason));
    }
  }

  private void resume() {
    if (submission.status() != Status.BLOCKED || submission.workflowState().isDeleted()) {
      return;
    }
    begin(EventDetails.bySystem("resume"));
    apply(new Change.Resumed(submission.stage().status()));
    restartLapsedDeadline();
  }
}
