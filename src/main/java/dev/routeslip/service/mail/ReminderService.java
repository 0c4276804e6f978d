package dev.routeslip.service.mail;

import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SubmissionListener;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.store.mail.ReminderRepository;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.LowerCaseEnum;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Schedules and sends reminders and overdue mails to the people whom a submission waits on. These
 * mails are not events, so they are not journalled.
 */
public record ReminderService(Transactions transactions) implements SubmissionListener {
  private static final int AT_A_TIME = 200;

  public void sendDue() {
    for (ReminderRepository.Reminder reminder :
        transactions
            .database()
            .read(repositories -> repositories.reminders().due(transactions.now(), AT_A_TIME))) {
      transactions.update(
          Caller.SYSTEM,
          WriteScope.ofSubmission(reminder.submission()),
          tx -> {
            if (tx.repositories().reminders().claim(reminder)) {
              tx.repositories()
                  .submissions()
                  .load(reminder.submission())
                  .ifPresent(stored -> send(tx, reminder, stored.submission()));
            }
          });
    }
  }

  @Override
  public void afterSave(
      Transaction tx,
      Submission before,
      Submission after,
      OutboxRepository.@Nullable ActionChain cause) {
    if (!tx.site().sendsMail() || after.workflowState().since(before.workflowState()).isEmpty()) {
      return;
    }
    int visit = after.workflowState().visit().number();
    if (visit != before.workflowState().visit().number()) {
      remindLater(tx, after);
    }
    // An armed deadline needs no overdue mail: its timeout action runs, and notifies any new holder
    // of the seat.
    if (after.form().actions().defaultMails()
        && !after.workflowState().deadline().equals(before.workflowState().deadline())) {
      after
          .workflowState()
          .deadline()
          .filter(timer -> !timer.armed() && (timer.stranded() || timer.dueAt().isAfter(tx.now())))
          .ifPresent(
              timer ->
                  tx.repositories()
                      .reminders()
                      .set(
                          new ReminderRepository.Reminder(
                              after.id(), BuiltInMail.OVERDUE.key(), visit, timer.dueAt())));
    }
  }

  private static void send(
      Transaction tx, ReminderRepository.Reminder reminder, Submission submission) {
    if (submission.workflowState().visit().number() != reminder.visit()) {
      return;
    }
    BuiltInMail builtInMail = LowerCaseEnum.find(BuiltInMail.class, reminder.kind()).orElseThrow();
    new MailQueue(tx)
        .notify(
            builtInMail,
            new SeatAccess(submission, tx.viewer().engineContext()).waitingOn(),
            OutboxPayload.SubmissionSnapshotRef.of(submission, 0));
    if (builtInMail == BuiltInMail.REMINDER) {
      remindLater(tx, submission);
    }
  }

  private static void remindLater(Transaction tx, Submission submission) {
    Optional.ofNullable(submission.stage().review().remindEvery())
        .ifPresent(
            every ->
                tx.repositories()
                    .reminders()
                    .set(
                        new ReminderRepository.Reminder(
                            submission.id(),
                            BuiltInMail.REMINDER.key(),
                            submission.workflowState().visit().number(),
                            tx.viewer().engineContext().calendar().after(tx.now(), every))));
  }
}
