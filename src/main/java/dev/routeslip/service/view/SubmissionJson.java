package dev.routeslip.service.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.RemainingPath;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.state.ActiveDeadline;
import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.service.Viewer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A submission as the API gives it to one caller. */
public record SubmissionJson(
    long id,
    String documentId,
    @Nullable String reference,
    String form,
    int formVersion,
    String title,
    String submitter,
    @Nullable String subject,
    Status status,
    String stage,
    String stageLabel,
    String badgeColor,
    @Nullable String pipeline,
    JsonNode extraFields,
    List<String> waitingOn,
    List<String> approvedBy,
    List<Votes> tracks,
    List<String> stagesAhead,
    int progress,
    @Nullable Instant dueAt,
    boolean overdue,
    @Nullable String blockedReason,
    @Nullable JsonNode data,
    int revision,
    String seen,
    List<String> actions,
    @Nullable String externalRef,
    boolean deleted,
    boolean altered,
    Instant createdAt,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable JsonNode unplacedData) {

  /**
   * {@code name} is null in a stage without parallel tracks. {@code openSeats} lists the holders of
   * the open seats: usernames, or groups.
   */
  public record Votes(
      @Nullable String name, boolean required, int approvals, int needed, List<String> openSeats) {}

  public static SubmissionJson of(Viewer viewer, Submission submission) {
    return of(viewer, submission, true);
  }

  public static SubmissionJson of(Viewer viewer, Submission submission, boolean withData) {
    Stage stage = submission.stage();
    WorkflowState workflowState = submission.workflowState();
    EngineContext engineContext = viewer.engineContext();
    Optional<Instant> due = workflowState.deadline().map(ActiveDeadline::dueAt);
    return new SubmissionJson(
        submission.id(),
        DocumentIds.of(submission),
        workflowState.reference().orElse(null),
        submission.form().name(),
        submission.version().number(),
        SubmissionTitle.of(viewer, submission),
        submission.submitter(),
        submission.subject().orElse(null),
        submission.status(),
        stage.name(),
        viewer.localizer().say(stage.label()),
        stage.badge().color(),
        stage.extras().pipeline(),
        stage.extras().fields(),
        List.copyOf(new SeatAccess(submission, engineContext).waitingOn()),
        workflowState.approvals().stream().map(Approval::by).toList(),
        Tally.of(submission).stream().map(SubmissionJson::votes).toList(),
        RemainingPath.of(submission, engineContext).ahead().stream()
            .map(Stage::name)
            .filter(name -> !name.equals(stage.name()))
            .toList(),
        RemainingPath.progress(submission, engineContext),
        due.orElse(null),
        due.filter(at -> !at.isAfter(engineContext.now())).isPresent(),
        SubmissionSummaryView.blockedReason(viewer, submission),
        withData ? viewer.rights(submission).visibleAnswers().toJson() : null,
        workflowState.revision(),
        submission.seen(),
        Engine.offered(submission, viewer.person(), engineContext),
        submission.origin().externalRef(),
        workflowState.isDeleted(),
        submission.origin().altered(),
        submission.origin().createdAt(),
        withData && workflowState.imported().isPresent()
            ? new ImportedAnswers(viewer, submission).unplaced()
            : null);
  }

  private static Votes votes(Tally tally) {
    Track track = tally.track();
    return new Votes(
        track.name().equals(Track.MAIN) ? null : track.name(),
        track.required(),
        tally.inFavour(),
        tally.needed(),
        tally.open().stream().map(seat -> seat.holder().name()).toList());
  }
}
