package dev.routeslip.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Benchmarks Routeslip against Flowable, and with a million submissions. The method is in
 * docs/operating/performance.md.
 */
public final class Bench {
  private static final List<String> PARTS =
      List.of(
          "flows",
          "queue",
          "pages",
          "load",
          "export",
          "start",
          "limits",
          "paperwork",
          "builder",
          "campaign",
          "pdf",
          "libreforms");

  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    List<String> parts = arguments.length == 0 ? PARTS : List.of(arguments);
    if (!PARTS.containsAll(parts)) {
      throw new IllegalArgumentException("The parts are " + PARTS);
    }
    // A contender's threads would keep a failed run from ending.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              failure.printStackTrace();
              System.exit(1);
            });
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
    Report report = new Report();
    Path folder =
        Files.createDirectories(Path.of(System.getProperty("bench.folder", "target/bench")));
    try (DurablePostgres postgres = new DurablePostgres()) {
      if (parts.contains("flows")) {
        FlowBench.race(folder, postgres, report);
      }
      // Generating the data is not timed, so both databases are filled in parallel.
      boolean served = !Collections.disjoint(parts, List.of("pages", "load", "export"));
      BenchData large = new BenchData(folder.resolve("large"), 1_000_000);
      BenchData small = new BenchData(folder.resolve("small"), 100_000);
      CompletableFuture<Void> filling =
          CompletableFuture.runAsync(
              served ? large::fill : () -> {}, task -> new Thread(task).start());
      if (served) {
        small.fill();
      }
      if (parts.contains("queue")) {
        QueueBench.race(folder, postgres, filling, report);
      }
      filling.join();
      if (served) {
        new HttpBench(small, large, report).measure(parts);
      }
    }
    if (parts.contains("start")) {
      ReleaseBench.measure(folder, report);
    }
    if (parts.contains("libreforms")) {
      LibreFormsBench.measure(folder, report);
    }
    if (parts.contains("limits")) {
      LimitsBench.time(report);
    }
    if (parts.contains("paperwork")) {
      PaperworkBench.measure(report);
    }
    if (parts.contains("builder")) {
      BuilderBench.measure(report);
    }
    if (parts.contains("campaign")) {
      CampaignBench.measure(report);
    }
    if (parts.contains("pdf")) {
      PdfBench.measure(report);
    }
    report.writeTo(Path.of("target/bench.json"));
    System.exit(0);
  }
}
