package dev.routeslip.service.filling;

import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.rules.CorrectedAnswers;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.form.field.ValidationResult;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.service.Caller;
import dev.routeslip.service.FilingRules;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.submission.SubmissionService;
import dev.routeslip.service.view.AnswerView;
import dev.routeslip.service.view.LiveUpdate;
import dev.routeslip.service.view.ProgressStepView;
import dev.routeslip.service.view.ProgressTracker;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves the page on which a form is filled in: opens it, checks the answers, saves a draft, and
 * submits.
 */
public record FormFillingService(
    Transactions transactions, SubmissionService submissions, SubmissionSaver saver) {
  /**
   * What is being filled in: a new submission of a form, or an existing submission.
   *
   * @param id 0 for a new submission
   * @param review whether the reviewer's fields are being filled in
   */
  public record FillTarget(String form, long id, boolean review) {
    public static FillTarget newOf(String form) {
      return new FillTarget(form, 0, false);
    }

    public static FillTarget existing(long id) {
      return new FillTarget("", id, false);
    }

    public static FillTarget reviewOf(long id) {
      return new FillTarget("", id, true);
    }

    public WriteScope scope() {
      return id == 0 ? WriteScope.NEW_SUBMISSIONS : WriteScope.ofSubmission(id);
    }
  }

  /** The "Check your answers" page, which previews the result of submitting. */
  public record CheckAnswersView(
      FormPageView formPage,
      List<AnswerView> answers,
      List<ProgressStepView> ahead,
      @Nullable String blocked,
      int supersededApprovals) {}

  public record SavedDraft(long id, String seen) {}

  /**
   * {@code action} is the requested action, or {@code restart} if a changed answer restarted the
   * review.
   */
  public record ActionResult(long id, String action) {}

  /**
   * {@code posted} is what was typed so far; null to start from the stored answers. {@code edit}
   * changes those values before they are shown, for example by adding a row.
   */
  public FormPageView open(
      Caller caller, FillTarget target, @Nullable PostedInputs posted, Consumer<ObjectNode> edit) {
    return transactions.read(
        caller,
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ObjectNode typed = posted == null ? editable.stored() : editable.data(posted);
          edit.accept(typed);
          return editable.toPage(typed);
        });
  }

  public LiveUpdate live(Caller caller, FillTarget target, PostedInputs posted) {
    return transactions.read(
        caller,
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ValidationResult result =
              tx.viewer().validate(editable.submission, editable.data(posted), editable.writable);
          return LiveUpdate.forScript(tx.viewer(), result, editable.rights::isInAudienceOf, posted);
        });
  }

  /** Checks one page of a form with several, and returns the next page; empty after the last. */
  public Optional<Integer> leavePage(
      Caller caller, FillTarget target, PostedInputs posted, int page) {
    return transactions.read(
        caller,
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ObjectNode data = editable.data(posted);
          FormPageView formPage = editable.toPage(data);
          if (page < formPage.pages().size()) {
            RefusedException.throwIfAny(editable.errorsOn(formPage, page, data));
          }
          return formPage.shownFrom(page + 1);
        });
  }

  /**
   * What a reviewer must see before signing: values that could be read another way, and stored
   * totals that signing will correct.
   */
  public List<AnswerView> valuesToConfirm(Caller caller, long id, PostedInputs posted) {
    return transactions.read(
        caller,
        tx -> {
          Submission submission = tx.submissions().readable(id).submission();
          if (new SeatAccess(submission, tx.viewer().engineContext())
              .entitlementsOf(tx.viewer().person())
              .isEmpty()) {
            return List.of();
          }
          EditableSubmission editable = new EditableSubmission(tx, FillTarget.reviewOf(id));
          ObjectNode data = editable.data(posted);
          ValidationResult result = tx.viewer().validate(submission, data, editable.writable);
          if (!result.errors().isEmpty()) {
            return List.of();
          }
          Answers signed =
              CorrectedAnswers.of(submission.with(result.answers()), tx.viewer().engineContext());
          Set<String> changed = signed.differencesFrom(submission.answers());
          Set<String> corrected =
              CorrectedAnswers.of(submission, tx.viewer().engineContext())
                  .differencesFrom(submission.answers());
          Set<String> toConfirm =
              submission
                  .form()
                  .fields()
                  .names(
                      field ->
                          corrected.contains(field.name())
                              || (changed.contains(field.name())
                                  && !result.unshown().contains(field.name())
                                  && field.kind().isLocaleAmbiguous(data.path(field.name()))));
          return toConfirm.isEmpty()
              ? List.of()
              : editable.answersToCheck(data, signed).stream()
                  .filter(answer -> toConfirm.contains(answer.name()))
                  .toList();
        });
  }

  public CheckAnswersView check(
      Caller caller, FillTarget target, PostedInputs posted, String seen) {
    return transactions.read(
        caller,
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ObjectNode data = editable.data(posted);
          Submission before = editable.submission;
          Command command = editable.command(data, seen);
          Submission after =
              target.id() == 0
                  ? Engine.create(
                      before,
                      tx.viewer().person(),
                      tx.viewer().context(),
                      data,
                      false,
                      tx.viewer().engineContext())
                  : Engine.act(
                      before,
                      tx.viewer().person(),
                      tx.viewer().context(),
                      command,
                      tx.viewer().engineContext());

          new FilingRules(tx).checkUnique(before, after);
          return new CheckAnswersView(
              editable.toPage(data),
              editable.answersToCheck(data, after.answers()),
              ProgressTracker.ahead(tx.viewer(), after),
              SubmissionSummaryView.blockedReason(tx.viewer(), after),
              before.workflowState().approvals().size() - after.workflowState().approvals().size());
        });
  }

  /** Submits the form, or saves an edit. Returns the submission's id. */
  public long send(
      Caller caller, FillTarget target, PostedInputs posted, String seen, String comment) {
    return transactions.write(
        caller,
        target.scope(),
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ObjectNode data = editable.data(posted);
          Command command = editable.command(data, seen).withComment(comment);
          return (editable.record == null
                  ? saver.create(tx, editable.submission, data, false)
                  : saver.act(tx, editable.record, command))
              .submission()
              .id();
        });
  }

  /**
   * Also stores input that cannot be parsed yet, such as half a date, for when the draft is
   * resumed.
   */
  public SavedDraft saveDraft(Caller caller, FillTarget target, PostedInputs posted, String seen) {
    return transactions.write(
        caller,
        target.scope(),
        tx -> {
          EditableSubmission editable = new EditableSubmission(tx, target);
          ObjectNode data = editable.data(posted);
          ObjectNode unread = Json.object();
          tx.viewer().validate(editable.submission, data, editable.writable).faultyFields().stream()
              .filter(data::has)
              .forEach(name -> unread.set(name, data.replace(name, NullNode.getInstance())));
          if (editable.record != null && editable.submission.status() != Status.DRAFT) {
            throw RefusedException.conflict("conflict.submitted");
          }
          Submission saved =
              (editable.record == null
                      ? saver.create(tx, editable.submission, data, true)
                      : saver.act(
                          tx, editable.record, Command.of("edit").withData(data).withSeen(seen)))
                  .submission();
          tx.repositories().submissionWriter().saveUnparsedInput(saved, unread);
          return new SavedDraft(saved.id(), saved.seen());
        });
  }

  /**
   * Runs an action from the submission page. A reviewer's approval or edit also takes the posted
   * reviewer fields.
   */
  public ActionResult act(Caller caller, long id, Command command, PostedInputs posted) {
    return transactions.write(
        caller,
        WriteScope.ofSubmission(id),
        tx -> {
          Submission submission = tx.submissions().readable(id).submission();
          Engine.checkSeen(submission, command, tx.viewer().engineContext());
          boolean takesFields =
              Set.of("approve", "edit").contains(command.action())
                  && !new SeatAccess(submission, tx.viewer().engineContext())
                      .entitlementsOf(tx.viewer().person())
                      .isEmpty();
          Submission after =
              submissions.act(
                  tx,
                  id,
                  takesFields
                      ? command.withData(
                          new EditableSubmission(tx, FillTarget.reviewOf(id)).data(posted))
                      : command);
          boolean restarted =
              takesFields
                  && after.workflowState().history().stream()
                      .skip(submission.workflowState().history().size())
                      .anyMatch(Event::restarted);
          return new ActionResult(after.id(), restarted ? "restart" : command.action());
        });
  }
}
