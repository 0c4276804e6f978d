package dev.routeslip.service.submission;

import dev.routeslip.engine.Engine;
import dev.routeslip.engine.action.SendLinkAction;
import dev.routeslip.engine.rules.GuestSeats;
import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.read.PdfMapping;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Viewer;
import dev.routeslip.service.evidence.SignaturesView;
import dev.routeslip.service.view.AnswerDiff;
import dev.routeslip.service.view.AnswerView;
import dev.routeslip.service.view.DecisionPanelView;
import dev.routeslip.service.view.HistoryItemView;
import dev.routeslip.service.view.HolderNames;
import dev.routeslip.service.view.ProgressStepView;
import dev.routeslip.service.view.ProgressTracker;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.service.view.WorkflowDiagramView;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.LowerCaseEnum;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the submission page shows to one person.
 *
 * @param panel null unless the person may decide
 */
public record SubmissionDetailView(
    SubmissionSummaryView row,
    Facts facts,
    List<AnswerView> answers,
    List<AnswerDiff.Difference> differences,
    List<ProgressStepView> tracker,
    WorkflowDiagramView diagram,
    SignaturesView signatures,
    List<HistoryItemView> history,
    Offers offers,
    @Nullable DecisionPanelView panel) {

  public record Facts(
      String form,
      int formVersion,
      String seen,
      @Nullable String externalRef,
      @Nullable HistoryItemView returnNote,
      boolean hasGuests,
      boolean hasOwnPdf,
      boolean held) {}

  /**
   * What the person may do with the submission.
   *
   * @param editable whether the person may open the edit page
   * @param buttons the form's custom operations
   * @param stages the stages to which an administrator may move the submission
   * @param seats the seats that an administrator may reassign; a value is {@code track/holder}
   * @param guests the guests who are asked, and whose link this person may send again
   */
  public record Offers(
      List<String> actions,
      boolean editable,
      List<SelectOption> buttons,
      List<SelectOption> stages,
      List<SelectOption> seats,
      List<SelectOption> revocable,
      boolean printable,
      List<AskedGuest> guests) {}

  /** {@code seat} is {@code track/holder}. */
  public record AskedGuest(String seat, String address, boolean correctable, boolean undelivered) {}

  public static SubmissionDetailView of(
      Viewer viewer,
      Submission submission,
      SignaturesView signatures,
      Optional<Answers> lastDecidedOn) {
    SubmissionRights rights = viewer.rights(submission);
    Facts facts =
        new Facts(
            submission.form().name(),
            submission.version().number(),
            submission.seen(),
            submission.origin().externalRef(),
            HistoryItemView.returnNote(viewer, submission),
            Guests.isGuest(submission.submitter())
                || submission.workflowState().asked().stream()
                    .anyMatch(holder -> Guests.isGuest(holder.name())),
            PdfMapping.isIn(submission.form()),
            viewer.person().isAdmin()
                && viewer.references().repositories().holds().isHeld(submission.id()));
    return new SubmissionDetailView(
        SubmissionSummaryView.of(viewer, submission),
        facts,
        AnswerView.listOf(viewer, submission),
        lastDecidedOn
            .map(before -> AnswerDiff.between(viewer, before, submission))
            .orElse(List.of()),
        ProgressTracker.of(viewer, submission),
        WorkflowDiagramView.of(viewer.localizer(), submission),
        signatures,
        HistoryItemView.listOf(viewer, submission),
        offers(viewer, submission, rights),
        DecisionPanelView.of(viewer, submission));
  }

  public boolean may(String action) {
    return offers.actions().contains(action);
  }

  public boolean mayDecide() {
    return LowerCaseEnum.keys(Decision.class).stream().anyMatch(this::may);
  }

  private static Offers offers(Viewer viewer, Submission submission, SubmissionRights rights) {
    Localizer localizer = viewer.localizer();
    List<String> actions = Engine.offered(submission, viewer.person(), viewer.engineContext());
    List<SelectOption> buttons =
        submission.form().operations().values().stream()
            .filter(operation -> operation.isCustom() && actions.contains(operation.name()))
            .map(operation -> new SelectOption(operation.name(), localizer.say(operation.label())))
            .toList();
    List<SelectOption> stages =
        !actions.contains("set_stage")
            ? List.of()
            : submission.settableStages().stream()
                .map(stage -> new SelectOption(stage.name(), localizer.say(stage.label())))
                .toList();
    List<SelectOption> seats =
        !actions.contains("reassign")
            ? List.of()
            : Tally.of(submission).stream()
                .filter(tally -> !tally.track().isOwnStatement())
                .flatMap(
                    tally ->
                        Stream.concat(
                            Stream.of(
                                    new SelectOption(
                                        DecisionPanelView.key(tally.track(), ""),
                                        DecisionPanelView.inTrack(
                                            localizer,
                                            tally.track(),
                                            localizer.say("admin.emptySeat"))))
                                .filter(choice -> tally.hasVacancy()),
                            tally.open().stream()
                                .map(
                                    seat ->
                                        new SelectOption(
                                            DecisionPanelView.key(
                                                tally.track(), seat.holder().name()),
                                            DecisionPanelView.inTrack(
                                                localizer,
                                                tally.track(),
                                                HolderNames.name(viewer, seat.holder()))))))
                .toList();
    List<SelectOption> revocable =
        submission.workflowState().revocableBy(viewer.person().username()).stream()
            .map(approval -> revocable(localizer, submission, approval))
            .toList();
    return new Offers(
        actions,
        actions.contains("edit") && rights.mayEdit(),
        buttons,
        stages,
        seats,
        revocable,
        rights.mayPrint() && submission.status() != Status.DRAFT,
        new GuestSeats(submission)
            .due().stream()
                .filter(
                    seat ->
                        actions.contains(SendLinkAction.NAME)
                            && !submission.form().operations().containsKey(SendLinkAction.NAME))
                .map(
                    seat ->
                        new AskedGuest(
                            seat.track() + "/" + seat.holder().name(),
                            Guests.addressOf(seat.holder().name()),
                            SendLinkAction.correctableField(submission, seat, rights).isPresent(),
                            viewer
                                .references()
                                .repositories()
                                .outbox()
                                .hasFailed(
                                    seat.holder().name(),
                                    submission.id(),
                                    new GuestSeats(submission).askedAt(seat))))
                .toList());
  }

  private static SelectOption revocable(
      Localizer localizer, Submission submission, Approval approval) {
    Stage stage =
        submission
            .stageNamed(submission.workflowState().visits().get(approval.visit()).stage())
            .orElseThrow();
    Track track = stage.review().track(submission.workflowState().seat(approval.seat()).track());
    return new SelectOption(
        DecisionPanelView.key(track, ""),
        DecisionPanelView.inTrack(localizer, track, localizer.say(stage.label())));
  }
}
