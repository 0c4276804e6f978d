package dev.routeslip.service.view;

import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.rules.ReviewerResolver;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.state.ActiveDeadline;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.field.AnswerPath;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Directory;
import dev.routeslip.service.Viewer;
import dev.routeslip.text.Message;
import dev.routeslip.text.TextNormalizer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A submission as a list shows it.
 *
 * @param waitingOn a few people or groups, formatted for display
 */
public record SubmissionSummaryView(
    long id,
    String number,
    String title,
    String form,
    String submitter,
    @Nullable String subject,
    Status status,
    String stage,
    String color,
    String waitingOn,
    Instant submittedAt,
    @Nullable Instant dueAt,
    boolean overdue,
    @Nullable String trouble,
    boolean deleted,
    boolean altered,
    List<ListedAnswer> listed) {
  private static final int MOST_VALUES = 10;

  /** One of the form's {@code list_fields}, as the form shows it. */
  public record ListedAnswer(String name, String label, String text) {}

  /** With those of the named answers that the viewer may see. */
  public static SubmissionSummaryView of(Viewer viewer, Submission submission, List<String> names) {
    Answers visible = names.isEmpty() ? Answers.NONE : viewer.rights(submission).visibleAnswers();
    return withAnswers(
        viewer,
        submission,
        names.stream()
            .flatMap(name -> AnswerPath.of(submission.form().fields(), name).stream())
            .filter(path -> path.isShown() && viewer.rights(submission).maySee(path.root().name()))
            .map(
                path ->
                    new ListedAnswer(
                        path.name(),
                        path.label(viewer.localizer()),
                        TextNormalizer.shortenedLine(
                            path.in(visible).stream()
                                .limit(MOST_VALUES)
                                .map(value -> path.show(value, viewer.context()))
                                .collect(joining(", ")))))
            .filter(answer -> !answer.text().isEmpty())
            .toList());
  }

  /** Empty if the submission has no such answer that the viewer may see. */
  public String answer(String name) {
    return listed.stream()
        .filter(answer -> answer.name().equals(name))
        .map(ListedAnswer::text)
        .findFirst()
        .orElse("");
  }

  /** Whether the stage's colour is the form's own, and so needs a stylesheet. */
  public boolean hasOwnColor() {
    return color.startsWith("#");
  }

  public String colorName() {
    return hasOwnColor() ? color.substring(1) : color;
  }

  public String badgeClass() {
    return "stage stage-" + colorName();
  }

  public boolean flagged() {
    return isBlocked() || altered || deleted;
  }

  /** Where a list leads: a draft opens for editing. */
  public String href() {
    return "/submissions/" + id + ((status == Status.DRAFT && !deleted) ? "/edit" : "");
  }

  /** The listed answers, without one that is the title too. */
  public String answersInALine() {
    return listed.isEmpty()
        ? ""
        : listed.stream()
            .filter(answer -> !answer.text().equals(title))
            .map(answer -> answer.label() + ": " + answer.text())
            .collect(joining(" · "));
  }

  public static SubmissionSummaryView of(Viewer viewer, Submission submission) {
    return withAnswers(viewer, submission, List.of());
  }

  private static SubmissionSummaryView withAnswers(
      Viewer viewer, Submission submission, List<ListedAnswer> listed) {
    WorkflowState workflowState = submission.workflowState();
    Stage stage = submission.stage();
    Optional<ActiveDeadline> timer = workflowState.deadline();
    String trouble =
        viewer.person().isGuest()
            ? null
            : timer.filter(ActiveDeadline::stranded).isPresent()
                    && workflowState.blockage().isEmpty()
                ? viewer.localizer().say("blocked.stranded")
                    + " "
                    + viewer.localizer().say("remedy.reassign")
                : blockedReason(viewer, submission);
    return new SubmissionSummaryView(
        submission.id(),
        submission.number(),
        SubmissionTitle.of(viewer, submission),
        viewer.localizer().say(submission.form().label()),
        viewer.directory().nameOf(submission.submitter()),
        submission.subject().map(viewer.directory()::nameOf).orElse(null),
        submission.status(),
        viewer.localizer().say(stage.label()),
        stage.badge().color(),
        viewer.person().isGuest()
            ? ""
            : HolderNames.inWords(
                viewer, workflowState.dueSeats().stream().map(Seat::holder).toList(), 2),
        submission.submittedAt(),
        timer.map(ActiveDeadline::dueAt).orElse(null),
        timer.filter(set -> !set.dueAt().isAfter(viewer.engineContext().now())).isPresent(),
        trouble,
        workflowState.isDeleted(),
        submission.origin().altered(),
        listed);
  }

  /** Explains why the submission cannot go on, and how to fix that. Null if nothing holds it up. */
  public static @Nullable String blockedReason(Viewer viewer, Submission submission) {
    return submission
        .workflowState()
        .blockage()
        .map(
            reason ->
                List.of(
                    reason.explain(submission, submission.stage().name(), viewer.directory()),
                    reason.remedy()))
        .or(() -> uncoveredSeat(viewer, submission))
        .filter(sentences -> !viewer.person().isGuest())
        .map(sentences -> sentences.stream().map(viewer.localizer()::say).collect(joining(" ")))
        .orElse(null);
  }

  private static Optional<List<Message>> uncoveredSeat(Viewer viewer, Submission submission) {
    if (submission.status() != Status.IN_REVIEW) {
      return Optional.empty();
    }
    SeatAccess seatAccess = new SeatAccess(submission, viewer.engineContext());
    Directory directory = viewer.directory();
    return submission.workflowState().dueSeats().stream()
        .flatMap(
            seat ->
                seatAccess
                    .absentSubstituteFor(seat)
                    .map(
                        substitute ->
                            List.of(
                                Message.of(
                                    directory.canBeAsked(substitute)
                                            && !new ReviewerResolver(
                                                    submission,
                                                    viewer.engineContext(),
                                                    submission.stage())
                                                .isBarred(substitute)
                                            && !submission.isParty(substitute)
                                        ? "blocked.uncovered"
                                        : "blocked.substituteBarred",
                                    directory.nameOf(seat.holder().name()),
                                    directory.nameOf(substitute)),
                                Message.of("remedy.uncovered")))
                    .stream())
        .findFirst();
  }

  public boolean isDraft() {
    return status == Status.DRAFT;
  }

  public boolean isBlocked() {
    return status == Status.BLOCKED;
  }

  public boolean isInReview() {
    return status == Status.IN_REVIEW;
  }
}
