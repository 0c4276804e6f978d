package dev.routeslip.service.libreforms;

import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.text.HeapPermits;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Counts what an import does, and passes each finding on as it is made, so that none is held in
 * memory.
 */
public final class ImportReport {
  private final Consumer<String> lines;
  private final Map<Count, Integer> counts = new EnumMap<>(Count.class);

  public enum Count {
    PEOPLE_ADDED,
    PEOPLE_KEPT,
    GROUPS_ADDED,
    DOCUMENTS_ADDED,
    DOCUMENTS_KEPT,
    UNDER_WAY,
    BLOCKED,
    SIGNATURES_VALID,
    SIGNATURES_MARKED,
    ERRORS
  }

  public ImportReport(Consumer<String> lines) {
    this.lines = lines;
  }

  public int count(Count what) {
    return counts.getOrDefault(what, 0);
  }

  void add(Count what, int amount) {
    counts.merge(what, amount, Integer::sum);
  }

  void note(String subject, String text) {
    // The files' own text must not send escape sequences to a terminal.
    lines.accept((subject + ": " + text).replaceAll("\\p{Cc}", " "));
  }

  /** Something that is left out. */
  void error(String subject, String text) {
    add(Count.ERRORS, 1);
    note(subject, "error: " + text);
  }

  /** Runs a transaction with a report of its own, which counts only if it commits. */
  void write(Transactions transactions, BiConsumer<Transaction, ImportReport> work) {
    record Findings(ImportReport report, List<String> lines) {}
    try {
      Findings findings =
          transactions.write(
              Caller.SYSTEM,
              tx -> {
                List<String> held = new ArrayList<>();
                ImportReport own = new ImportReport(held::add);
                work.accept(tx, own);
                return new Findings(own, held);
              });
      findings.report().counts.forEach(this::add);
      findings.lines().forEach(lines);
    } finally {
      HeapPermits.release();
    }
  }
}
