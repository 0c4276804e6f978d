package dev.routeslip.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.people.Guests;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.store.submission.SubmissionWriter;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RefusedException;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs the engine and stores its result. Every change to a submission goes through here, and to
 * each listener in order.
 */
public record SubmissionSaver(List<SubmissionListener> listeners) {
  public StoredSubmission create(Transaction tx, Submission blank, ObjectNode data, boolean draft) {
    Viewer viewer = tx.viewer();
    if (viewer.person().isGuest()) {
      RateLimit.SUBMISSIONS_OF_GUEST.spend(tx, Guests.mailboxOf(viewer.person().email()), 1);
    }
    return insert(
        tx,
        blank,
        Engine.create(
            blank, viewer.person(), viewer.context(), data, draft, viewer.engineContext()),
        null);
  }

  public StoredSubmission act(Transaction tx, StoredSubmission stored, Command command) {
    Submission after = tx.viewer().runEngine(stored.submission(), command);
    if (stored.submission().stage().review().duties().reauthenticate()
            == ReviewPolicy.Reauthentication.PASSWORD
        && LowerCaseEnum.find(Decision.class, command.action())
            .filter(Decision::movesForward)
            .isPresent()
        && !tx.caller().authentication().reauthenticated()) {
      throw RefusedException.invalid("password", "action.passwordAgain");
    }
    JournalLimit.check(stored, command.action());
    listeners.forEach(listener -> listener.beforeAct(stored.submission(), after));
    return update(tx, stored, after, null);
  }

  /**
   * Lets the system act on a submission, whether or not the caller may read it. An altered or
   * erased submission is skipped.
   */
  public void applySystemStep(
      Transaction tx, long id, BiFunction<Submission, EngineContext, Submission> step) {
    tx.repositories()
        .submissions()
        .load(id)
        .filter(stored -> !stored.submission().origin().altered())
        .ifPresent(
            stored ->
                store(
                    tx,
                    stored,
                    step.apply(stored.submission(), tx.viewer().engineContext()),
                    null));
  }

  /** {@code cause} is the form action that creates the submission; null if a person does. */
  public StoredSubmission insert(
      Transaction tx,
      Submission blank,
      Submission created,
      OutboxRepository.@Nullable ActionChain cause) {
    FilingRules rules = new FilingRules(tx);
    rules.check(blank, created);
    return tellListeners(
        tx,
        blank,
        tx.repositories()
            .submissionWriter()
            .insert(rules.withReference(blank, created), signing(tx, created), null),
        cause);
  }

  public StoredSubmission update(
      Transaction tx,
      StoredSubmission stored,
      Submission after,
      OutboxRepository.@Nullable ActionChain cause) {
    new FilingRules(tx).check(stored.submission(), after);
    return store(tx, stored, after, cause);
  }

  private StoredSubmission store(
      Transaction tx,
      StoredSubmission stored,
      Submission after,
      OutboxRepository.@Nullable ActionChain cause) {
    return tellListeners(
        tx,
        stored.submission(),
        tx.repositories()
            .submissionWriter()
            .update(
                stored,
                new FilingRules(tx).withReference(stored.submission(), after),
                signing(tx, stored.submission())),
        cause);
  }

  private StoredSubmission tellListeners(
      Transaction tx,
      Submission before,
      StoredSubmission stored,
      OutboxRepository.@Nullable ActionChain cause) {
    // Small revisions are bounded by the request rate, and a draft overwrites its own.
    if (stored.revision().isLarge()
        && !tx.caller().isSystem()
        && (before.id() == 0
            || before.workflowState().revision()
                != stored.submission().workflowState().revision())) {
      RateLimit.LARGE_ANSWERS_OF_PERSON.spend(
          tx, tx.caller().username(), stored.revision().body().length());
    }
    listeners.forEach(listener -> listener.afterSave(tx, before, stored.submission(), cause));
    return stored;
  }

  private static SubmissionWriter.Signing signing(Transaction tx, Submission submission) {
    return new SubmissionWriter.Signing(
        tx.caller().authentication(),
        tx.now(),
        entry ->
            entry.movesForward()
                    && submission
                        .stageNamed(entry.stage())
                        .filter(
                            stage ->
                                stage.review().duties().reauthenticate()
                                    == ReviewPolicy.Reauthentication.PASSKEY)
                        .isPresent()
                ? new PasskeyDecisions(tx).prove(entry)
                : entry);
  }
}
