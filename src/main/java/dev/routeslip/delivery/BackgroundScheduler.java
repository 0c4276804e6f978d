package dev.routeslip.delivery;

import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the periodic background jobs and outbox delivery. Pending work is stored in the database,
 * not in this class.
 */
public final class BackgroundScheduler implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundScheduler.class);

  private final ScheduledExecutorService executor =
      Executors.newScheduledThreadPool(6, task -> new Thread(task, "scheduler"));
  private final List<Future<?>> tasks;
  private final OutboxWorkers outboxWorkers;
  private final AtomicBoolean outageLogged = new AtomicBoolean();

  /** A task, and the pause between the end of one run and the start of the next. */
  public record Job(Duration pause, Runnable task) {}

  /** Starts the jobs, and the delivery of the outbox. */
  public BackgroundScheduler(OutboxDispatcher dispatcher, List<Job> jobs) {
    dispatcher.retryAllNow();
    this.outboxWorkers = new OutboxWorkers(dispatcher);
    this.tasks =
        Stream.concat(
                jobs.stream(),
                Stream.of(
                    new Job(Duration.ofMinutes(1), () -> outageLogged.set(false)),
                    new Job(Duration.ofMillis(250), outboxWorkers::startDue),
                    new Job(Duration.ofSeconds(2), dispatcher::renewLeases)))
            .<Future<?>>map(job -> every(job.pause(), job.task()))
            .toList();
  }

  @Override
  public void close() {
    tasks.forEach(task -> task.cancel(false));
    executor.shutdown();
    try {
      if (!executor.awaitTermination(10, TimeUnit.SECONDS)) {
        LOG.warn("Background work was still running at shutdown");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    outboxWorkers.close();
  }

  private Future<?> every(Duration pause, Runnable task) {
    return executor.scheduleWithFixedDelay(
        () -> {
          try {
            task.run();
          } catch (DatabaseUnavailableException unavailable) {
            if (outageLogged.compareAndSet(false, true)) {
              LOG.error("Background work waits: {}", unavailable.getMessage());
            }
          } catch (RuntimeException failure) {
            // An uncaught exception would cancel all later runs of this task.
            LOG.error("Background work failed, and will be tried again", failure);
          }
        },
        0,
        pause.toMillis(),
        TimeUnit.MILLISECONDS);
  }
}
