package dev.routeslip.engine.rules;

import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.expression.Expression;
import dev.routeslip.form.expression.ExpressionFailure;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.stage.Route;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.text.Message;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds where a stored submission would have come out differently under the current rules. */
public final class RuleDifferences {
  /** The actions by which an administrator, and not a route, chooses the stage. */
  private static final Set<String> MOVES = Set.of("set_stage", "migrate");

  private final Submission stored;
  private final Submission corrected;
  private final Router router;
  private final Set<Message> notes = new LinkedHashSet<>();

  private RuleDifferences(Submission stored, EngineContext engineContext) {
    this.stored = stored;
    this.corrected = stored.with(CorrectedAnswers.of(stored, engineContext));
    this.router = new Router(corrected, engineContext);
  }

  public static List<Message> of(Submission submission, EngineContext engineContext) {
    if (submission.status() == Status.DRAFT || submission.origin().altered()) {
      return List.of();
    }
    RuleDifferences check = new RuleDifferences(submission, engineContext);
    check.compareAnswers();
    // Visits from before a migration followed another version of the form, so they cannot be
    // compared.
    List<StageVisit> path = check.visitsUnderThisVersion();
    try {
      check.compareRoute(path);
    } catch (ExpressionFailure failure) {
      if (submission.status() != Status.BLOCKED) {
        check.notes.add(Message.of("note.expression", failure.expression()));
      }
    }
    path.forEach(check::compareSeats);
    check.findOwnSignatureOnly(path);
    return List.copyOf(check.notes);
  }

  private void compareAnswers() {
    Set<String> changed = corrected.answers().differencesFrom(stored.answers());
    stored.form().fields().all().stream()
        .filter(field -> changed.contains(field.name()))
        .forEach(
            field ->
                notes.add(
                    Message.of(
                        field.belongsToSubmitter() || field.logic().calculate() != null
                            ? "note.calculated"
                            : "note.leftOver",
                        field.name())));
  }

  private List<StageVisit> visitsUnderThisVersion() {
    int migrated =
        stored.workflowState().history().stream()
            .filter(
                event ->
                    event.act().action().equals("migrate") || event.made(Change.Imported.class))
            .mapToInt(Event::seq)
            .max()
            .orElse(0);
    return stored.workflowState().visits().stream()
        .filter(StageVisit::stands)
        .filter(
            visit ->
                migrated == 0
                    || stored
                        .workflowState()
                        .eventThatEnded(visit)
                        .filter(event -> event.seq() <= migrated)
                        .isEmpty())
        .toList();
  }

  private void compareRoute(List<StageVisit> path) {
    List<StageVisit> visits = stored.workflowState().visits();
    boolean moved =
        stored.workflowState().history().stream()
                .map(event -> event.act().action())
                .anyMatch(MOVES::contains)
            || stored.workflowState().imported().isPresent();
    Route start = stored.form().workflow().start();
    if (!moved && !path.isEmpty() && stored.workflowState().blockage().isEmpty()) {
      compare(-1, start, router.start().name(), path.get(0).stage());
    }
    for (StageVisit visit : path) {
      Stage stage = stored.stageNamed(visit.stage()).filter(Stage::isReviewed).orElse(null);
      StageVisit.Exit exit = visit.exit();
      if (stage == null) {
        continue;
      }
      if (stage.when() != null && isComparable(stage.when(), visit.number() - 1)) {
        if (exit == StageVisit.Exit.SKIP && stage.review().required() && router.applies(stage)) {
          notes.add(Message.of("note.skipped", stage.name()));
        } else if (visit.isStaffed() && !moved && !router.applies(stage)) {
          notes.add(Message.of("note.notNeeded", stage.name()));
        }
      }
      if (exit != null
          && exit != StageVisit.Exit.PUSHBACK
          && router.hasRouteFor(stage, exit)
          && visit.number() + 1 < visits.size()
          && visits.get(visit.number() + 1).stands()
          && stored.workflowState().blockage().isEmpty()) {
        (exit == StageVisit.Exit.SKIP ? stage.forward() : visit.decision())
            .flatMap(stage::route)
            .ifPresent(
                route ->
                    compare(
                        visit.number(),
                        route,
                        router.after(stage, exit).name(),
                        visits.get(visit.number() + 1).stage()));
      }
    }
  }

  private void compare(int visit, Route route, String due, String taken) {
    if (!due.equals(taken)
        && route.branches().stream().anyMatch(branch -> branch.to().equals(taken))
        && route.branches().stream()
            .allMatch(branch -> branch.when() == null || isComparable(branch.when(), visit))) {
      notes.add(Message.of("note.route", taken, due));
    }
  }

  /**
   * Whether the condition can be evaluated again now. Past group membership is not recorded, so a
   * condition that calls IN_GROUP is compared only if a value that it reads was corrected, or is
   * empty in a sum.
   */
  private boolean isComparable(Expression condition, int visit) {
    List<Field> read =
        condition.names().stream()
            .flatMap(name -> stored.form().fields().named(name).stream())
            .toList();
    boolean adds = condition.text().contains("+") || condition.text().contains("-");
    return read.stream().noneMatch(field -> wasAnsweredAfter(visit, field))
        && (!condition.usage().testsGroups()
            || read.stream()
                .map(Field::name)
                .anyMatch(
                    name ->
                        (adds && stored.answers().get(name).isEmpty())
                            || !stored.answers().get(name).equals(corrected.answers().get(name))));
  }

  private boolean wasAnsweredAfter(int visit, Field field) {
    return stored.workflowState().visits().stream()
        .anyMatch(
            later ->
                later.stands()
                    && later.isStaffed()
                    && later.number() > visit
                    && later.stage().equals(field.audience().filledAt()));
  }

  private void compareSeats(StageVisit visit) {
    Stage stage = stored.stageNamed(visit.stage()).filter(Stage::isReviewed).orElse(null);
    List<Seat> inFavour =
        stored.workflowState().seatsOf(visit).stream().filter(Seat::isInFavour).toList();
    if (stage == null || inFavour.isEmpty()) {
      return;
    }
    ReviewerResolver resolver = new ReviewerResolver(corrected, router.engineContext(), stage);
    for (Track track : stage.review().tracks()) {
      List<Seat> seats =
          stored.workflowState().seatsOf(visit).stream()
              .filter(seat -> seat.track().equals(track.name()))
              .toList();
      for (Seat seat : seats.stream().filter(Seat::isInFavour).toList()) {
        boolean bySubmitter = stored.submitter().equals(seat.decidedBy());
        if (track.isOwnStatement() && !bySubmitter) {
          notes.add(Message.of("note.signedByOther", stage.name()));
        } else if (bySubmitter
            && !stage.review().voting().allowsSelfApproval()
            && !seat.holders().equals(List.of(SeatHolder.ofPerson(stored.submitter())))) {
          notes.add(Message.of("note.ownDecision", stage.name()));
        }
      }
      try {
        int needed = visit.needed().getOrDefault(track.name(), Integer.MAX_VALUE);
        if (track.required() && visit.wasPassed() && needed < resolver.fewestNeeded(track, seats)) {
          notes.add(Message.of("note.tooFew", stage.name()));
        }
      } catch (ExpressionFailure failure) {
        notes.add(Message.of("note.expression", failure.expression()));
      }
    }
  }

  private void findOwnSignatureOnly(List<StageVisit> path) {
    boolean movedHere =
        stored.workflowState().history().stream()
            .filter(event -> event.made(Change.Entered.class))
            .reduce((earlier, later) -> later)
            .filter(event -> MOVES.contains(event.act().action()))
            .isPresent();
    boolean byRoute =
        !path.isEmpty()
            && !movedHere
            && path.stream()
                .allMatch(
                    visit ->
                        visit.exit() != null
                            || stored
                                .stageNamed(visit.stage())
                                .filter(Stage::isReviewed)
                                .isEmpty());
    try {
      if (byRoute) {
        router
            .reviewOwedBefore(stored.stage())
            .filter(stage -> stage.when() == null || !stage.when().usage().testsGroups())
            .ifPresent(stage -> notes.add(Message.of("note.unreviewed", stage.name())));
      }
    } catch (ExpressionFailure failure) {
      notes.add(Message.of("note.expression", failure.expression()));
    }
  }
}
