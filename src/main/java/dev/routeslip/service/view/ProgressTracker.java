package dev.routeslip.service.view;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.rules.RemainingPath;
import dev.routeslip.engine.rules.ReviewerResolver;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.stage.Workflow;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Viewer;
import dev.routeslip.text.Localizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the stages that a submission has passed, its current stage, and the stages ahead. */
public final class ProgressTracker {
  private static final int MOST_NAMES = 6;
  private static final int MOST_OPEN_SEATS = 12;

  private final Viewer viewer;
  private final Localizer localizer;
  private final Submission submission;
  private final List<ProgressStepView> steps = new ArrayList<>();
  private @Nullable String pipeline;

  private ProgressTracker(Viewer viewer, Submission submission) {
    this.viewer = viewer;
    this.localizer = viewer.localizer();
    this.submission = submission;
  }

  public static List<ProgressStepView> of(Viewer viewer, Submission submission) {
    ProgressTracker tracker = new ProgressTracker(viewer, submission);
    if (submission.status() != Status.DRAFT && !submission.isAt(Stage.SUBMITTED)) {
      tracker.steps.add(
          new ProgressStepView(
              viewer.localizer().say("stage.submitted"),
              ProgressStepView.State.DONE,
              "",
              ProgressStepView.saying(viewer.directory().nameOf(submission.submitter()))));
    }
    List<SkippedStageView> skipped = SkippedStageView.listOf(viewer, submission);
    tracker.addSkipped(skipped, -1);
    for (StageVisit visit : submission.workflowState().standingEarlierVisits()) {
      if (!visit.stage().equals(Stage.SUBMITTED) && visit.exit() != StageVisit.Exit.SKIP) {
        tracker.addPassed(visit);
      }
      tracker.addSkipped(skipped, visit.number());
    }
    tracker.addCurrent();
    tracker.addAhead(true);
    return tracker.steps;
  }

  /** The current and remaining review stages, all shown as yet to come. */
  public static List<ProgressStepView> ahead(Viewer viewer, Submission submission) {
    ProgressTracker tracker = new ProgressTracker(viewer, submission);
    Stage stage = submission.stage();
    if (stage.isReviewed()) {
      tracker.add(stage.name(), ProgressStepView.State.AHEAD, tracker.expected(stage));
    }
    tracker.addAhead(false);
    return tracker.steps;
  }

  private void addPassed(StageVisit visit) {
    StageVisit.Exit exit = visit.exit();
    List<ProgressStepView.Line> votes =
        submission.workflowState().seats().stream()
            .filter(seat -> seat.visit() == visit.number() && seat.decidedBy() != null)
            .map(this::vote)
            .toList();
    if (submission.workflowState().wasImported(visit)) {
      votes =
          submission.workflowState().standingImportedSteps().stream()
              .filter(step -> step.stage().equals(visit.stage()))
              .map(
                  step ->
                      new ProgressStepView.Line(
                          "",
                          localizer.say(
                              "imported.decidedBy", viewer.directory().nameOf(step.by()))))
              .toList();
    }
    boolean reviewed = submission.stageNamed(visit.stage()).map(Stage::isReviewed).orElse(true);
    ProgressStepView.State state =
        exit == null
            ? (reviewed ? ProgressStepView.State.SKIPPED : ProgressStepView.State.DONE)
            : switch (exit) {
              case APPROVE, CONFIRM -> ProgressStepView.State.DONE;
              case DENY -> ProgressStepView.State.STOPPED;
              case PUSHBACK -> ProgressStepView.State.TURNED_BACK;
              case SKIP, TIMEOUT -> ProgressStepView.State.SKIPPED;
            };
    String without =
        exit == null
            ? "tracker.undecided"
            : exit == StageVisit.Exit.TIMEOUT ? "tracker.movedOn" : "tracker.timedOut";
    add(
        visit.stage(),
        state,
        !votes.isEmpty()
            ? List.of(new ProgressStepView.Part("", votes))
            : reviewed ? ProgressStepView.saying(localizer.say(without)) : List.of());
  }

  private void addSkipped(List<SkippedStageView> skipped, int visit) {
    skipped.stream()
        .filter(stage -> stage.visit() == visit)
        .forEach(
            stage ->
                add(
                    stage.stage(),
                    ProgressStepView.State.SKIPPED,
                    List.of(
                        new ProgressStepView.Part(
                            "",
                            stage.reasons().stream()
                                .map(reason -> new ProgressStepView.Line("", reason))
                                .toList()))));
  }

  private void addCurrent() {
    ProgressStepView.State state =
        switch (submission.status()) {
          case APPROVED, COMPLETED -> ProgressStepView.State.DONE;
          case DENIED, WITHDRAWN -> ProgressStepView.State.STOPPED;
          case BLOCKED -> ProgressStepView.State.BLOCKED;
          case DRAFT, IN_REVIEW, RETURNED -> ProgressStepView.State.CURRENT;
        };
    SeatAccess seatAccess = new SeatAccess(submission, viewer.engineContext());
    add(
        submission.stage().name(),
        state,
        submission.isAt(Stage.RETURNED)
            ? ProgressStepView.saying(
                localizer.say(
                    "tracker.waitingFor", viewer.directory().nameOf(submission.submitter())))
            : Tally.of(submission).stream().map(tally -> votes(tally, seatAccess)).toList());
  }

  private void addAhead(boolean withEnd) {
    RemainingPath remaining = RemainingPath.of(submission, viewer.engineContext());
    remaining.ahead().stream()
        .filter(stage -> !submission.isAt(stage.name()))
        .forEach(stage -> add(stage.name(), ProgressStepView.State.AHEAD, expected(stage)));
    Stage end = remaining.end();
    if (withEnd && end != null && !submission.isAt(end.name())) {
      add(end.name(), ProgressStepView.State.AHEAD, List.of());
    }
  }

  private ProgressStepView.Part votes(Tally tally, SeatAccess seatAccess) {
    List<ProgressStepView.Line> lines =
        new ArrayList<>(
            tally.seats().stream()
                .filter(seat -> seat.decidedBy() != null)
                .map(this::vote)
                .toList());
    List<Seat> due = submission.workflowState().dueSeats();
    tally.open().stream()
        .limit(MOST_OPEN_SEATS)
        .forEach(
            seat ->
                lines.add(
                    new ProgressStepView.Line(
                        "open", waiting(seat, due.contains(seat), seatAccess))));
    if (tally.open().size() > MOST_OPEN_SEATS) {
      lines.add(
          new ProgressStepView.Line(
              "open", localizer.say("tracker.more", tally.open().size() - MOST_OPEN_SEATS)));
    }
    boolean counted = tally.needed() > 1 || tally.seats().size() > 1;
    return new ProgressStepView.Part(
        heading(
            tally.track(),
            counted ? localizer.say("tracker.votes", tally.inFavour(), tally.needed()) : ""),
        lines);
  }

  private String waiting(Seat seat, boolean due, SeatAccess seatAccess) {
    List<SeatHolder> former =
        seat.assignment().formerHolders().stream()
            .filter(earlier -> !Guests.isGuest(earlier.name()))
            .toList();
    String holder = HolderNames.name(viewer, seat.holder());
    return Stream.of(
            Optional.of(due ? localizer.say("tracker.waitingFor", holder) : holder),
            seatAccess
                .substituteFor(seat)
                .map(
                    substitute ->
                        localizer.say("tracker.coveredBy", viewer.directory().nameOf(substitute))),
            Optional.of(former)
                .filter(chain -> !chain.isEmpty())
                .map(
                    chain ->
                        localizer.say(
                            "tracker.from", HolderNames.inWords(viewer, chain, MOST_NAMES))),
            Optional.of(localizer.say("tracker.checkedIn"))
                .filter(text -> seat.assignment().checkedIn()))
        .flatMap(Optional::stream)
        .collect(joining(" · "));
  }

  private ProgressStepView.Line vote(Seat seat) {
    String by = requireNonNull(seat.decidedBy());
    String name = viewer.directory().nameOf(by);
    boolean own = seat.holder().group() || seat.holder().name().equals(by);
    return new ProgressStepView.Line(
        seat.state().key(),
        localizer.say(
            submission.workflowState().isCarried(seat)
                ? "tracker.carried"
                : "tracker." + seat.state().key(),
            own
                ? name
                : localizer.say("history.byFor", name, HolderNames.name(viewer, seat.holder()))));
  }

  private List<ProgressStepView.Part> expected(Stage stage) {
    ReviewerResolver resolver = new ReviewerResolver(submission, viewer.engineContext(), stage);
    try {
      return resolver.neededTracks().stream().map(track -> expected(resolver, track)).toList();
    } catch (ExpressionFailure unknowable) {
      return List.of();
    }
  }

  private ProgressStepView.Part expected(ReviewerResolver resolver, Track track) {
    List<ReviewerResolver.PlannedSeat> candidates =
        resolver.candidateSeats(track).stream()
            .filter(seat -> resolver.canDecide(seat.holder(), track, Set.of()))
            .toList();
    List<SeatHolder> asked =
        Stream.concat(
                candidates.stream(),
                resolver.needsFallback(track) || candidates.isEmpty()
                    ? resolver.fallback(track).stream()
                    : Stream.empty())
            .map(ReviewerResolver.PlannedSeat::holder)
            .distinct()
            .toList();
    int needed = resolver.needed(track);
    String count =
        asked.size() < 2 && needed < 2 ? "" : localizer.say("tracker.needs", needed, asked.size());
    return new ProgressStepView.Part(
        heading(track, count),
        List.of(
            new ProgressStepView.Line(
                "",
                asked.isEmpty()
                    ? localizer.say("tracker.nobodyYet")
                    : HolderNames.inWords(viewer, asked, MOST_NAMES))));
  }

  private String heading(Track track, String count) {
    return Stream.of(
            localizer.say(track.label()),
            track.required() ? "" : localizer.say("tracker.optional"),
            count)
        .filter(part -> !part.isEmpty())
        .collect(joining(" · "));
  }

  private void add(String stage, ProgressStepView.State state, List<ProgressStepView.Part> parts) {
    // A guest is told the stages, and not who sits at them.
    boolean isForGuest = viewer.person().isGuest();
    String phase =
        submission.stageNamed(stage).map(found -> found.extras().pipeline()).orElse(null);
    Workflow.Pipeline begun =
        phase == null || phase.equals(pipeline)
            ? null
            : submission.form().workflow().pipelines().get(phase);
    pipeline = phase == null ? pipeline : phase;
    steps.add(
        new ProgressStepView(
            localizer.say(submission.labelOf(stage)),
            state,
            begun == null ? "" : localizer.say(begun.label()),
            isForGuest ? List.of() : parts));
  }
}
