package dev.routeslip.engine.state;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Guests;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A submission's visits, seats and approvals, built by applying its events in order. Only an {@link
 * EventRecorder} changes this state, and only in its own copy.
 */
public final class WorkflowState {
  /** Limits a journal's length, because the whole journal is loaded with its submission. */
  public static final int MAX_EVENTS = 2_000;

  private final List<Event> history = new ArrayList<>();
  private final List<StageVisit> visits = new ArrayList<>();
  private final List<Seat> seats = new ArrayList<>();
  private final List<Approval> approvals = new ArrayList<>();
  private final List<Change.StagesAdded> additions = new ArrayList<>();
  private final Set<SeatHolder> asked = new LinkedHashSet<>();
  private final Set<Integer> carriedSeats = new HashSet<>();
  private final Set<String> consulted = new HashSet<>();
  private final Set<String> openOpinions = new HashSet<>();
  private @Nullable String reference;
  private @Nullable ImportedHistory imported;
  private boolean hasLevels;
  private Status status = Status.DRAFT;
  private @Nullable BlockReason blockReason;
  private @Nullable ActiveDeadline deadline;
  private int revision;
  private boolean deleted;

  private WorkflowState() {}

  public static WorkflowState draft(boolean deleted) {
    WorkflowState workflowState = new WorkflowState();
    workflowState.visits.add(new StageVisit(0, Stage.DRAFT, Map.of(), null, true));
    workflowState.deleted = deleted;
    return workflowState;
  }

  /** A blocked placeholder state for a journal that cannot be replayed. */
  public static WorkflowState unreadable() {
    WorkflowState workflowState = draft(false);
    workflowState.enter(Stage.SUBMITTED, Status.BLOCKED, true);
    workflowState.blockReason = new BlockReason(BlockReason.Cause.DAMAGED, "");
    return workflowState;
  }

  public static WorkflowState replay(List<Event> events) {
    WorkflowState workflowState = draft(false);
    for (Event event : events) {
      event.changes().forEach(change -> change.applyTo(workflowState));
      workflowState.record(event);
    }
    return workflowState;
  }

  public Status status() {
    return status;
  }

  public int revision() {
    return revision;
  }

  public boolean isDeleted() {
    return deleted;
  }

  public Optional<String> reference() {
    return Optional.ofNullable(reference);
  }

  public Optional<ImportedHistory> imported() {
    return Optional.ofNullable(imported);
  }

  /** Whether the submission passed this visit before it was imported. */
  public boolean wasImported(StageVisit visit) {
    return imported != null
        && visit.number() > 0
        && eventThatEnded(visit).filter(event -> event.seq() == 1).isPresent();
  }

  /** The last imported decision at each stage that has not been superseded since. */
  public List<ImportedHistory.Step> standingImportedSteps() {
    return imported().stream()
        .flatMap(
            history ->
                standingEarlierVisits().stream()
                    .filter(this::wasImported)
                    .flatMap(
                        visit ->
                            history.steps().stream()
                                .filter(
                                    step -> step.isDecision() && step.stage().equals(visit.stage()))
                                .reduce((earlier, later) -> later)
                                .stream()))
        .toList();
  }

  /** Whether an earlier approval fills this seat. */
  public boolean isCarried(Seat seat) {
    return carriedSeats.contains(seat.number());
  }

  /** The last submitting, which is the first event if a form's action created the submission. */
  public Optional<Event> lastSubmit() {
    return history.stream()
        .filter(event -> event.seq() == 1 || event.act().action().equals("submit"))
        .reduce((earlier, later) -> later);
  }

  /**
   * This state with a reference, which the event {@code seq} records. That event must not be stored
   * yet.
   */
  public WorkflowState withReference(String given, int seq) {
    WorkflowState copy = copy();
    Event event = history.get(seq - 1);
    copy.history.set(
        seq - 1,
        new Event(
            seq,
            event.at(),
            event.act(),
            event.stage(),
            Stream.concat(event.changes().stream(), Stream.of(new Change.Referenced(given)))
                .toList(),
            event.result()));
    copy.reference = given;
    return copy;
  }

  public Optional<BlockReason> blockage() {
    return Optional.ofNullable(blockReason);
  }

  public Optional<ActiveDeadline> deadline() {
    return Optional.ofNullable(deadline);
  }

  /** The deadline, if its action has yet to fire. No deadline fires while nobody can act. */
  public Optional<ActiveDeadline> armedDeadline() {
    return deadline().filter(set -> set.armed() && status == Status.IN_REVIEW && !deleted);
  }

  /** Whether an edit has superseded everything before the current visit. */
  public boolean wasEditedPastApprovals() {
    return history.stream()
        .flatMap(event -> event.changes().stream())
        .filter(change -> change instanceof Change.Entered || change instanceof Change.Superseded)
        .reduce((earlier, later) -> later)
        .filter(Change.Superseded.class::isInstance)
        .isPresent();
  }

  public List<Event> history() {
    return Collections.unmodifiableList(history);
  }

  /** The events recorded after {@code earlier}, a previous state of the same submission. */
  public List<Event> since(WorkflowState earlier) {
    return history().subList(earlier.history.size(), history.size());
  }

  public List<StageVisit> visits() {
    return Collections.unmodifiableList(visits);
  }

  public StageVisit visit() {
    return visits.get(visits.size() - 1);
  }

  /** The visits before the current visit that have not been superseded. */
  public List<StageVisit> standingEarlierVisits() {
    return visits.subList(0, visits.size() - 1).stream().filter(StageVisit::stands).toList();
  }

  public List<Approval> approvals() {
    return Collections.unmodifiableList(approvals);
  }

  /**
   * The approvals that this person may unsign: no later stage has a vote, and every stage since was
   * left by approval or a skip.
   */
  public List<Approval> revocableBy(String username) {
    return approvals.stream()
        .filter(
            approval ->
                approval.by().equals(username)
                    && status.isUnderWay()
                    && seats.stream()
                        .noneMatch(
                            seat ->
                                seat.visit() > approval.visit()
                                    && seat.decidedBy() != null
                                    && !isCarried(seat))
                    && visits.subList(approval.visit(), visits.size() - 1).stream()
                        .allMatch(
                            visit ->
                                visit.exit() == StageVisit.Exit.APPROVE
                                    || visit.exit() == StageVisit.Exit.SKIP))
        .toList();
  }

  public List<Seat> seats() {
    return Collections.unmodifiableList(seats);
  }

  public Seat seat(int number) {
    return seats.get(number - 1);
  }

  public List<Seat> seatsHere() {
    return seatsOf(visit());
  }

  public List<Seat> seatsOf(StageVisit visit) {
    return seats.stream().filter(seat -> seat.visit() == visit.number()).toList();
  }

  /** The event that closed a visit or, failing that, left it. Empty while the visit is open. */
  public Optional<Event> eventThatEnded(StageVisit visit) {
    int current = 0;
    for (Event event : history) {
      for (Change change : event.changes()) {
        boolean enters = change instanceof Change.Entered || change instanceof Change.Reentered;
        if (current == visit.number() && (enters || change instanceof Change.Closed)) {
          return Optional.of(event);
        }
        current += enters ? 1 : 0;
      }
    }
    return Optional.empty();
  }

  public List<Seat> seatsIn(String track) {
    return seatsHere().stream().filter(seat -> seat.track().equals(track)).toList();
  }

  /** The seats that are in someone's queue now. */
  public List<Seat> dueSeats() {
    if (deleted || status == Status.BLOCKED) {
      return List.of();
    }
    List<Seat> open = seatsHere().stream().filter(Seat::isOpen).toList();
    Map<String, Integer> lowest = open.stream().collect(toMap(Seat::track, Seat::level, Math::min));
    return open.stream()
        .filter(seat -> seat.level() == lowest.getOrDefault(seat.track(), 0))
        .toList();
  }

  /** Whoever is or was asked to decide. */
  public Set<SeatHolder> asked() {
    return Collections.unmodifiableSet(asked);
  }

  /** Whoever may read the submission because they were asked, to decide or for an opinion. */
  public Set<SeatHolder> askedOrConsulted() {
    return consulted.isEmpty()
        ? asked()
        : Stream.concat(asked.stream(), consulted.stream().map(SeatHolder::ofPerson))
            .collect(toSet());
  }

  public boolean wasConsulted(String username) {
    return consulted.contains(username);
  }

  /** The colleagues whose opinion is still awaited. */
  public Set<String> openOpinions() {
    return status.isUnderWay() && !deleted ? Set.copyOf(openOpinions) : Set.of();
  }

  void consult(String person) {
    consulted.add(person);
    openOpinions.add(person);
  }

  public List<Change.StagesAdded> additions() {
    return Collections.unmodifiableList(additions);
  }

  public boolean needsAdministrator() {
    return !deleted && (status == Status.BLOCKED || (deadline != null && deadline.stranded()));
  }

  WorkflowState copy() {
    WorkflowState copy = new WorkflowState();
    copy.history.addAll(history);
    copy.visits.addAll(visits);
    copy.seats.addAll(seats);
    copy.approvals.addAll(approvals);
    copy.additions.addAll(additions);
    copy.asked.addAll(asked);
    copy.carriedSeats.addAll(carriedSeats);
    copy.consulted.addAll(consulted);
    copy.openOpinions.addAll(openOpinions);
    copy.reference = reference;
    copy.hasLevels = hasLevels;
    copy.imported = imported;
    copy.setStatus(status, blockReason);
    copy.deadline = deadline;
    copy.revision = revision;
    copy.deleted = deleted;
    return copy;
  }

  void record(Event event) {
    history.add(event);
    if (event.act().said().comment() != null || event.made(Change.Voted.class)) {
      openOpinions.remove(event.act().by());
    }
    // A vote makes no other seat due unless seats wait in levels. Skipping it keeps the replay of a
    // large consensus linear.
    if (hasLevels || !event.changes().stream().allMatch(Change.Voted.class::isInstance)) {
      dueSeats().forEach(seat -> asked.add(seat.holder()));
    }
  }

  void revise(int number) {
    revision = number;
  }

  void enter(String stage, Status entered, boolean restart) {
    cancelSeats(seat -> true);
    // `draft` and `returned` are not steps of the route. Supersede the visit now, so that a later
    // return to that stage does not supersede the visits in between.
    if (Set.of(Stage.DRAFT, Stage.RETURNED).contains(visit().stage())) {
      changeVisit(StageVisit::superseded);
    }
    int from =
        restart
            ? 0
            : visits.stream()
                .filter(visit -> visit.stands() && visit.stage().equals(stage))
                .mapToInt(StageVisit::number)
                .findFirst()
                .orElse(visits.size());
    supersede(visit -> visit.number() >= from);
    visits.add(new StageVisit(visits.size(), stage, Map.of(), null, true));
    setStatus(entered, null);
    deadline = null;
  }

  void reenter(int number) {
    StageVisit earlier = visits.get(number);
    int again = visits.size();
    cancelSeats(seat -> true);
    seats.replaceAll(seat -> seat.visit() == number ? seat.carriedTo(again) : seat);
    approvals.replaceAll(
        approval ->
            approval.visit() == number
                ? new Approval(approval.seq(), again, approval.seat(), approval.by())
                : approval);
    visits.add(new StageVisit(again, earlier.stage(), earlier.needed(), null, true));
    supersede(visit -> visit.number() >= number && visit.number() < again);
    setStatus(Status.IN_REVIEW, null);
    deadline = null;
  }

  void supersede(Predicate<StageVisit> undone) {
    visits.replaceAll(visit -> undone.test(visit) ? visit.superseded() : visit);
    approvals.removeIf(approval -> !visits.get(approval.visit()).stands());
  }

  void changeVisit(UnaryOperator<StageVisit> change) {
    visits.set(visits.size() - 1, change.apply(visit()));
  }

  void openSeat(String track, SeatHolder holder, int level) {
    hasLevels |= level > 0;
    seats.add(
        new Seat(
            seats.size() + 1,
            visit().number(),
            track,
            level,
            new Seat.Assignment(holder, List.of(), 0, false),
            Seat.State.OPEN,
            null));
  }

  void changeSeat(int number, UnaryOperator<Seat> change) {
    seats.set(number - 1, change.apply(seat(number)));
  }

  void cancelSeats(Predicate<Seat> which) {
    seats.replaceAll(
        seat -> seat.isOpen() && which.test(seat) ? seat.with(Seat.State.CANCELLED, null) : seat);
  }

  void reopenSeat(int number) {
    changeSeat(number, seat -> seat.with(Seat.State.OPEN, null));
    approvals.removeIf(approval -> approval.seat() == number);
    carriedSeats.remove(number);
  }

  void vote(int number, Decision decision, String by) {
    changeSeat(number, seat -> seat.with(Seat.State.after(decision), by));
    asked.add(SeatHolder.ofPerson(by));
    if (decision == Decision.APPROVE) {
      approvals.add(new Approval(history.size() + 1, visit().number(), number, by));
    }
  }

  void carry(int number, Decision decision, String by) {
    changeSeat(number, seat -> seat.with(Seat.State.after(decision), by));
    carriedSeats.add(number);
  }

  void setImported(ImportedHistory history) {
    imported = history;
    history.steps().stream()
        .filter(step -> step.isDecision() && !step.by().isEmpty() && !Guests.isGuest(step.by()))
        .forEach(step -> asked.add(SeatHolder.ofPerson(step.by())));
  }

  void setReference(String given) {
    reference = given;
  }

  void addStages(Change.StagesAdded addition) {
    additions.add(addition);
  }

  void setStatus(Status changed, @Nullable BlockReason reason) {
    status = changed;
    blockReason = reason;
  }

  void setDeadline(@Nullable ActiveDeadline changed) {
    deadline = changed;
  }

  void setDeleted(boolean changed) {
    deleted = changed;
  }
}
