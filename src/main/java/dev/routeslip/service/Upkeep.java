package dev.routeslip.service;

import dev.routeslip.engine.Engine;
import dev.routeslip.service.access.Throttle;
import dev.routeslip.store.Store;
import dev.routeslip.store.sql.Unavailable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the system does as time passes. */
public record Upkeep(Desk desk) {
  private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
  private static final Duration UNUSED_UPLOADS = Duration.ofDays(30);
  private static final Duration FINISHED_DELIVERIES = Duration.ofDays(30);

  public record Gauges(
      Map<String, Integer> byStatus, int pendingDeliveries, int failedDeliveries) {}

  /** A transaction for each, in which the engine looks again, so that none fires twice. */
  public void fireDeadlines() {
    // An altered one stays due for good, and must not take the write lock each time.
    List<Long> due =
        desk.database()
            .read(
                store ->
                    store.backlog().timedOut(desk.now()).stream()
                        .filter(
                            id ->
                                !store
                                    .submissions()
                                    .load(id)
                                    .orElseThrow()
                                    .submission()
                                    .origin()
                                    .altered())
                        .toList());
    for (long id : due) {
      try {
        desk.change(Caller.SYSTEM, work -> work.tend(id, Engine::timeOut));
      } catch (Unavailable outage) {
        throw outage;
      } catch (RuntimeException failure) {
        LOG.error("The deadline of submission {} could not be carried out", id, failure);
      }
    }
  }

  /** The first deadline that is still to come, for a virtual clock to stop at. */
  public Optional<Instant> nextDeadline() {
    return desk.database().read(store -> store.backlog().nextTimeout(desk.now()));
  }

  /** Keeps short the stretch that insights have to count one by one. */
  public void countOverdue() {
    if (desk.database().read(store -> store.counters().isBehind(desk.now()))) {
      desk.database().change(store -> store.counters().catchUp(desk.now()));
    }
  }

  /** How things stand, for whoever watches the installation. */
  public Gauges gauges() {
    return desk.database()
        .read(
            store ->
                new Gauges(
                    store.figures().byStatus(),
                    store.outbox().pending(),
                    store.outbox().failures()));
  }

  public void removeExpired() {
    desk.database()
        .change(
            store -> {
              store.credentials().removeExpired(desk.now());
              store.signIns().forgetFailuresBefore(desk.now().minus(Throttle.MEMORY));
              store.outbox().removeFinished(desk.now().minus(FINISHED_DELIVERIES));
              store.rememberedAnswers().removeBefore(desk.now().minus(Repeats.MEMORY));
              store.files().removeUnused(desk.now().minus(UNUSED_UPLOADS));
            });
  }

  /** Takes up what another process has set. */
  public void refreshSettings() {
    desk.live().refresh(desk.database());
  }

  /** Throws if the database cannot be read, or this process lacks its key. */
  public void checkHealth() {
    desk.database().read(Store::keys);
  }
}
