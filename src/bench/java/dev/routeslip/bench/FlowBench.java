package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures flows per second, with the contenders taking turns in each round. */
final class FlowBench {
  static final int MOST_THREADS = 16;
  private static final List<Integer> THREADS = List.of(1, 4, MOST_THREADS);
  private static final int OPEN = 10_000;
  private static final int ROUNDS = Integer.getInteger("bench.rounds", 5);
  private static final int MOST_WARM_ROUNDS = Integer.getInteger("bench.warm", 30);
  private static final Duration TURN = Duration.ofSeconds(3);

  /**
   * Warm-up ends when a contender's last three turns are within this factor of the three before.
   */
  private static final double LEVEL = 1.03;

  /** {@code url} reaches its PostgreSQL database directly; null if it has none. */
  private record Entrant(String name, Contender contender, String url, LongAdder done) {}

  private final List<Entrant> entrants = new ArrayList<>();
  private final Map<String, Map<Integer, List<Double>>> rates = new HashMap<>();
  private final Report report;

  private FlowBench(Report report) {
    this.report = report;
  }

  static void race(Path parent, DurablePostgres postgres, Report report) throws Exception {
    try (DelayingProxy proxy = new DelayingProxy(postgres.port(), Duration.ofMillis(1))) {
      new FlowBench(report).race(Files.createTempDirectory(parent, "flows"), postgres, proxy);
    }
  }

  private void race(Path folder, DurablePostgres postgres, DelayingProxy proxy) throws Exception {
    int rows;
    try (RouteslipContender counting = new RouteslipContender(folder.resolve("counting"), null)) {
      rows = counting.rowsWritten();
    }
    report.put("rows_per_flow", rows);
    enter("sqlite", new RouteslipContender(folder.resolve("sqlite"), null), null);
    for (String place : List.of("postgres", "far_postgres")) {
      UnaryOperator<String> reach = place.equals("postgres") ? url -> url : proxy::through;
      String ours = postgres.create("ours_" + place);
      String plain = postgres.create("flowable_" + place);
      String tuned = postgres.create("flowable_tuned_" + place);
      Stream.of("jit = off", "enable_seqscan = off", "plan_cache_mode = force_generic_plan")
          .forEach(
              setting ->
                  DurablePostgres.run(
                      tuned, "alter database flowable_tuned_" + place + " set " + setting));
      report.put("round_trip_ms_" + place, DurablePostgres.roundTrip(reach.apply(ours)));
      enter("flowable_" + place, new FlowableContender(reach.apply(plain)), plain);
      enter(place, new RouteslipContender(folder.resolve(place), reach.apply(ours)), ours);
      enter("flowable_tuned_" + place, new FlowableContender(reach.apply(tuned)), tuned);
    }
    together(entrants.size(), index -> entrants.get(index).contender().keepOpen(OPEN));
    enter("floor", new SqliteBaseline(folder.resolve("floor.db"), rows), null);

    entrants.forEach(this::warmUp);
    for (int round = 0; round < ROUNDS; round++) {
      for (int threads : THREADS) {
        entrants.forEach(
            entrant ->
                rates
                    .computeIfAbsent(entrant.name(), name -> new TreeMap<>())
                    .computeIfAbsent(threads, count -> new ArrayList<>())
                    .add(turn(entrant, threads)));
      }
    }
    for (Entrant entrant : entrants) {
      assertThat(entrant.contender().approved())
          .as("flows that ended approved on " + entrant.name())
          .isEqualTo(entrant.done().sum());
      entrant.contender().close();
      rates
          .get(entrant.name())
          .forEach(
              (threads, rounds) ->
                  report.put("flows_per_second_" + entrant.name() + "_" + threads, rounds));
    }
    List<Double> flowable = best("flowable_postgres", "flowable_tuned_postgres");
    report.put("flows_postgres_vs_flowable", Report.ratios(best("postgres"), flowable));
    report.put(
        "flows_far_postgres_vs_flowable",
        Report.ratios(
            best("far_postgres"), best("flowable_far_postgres", "flowable_tuned_far_postgres")));
    report.put("flows_sqlite_vs_flowable", Report.ratios(best("sqlite"), flowable));
    report.put("flows_share_of_floor", Report.ratios(best("sqlite"), best("floor")));
    MailedFlowBench.measure(folder, postgres, report);
  }

  private void enter(String name, Contender contender, String url) {
    entrants.add(new Entrant(name, contender, url, new LongAdder()));
  }

  private void warmUp(Entrant entrant) {
    vacuum(entrant);
    List<Double> turns = new ArrayList<>();
    while (turns.size() < MOST_WARM_ROUNDS
        && (turns.size() < 6 || sumOfThree(turns, 0) > LEVEL * sumOfThree(turns, 3))) {
      turns.add(turn(entrant, turns.size() % 3 == 2 ? MOST_THREADS : 4));
    }
    report.keepRounds("warm_up_" + entrant.name(), turns);
  }

  private static double sumOfThree(List<Double> turns, int fromEnd) {
    return turns.subList(turns.size() - fromEnd - 3, turns.size() - fromEnd).stream()
        .mapToDouble(rate -> rate)
        .sum();
  }

  /** The rounds of whichever of these entrants and thread counts has the highest median. */
  private List<Double> best(String... names) {
    return Stream.of(names)
        .flatMap(name -> rates.get(name).values().stream())
        .max(Comparator.comparingDouble(rounds -> Report.percentile(rounds, 0.5)))
        .orElseThrow();
  }

  private static double turn(Entrant entrant, int threads) {
    double rate =
        turn(
            entrant.contender(),
            entrant.done(),
            threads,
            entrant.contender() instanceof SqliteBaseline ? TURN.dividedBy(6) : TURN);
    vacuum(entrant);
    return rate;
  }

  /** Autovacuum would otherwise run during the next contender's turn, and slow it. */
  private static void vacuum(Entrant entrant) {
    if (entrant.url() != null) {
      DurablePostgres.run(entrant.url(), "vacuum analyze");
    }
  }

  static double turn(Contender contender, LongAdder done, int threads, Duration length) {
    long before = done.sum();
    long start = System.nanoTime();
    together(
        threads,
        thread -> {
          while (System.nanoTime() - start < length.toNanos()) {
            contender.flow(thread);
            done.increment();
          }
        });
    return (done.sum() - before) * 1e9 / (System.nanoTime() - start);
  }

  /** Runs {@code work} on several threads and waits for them. Throws if a thread failed. */
  static void together(int threads, IntConsumer work) {
    IntStream.range(0, threads)
        .mapToObj(
            thread ->
                CompletableFuture.runAsync(
                    () -> work.accept(thread), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
