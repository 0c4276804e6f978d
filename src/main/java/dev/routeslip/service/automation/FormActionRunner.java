package dev.routeslip.service.automation;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.SystemActions;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.plugin.Plugin;
import dev.routeslip.service.Caller;
import dev.routeslip.service.JournalLimit;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.OutboxHandler;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.PluginEvent;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.table.RowSaver;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Carries out queued form actions: webhooks, HTTP requests, plug-in calls and changes to other
 * submissions.
 */
public record FormActionRunner(
    Transactions transactions, SubmissionSaver saver, PluginRunner plugins, Transport transport)
    implements OutboxHandler {
  @Override
  public boolean handles(OutboxPayload payload) {
    return !(payload instanceof OutboxPayload.Mail);
  }

  @Override
  public void deliver(
      OutboxRepository.Item item, OutboxPayload payload, Consumer<OutboxRepository.State> doneLater)
      throws Exception {
    if (payload instanceof OutboxPayload.PutRow
        || payload instanceof OutboxPayload.SetValue
        || payload instanceof OutboxPayload.Create) {
      transactions.update(Caller.SYSTEM, tx -> apply(tx, item, payload));
    } else {
      call(item, payload);
      doneLater.accept(OutboxRepository.State.SENT);
    }
  }

  private void call(OutboxRepository.Item item, OutboxPayload payload) throws Exception {
    if (payload instanceof OutboxPayload.Webhook webhook) {
      transport.send(item.messageId(), webhook);
    } else if (payload instanceof OutboxPayload.Request request) {
      transport.send(item.messageId(), request);
    } else if (payload instanceof OutboxPayload.Call call) {
      Plugin plugin =
          plugins
              .named(call.plugin())
              .orElseThrow(() -> RefusedException.notFound("deliveries.noPlugin", call.plugin()));
      JsonNode parameters = call.parameters();
      if (parameters == null || parameters.isNull()) {
        plugin.after(call.happening());
      } else {
        plugin.handle(call.happening(), PluginEvent.plain(parameters));
      }
    }
  }

  /**
   * Makes the change and marks the item as sent in one transaction, so that the change happens
   * exactly once.
   */
  private void apply(Transaction tx, OutboxRepository.Item item, OutboxPayload payload) {
    OutboxRepository outbox = tx.repositories().outbox();
    if (outbox
        .find(item.id())
        .filter(now -> now.state() == OutboxRepository.State.PENDING)
        .isEmpty()) {
      return;
    }
    if (payload instanceof OutboxPayload.PutRow put) {
      RowSaver.of(tx, put.table()).put(put.cells(), Localizer.ENGLISH, "#" + put.source());
    } else if (payload instanceof OutboxPayload.SetValue set) {
      StoredSubmission target =
          Optional.of(set.id().replaceFirst("^#", ""))
              .filter(id -> id.matches("\\d{1,18}"))
              .flatMap(id -> tx.repositories().submissions().load(Long.parseLong(id)))
              .filter(stored -> stored.submission().form().name().equals(set.form()))
              .orElseThrow(
                  () ->
                      RefusedException.notFound(
                          "deliveries.noTarget",
                          set.form(),
                          TextNormalizer.shortenedLine(set.id())));
      JournalLimit.check(target, SystemActions.SET_VALUE);
      saver.update(
          tx,
          target,
          new SystemActions(set.source(), tx.viewer().context(), tx.viewer().engineContext())
              .setValue(target.submission(), set.field(), set.value()),
          item.link());
    } else if (payload instanceof OutboxPayload.Create create) {
      Submission blank =
          Submission.blank(
              tx.submissions().blank(create.form(), null).version(),
              create.submitter(),
              null,
              tx.now());
      saver.insert(
          tx,
          blank,
          new SystemActions(create.source(), tx.viewer().context(), tx.viewer().engineContext())
              .create(blank, create.data()),
          item.link());
    }
    outbox.recordOutcome(item.id(), OutboxRepository.State.SENT, null, tx.now());
  }
}
