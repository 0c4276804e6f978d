package dev.routeslip.engine.rules;

import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.SeatHolder;
import dev.routeslip.engine.state.StageVisit;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.form.stage.Stage;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The approvals that stand from the stages before one stage, for {@code if_same_person}. */
public record EarlierApprovals(Submission submission, Stage stage) {
  /**
   * The people whom the stage excludes: each earlier approver, and each holder for whom somebody
   * else decided.
   */
  public Set<String> excluded() {
    if (!stage.review().voting().ifSamePerson().excludes()) {
      return Set.of();
    }
    Set<String> people = new TreeSet<>();
    submission.workflowState().standingImportedSteps().stream()
        .filter(
            step -> step.act() == ImportedHistory.Act.APPROVE && !step.stage().equals(stage.name()))
        .forEach(step -> people.add(step.by()));
    approvals()
        .forEach(
            approval -> {
              SeatHolder holder = submission.workflowState().seat(approval.seat()).holder();
              people.add(approval.by());
              if (!holder.group()) {
                people.add(holder.name());
              }
            });
    return people;
  }

  /**
   * The journal entry that can fill a seat here, by the person who signed it. An approval is
   * carried over only if the submitter's answers and the calculated values cannot have changed
   * since.
   */
  public Map<String, Integer> carriable() {
    ReviewPolicy review = stage.review();
    if (review.voting().ifSamePerson() != ReviewPolicy.SamePerson.SKIP
        || review.duties().needsThePerson()
        || stage.forward().isEmpty()
        || !submission
            .form()
            .fields()
            .names(field -> field.takesInput() && stage.name().equals(field.audience().filledAt()))
            .isEmpty()) {
      return Map.of();
    }
    int lastChange =
        submission.workflowState().history().stream()
            .filter(this::mayChangeSubmittersAnswers)
            .mapToInt(Event::seq)
            .max()
            .orElse(0);
    Map<String, Integer> entries = new LinkedHashMap<>();
    approvals()
        .filter(approval -> approval.seq() >= lastChange)
        .forEach(approval -> entries.put(approval.by(), approval.seq()));
    submission
        .workflowState()
        .lastSubmit()
        .filter(
            event ->
                review.voting().allowsSelfApproval()
                    && submission.submitter().equals(event.act().by())
                    && event.seq() >= lastChange)
        .ifPresent(event -> entries.putIfAbsent(submission.submitter(), event.seq()));
    return entries;
  }

  private boolean mayChangeSubmittersAnswers(Event event) {
    boolean ownFieldsOnly =
        event.made(Change.Voted.class)
            && submission
                .stageNamed(event.stage())
                .filter(at -> at.review().duties().editable().isEmpty() && !feedsCalculation(at))
                .isPresent();
    boolean droppedBySystem = event.act().by() == null && !event.act().action().equals("set_value");
    return event.made(Change.Revised.class) && !ownFieldsOnly && !droppedBySystem;
  }

  private boolean feedsCalculation(Stage at) {
    Set<String> filled = submission.form().reviewerFields(at);
    return submission.form().fields().all().stream()
        .anyMatch(field -> !field.takesInput() && !Collections.disjoint(field.inputs(), filled));
  }

  private Stream<Approval> approvals() {
    WorkflowState workflowState = submission.workflowState();
    int own =
        workflowState.visits().stream()
            .filter(visit -> visit.stands() && visit.stage().equals(stage.name()))
            .mapToInt(StageVisit::number)
            .findFirst()
            .orElse(Integer.MAX_VALUE);
    return workflowState.approvals().stream().filter(approval -> approval.visit() < own);
  }
}
