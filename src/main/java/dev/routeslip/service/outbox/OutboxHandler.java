package dev.routeslip.service.outbox;

import dev.routeslip.store.outbox.OutboxRepository;
import java.util.function.Consumer;

/** Delivers some kinds of outbox item. */
public interface OutboxHandler {
  boolean handles(OutboxPayload payload);

  /**
   * Delivers the item, and either marks it as done or leaves that to {@code doneLater}, which marks
   * it with the rest of its batch. If this throws, the dispatcher fails the item or schedules
   * another try.
   */
  void deliver(
      OutboxRepository.Item item, OutboxPayload payload, Consumer<OutboxRepository.State> doneLater)
      throws Exception;
}
