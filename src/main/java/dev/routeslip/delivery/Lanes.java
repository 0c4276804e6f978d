package dev.routeslip.delivery;

import dev.routeslip.service.outbox.Dispatch;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each receiver that has something due a thread of its own, so that none waits for another.
 */
public final class Lanes implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Lanes.class);

  private final Dispatch dispatch;
  private final Set<String> busy = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "delivery");
            thread.setDaemon(true);
            return thread;
          });

  public Lanes(Dispatch dispatch) {
    this.dispatch = dispatch;
  }

  public void startDue() {
    dispatch.dueLanes().stream()
        .filter(busy::add)
        .forEach(lane -> threads.execute(() -> drain(lane)));
  }

  /** What is still under way after a moment stays in the outbox, and is tried again. */
  @Override
  public void close() {
    threads.shutdown();
    try {
      if (!threads.awaitTermination(3, TimeUnit.SECONDS)) {
        LOG.info("Stopped while waiting for {} receivers", busy.size());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void drain(String lane) {
    try {
      boolean more = true;
      while (more && !threads.isShutdown()) {
        more = dispatch.deliverNext(lane);
      }
    } catch (RuntimeException failure) {
      LOG.error("A delivery could not be recorded, and will be tried again", failure);
    } finally {
      busy.remove(lane);
    }
  }
}
