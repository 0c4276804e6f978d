package dev.routeslip.service.outbox;

import dev.routeslip.service.Transactions;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.HeapPermits;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers outbox items, with retries and backoff. No transaction is open while it waits for a
 * receiver.
 */
public final class OutboxDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxDispatcher.class);
  private static final Duration LEASE = Duration.ofSeconds(10);
  private static final Duration GIVE_UP_AFTER = Duration.ofDays(3);

  private static final List<Duration> BACKOFF =
      Stream.of("5S", "5M", "30M", "2H", "5H", "10H", "14H", "20H", "24H")
          .map(pause -> Duration.parse("PT" + pause))
          .toList();

  /** A mail that waits for the settings to be mended is tried every 30 minutes, the third pause. */
  private static final int STEPS_FOR_SETTINGS = 3;

  private static final int MAX_ERROR = 500;
  private static final int MAILS_IN_BATCH = 20;

  /**
   * A mail that is sent but not yet marked is sent again after a crash, so a slow batch marks as it
   * goes.
   */
  private static final Duration MOST_UNMARKED = Duration.ofSeconds(1);

  private final Transactions transactions;
  private final List<OutboxHandler> handlers;
  private final Transport transport;
  private final Map<String, List<Long>> underWay = new ConcurrentHashMap<>();

  public OutboxDispatcher(
      Transactions transactions, Transport transport, List<OutboxHandler> handlers) {
    this.transport = transport;
    this.transactions = transactions;
    this.handlers = handlers;
  }

  /** Extends the leases of the deliveries in progress, so that no other process takes them over. */
  public void renewLeases() {
    underWay.forEach(
        (lane, ids) ->
            transactions
                .database()
                .update(
                    WriteScope.ofLane(lane),
                    repositories ->
                        repositories.outbox().renew(ids, transactions.now().plus(LEASE))));
  }

  /** Runs at startup, since whatever made deliveries fail may have been fixed. */
  public void retryAllNow() {
    transactions
        .database()
        .update(repositories -> repositories.outbox().retryAllNow(transactions.now()));
  }

  public List<String> dueLanes() {
    return transactions
        .database()
        .read(repositories -> repositories.outbox().dueLanes(transactions.now()));
  }

  /**
   * Attempts the lane's next due item, or its next batch of mails. Returns false if nothing could
   * be leased.
   */
  public boolean deliverNext(String lane) {
    int most = OutboxPayload.BATCHED_LANES.contains(lane) ? MAILS_IN_BATCH : 1;
    List<OutboxRepository.Item> leased =
        transactions
            .database()
            .write(
                WriteScope.ofLane(lane),
                repositories ->
                    repositories
                        .outbox()
                        .lease(lane, most, transactions.now(), transactions.now().plus(LEASE)));
    if (leased.isEmpty()) {
      return false;
    }
    List<Long> ids = leased.stream().map(OutboxRepository.Item::id).toList();
    underWay.put(lane, ids);
    try {
      transport.overOneConnection(() -> attemptAll(lane, leased));
    } finally {
      underWay.remove(lane, ids);
    }
    return true;
  }

  private void attemptAll(String lane, List<OutboxRepository.Item> batch) {
    Map<Long, OutboxRepository.State> done = new TreeMap<>();
    Instant markedAt = transactions.now();
    try {
      for (OutboxRepository.Item item : batch) {
        HeapPermits.scoped(() -> attempt(item, outcome -> done.put(item.id(), outcome)));
        if (transactions.now().isAfter(markedAt.plus(MOST_UNMARKED))) {
          mark(lane, done);
          markedAt = transactions.now();
        }
      }
    } finally {
      mark(lane, done);
    }
  }

  private void mark(String lane, Map<Long, OutboxRepository.State> done) {
    if (!done.isEmpty()) {
      transactions
          .database()
          .update(
              WriteScope.ofLane(lane),
              repositories ->
                  done.forEach(
                      (id, outcome) ->
                          repositories
                              .outbox()
                              .recordOutcome(id, outcome, null, transactions.now())));
      done.clear();
    }
  }

  private void attempt(OutboxRepository.Item item, Consumer<OutboxRepository.State> doneLater) {
    try {
      OutboxPayload payload =
          transactions
              .database()
              .read(
                  repositories ->
                      repositories.outbox().isLarge(item.id())
                          ? Optional.<OutboxPayload>empty()
                          : Optional.of(readPayload(repositories, item)))
              .orElseGet(
                  () -> {
                    HeapPermits.acquire();
                    return transactions
                        .database()
                        .read(repositories -> readPayload(repositories, item));
                  });
      handlers.stream()
          .filter(handler -> handler.handles(payload))
          .findFirst()
          .orElseThrow()
          .deliver(item, payload, doneLater);
    } catch (RefusedException.TooSoonException busy) {
      recordOutcome(
          item,
          OutboxRepository.State.PENDING,
          busy.getMessage(),
          transactions.now().plusSeconds(busy.secondsToWait()));
    } catch (Transport.SettingsRefusedException refused) {
      waitForSettings(
          item, TextNormalizer.shortened(String.valueOf(refused.getMessage()), MAX_ERROR));
    } catch (Transport.UndeliverableException | RefusedException permanent) {
      recordOutcome(
          item,
          OutboxRepository.State.FAILED,
          String.valueOf(permanent.getMessage()),
          transactions.now());
    } catch (Exception | LinkageError failure) {
      boolean givenUp =
          item.attempts() > BACKOFF.size()
              && !transactions.now().isBefore(item.createdAt().plus(GIVE_UP_AFTER));
      Instant next =
          givenUp
              ? transactions.now()
              : transactions.now().plus(BACKOFF.get(Math.min(item.attempts(), BACKOFF.size()) - 1));
      recordOutcome(
          item,
          givenUp ? OutboxRepository.State.FAILED : OutboxRepository.State.PENDING,
          failure instanceof IOException && failure.getMessage() != null
              ? failure.getMessage()
              : failure.toString(),
          next);
    }
  }

  /**
   * Keeps the mail queued however long it takes, and alerts the administrators, who cannot be told
   * by mail.
   */
  private void waitForSettings(OutboxRepository.Item item, String why) {
    boolean first =
        transactions
            .database()
            .write(
                repositories -> {
                  boolean known = repositories.settings().mailProblem().isPresent();
                  repositories.settings().setMailProblem(why);
                  recordOutcome(
                      item,
                      OutboxRepository.State.PENDING,
                      why,
                      transactions
                          .now()
                          .plus(BACKOFF.get(Math.min(item.attempts(), STEPS_FOR_SETTINGS) - 1)));
                  return !known;
                });
    if (first) {
      LOG.error(
          "The mail server refuses our settings, and mail stays queued: {}",
          why.replaceAll("\\p{Cc}", " "));
    }
  }

  public static OutboxPayload readPayload(Repositories repositories, OutboxRepository.Item item) {
    return Json.read(
        repositories
            .outbox()
            .payloadJson(item.id())
            .map(
                content -> {
                  if (content.equals(OutboxWriter.NO_CONTENT)) {
                    throw RefusedException.tooLarge(
                        "common.verbatim", String.valueOf(item.lastError()));
                  }
                  return content;
                })
            .orElseThrow(() -> RefusedException.conflict("deliveries.unreadable")),
        OutboxPayload.class);
  }

  private void recordOutcome(
      OutboxRepository.Item item,
      OutboxRepository.State state,
      @Nullable String error,
      Instant next) {
    if (state == OutboxRepository.State.FAILED) {
      LOG.warn("Delivery {} ({}) has failed for good", item.id(), item.address().kind());
    }
    transactions
        .database()
        .update(
            WriteScope.ofLane(item.address().lane()),
            repositories ->
                repositories
                    .outbox()
                    .recordOutcome(
                        item.id(),
                        state,
                        error == null
                            ? null
                            : error.substring(0, Math.min(MAX_ERROR, error.length())),
                        next));
  }
}
