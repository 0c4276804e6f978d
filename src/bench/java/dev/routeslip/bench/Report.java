package dev.routeslip.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Collects the benchmark results, prints each as it arrives, and writes them as JSON at the end.
 */
final class Report {
  private final long began = System.nanoTime();
  private final ObjectNode figures = Json.object();
  private final ObjectNode spreads = Json.object();
  private final ObjectNode rounds = Json.object();

  /** Records the median of the samples, with their minimum and maximum. Returns the median. */
  double put(String key, List<Double> samples) {
    spreads
        .putObject(key)
        .put("min", rounded(Collections.min(samples)))
        .put("max", rounded(Collections.max(samples)))
        .put("samples", samples.size());
    keepRounds(key, samples);
    put(key, percentile(samples, 0.5));
    return percentile(samples, 0.5);
  }

  void keepRounds(String key, List<Double> samples) {
    rounds.set(key, Json.tree(samples.stream().map(Report::rounded).toList()));
  }

  void put(String key, double figure) {
    figures.put(key, rounded(figure));
    JsonNode spread = spreads.path(key);
    System.out.printf(
        Locale.ROOT,
        "%-44s %10s %s%n",
        key,
        figures.get(key).decimalValue().toPlainString(),
        spread.isEmpty()
            ? ""
            : " ("
                + spread.get("min").decimalValue().toPlainString()
                + " to "
                + spread.get("max").decimalValue().toPlainString()
                + ")");
  }

  /** Divides each sample by the other list's sample from the same round. */
  static List<Double> ratios(List<Double> numerators, List<Double> denominators) {
    return IntStream.range(0, numerators.size())
        .mapToObj(round -> numerators.get(round) / denominators.get(round))
        .toList();
  }

  static double percentile(List<Double> samples, double share) {
    return samples.stream().sorted().toList().get((int) Math.ceil(share * samples.size()) - 1);
  }

  static double millisecondsOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  void writeTo(Path file) throws IOException {
    put("bench_minutes", (System.nanoTime() - began) / 6e10);
    figures
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put("java", Runtime.version().toString());
    Files.writeString(
        file,
        figures.<ObjectNode>set("spread", spreads).set("rounds", rounds).toPrettyString() + "\n");
  }

  private static BigDecimal rounded(double figure) {
    return BigDecimal.valueOf(figure)
        .setScale(figure >= 100 ? 0 : 2, java.math.RoundingMode.HALF_UP);
  }
}
