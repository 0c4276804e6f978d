package dev.routeslip.service.table;

import dev.routeslip.form.table.LookupTable;
import dev.routeslip.form.value.DateParser;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.form.value.NumberParser;
import dev.routeslip.service.Transaction;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.table.LookupTableRepository;
import dev.routeslip.store.table.LookupTableWriter;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Adds, replaces or removes one row of a lookup table. The caller has checked the right to do so.
 */
public record RowSaver(Transaction tx, LookupTable table) {
  public static RowSaver of(Transaction tx, String name) {
    return new RowSaver(
        tx,
        tx.repositories()
            .lookupTables()
            .table(name)
            .orElseThrow(() -> RefusedException.notFound("tables.notFound", name)));
  }

  /**
   * {@code typed} are the cells by column name, read as {@code localizer} writes numbers and dates.
   * A column that is left out becomes empty.
   */
  public void put(Map<String, String> typed, Localizer localizer, String cause) {
    List<FieldError> errors = new ArrayList<>();
    typed.keySet().stream()
        .filter(name -> table.column(name).isEmpty())
        .forEach(name -> errors.add(new FieldError(name, Message.of("tables.noSuchColumn", name))));
    List<String> cells = new ArrayList<>();
    for (LookupTable.Column column : table.columns()) {
      try {
        cells.add(cell(column, typed.getOrDefault(column.name(), ""), cells.isEmpty(), localizer));
      } catch (InvalidValueException bad) {
        cells.add("");
        errors.add(
            new FieldError(
                "cell." + column.name(),
                Message.of("common.about", column.header(), bad.reason())));
      }
    }
    RefusedException.throwIfAny(errors);
    LookupTableWriter writer = tx.repositories().lookupTableWriter();
    Optional<List<String>> earlier =
        tx.repositories().lookupTables().row(table.name(), cells.get(0));
    if (earlier.isEmpty() && table.size() >= LookupTable.MAX_ROWS) {
      throw RefusedException.tooLarge("tables.full", LookupTable.MAX_ROWS);
    }
    int last = writer.lastPosition(table.name());
    int position = writer.positionOf(table.name(), cells.get(0)).orElse(last + 1);
    writer.removeRows(table.name(), earlier.stream().toList());
    writer.addRows(table.name(), List.of(new LookupTableRepository.PlacedRow(position, cells)));
    writer.put(
        new LookupTable(
            table.name(),
            IntStream.range(0, cells.size())
                .mapToObj(
                    index -> {
                      LookupTable.Column column = table.columns().get(index);
                      return new LookupTable.Column(
                          column.name(),
                          column.header(),
                          column.type(),
                          column.hasEmptyCells() || cells.get(index).isEmpty());
                    })
                .toList(),
            table.size() + (earlier.isEmpty() ? 1 : 0)),
        Math.max(last, position),
        tx.now());

    tx.audit(
        AuditLogRepository.Action.ROW_SAVED,
        table.name(),
        mayHoldAnswers()
            ? cause
            : earlier.map(old -> String.join(" · ", old) + " → ").orElse("")
                + String.join(" · ", cells));
  }

  void remove(String key) {
    List<String> row =
        tx.repositories()
            .lookupTables()
            .row(table.name(), key)
            .orElseThrow(
                () ->
                    RefusedException.notFound(
                        "value.noSuchRow", TextNormalizer.shortenedLine(key)));
    LookupTableWriter writer = tx.repositories().lookupTableWriter();
    writer.removeRows(table.name(), List.of(row));
    writer.put(
        new LookupTable(table.name(), table.columns(), table.size() - 1),
        writer.lastPosition(table.name()),
        tx.now());
    tx.audit(
        AuditLogRepository.Action.ROW_REMOVED,
        table.name(),
        mayHoldAnswers() ? "" : String.join(" · ", row));
  }

  /** A form's action fills cells with answers, which the audit log must not hold. */
  private boolean mayHoldAnswers() {
    return tx.repositories().forms().all().stream()
        .map(version -> version.form().definition())
        .anyMatch(
            definition ->
                definition.contains("put_row") && definition.contains(Json.write(table.name())));
  }

  private static String cell(
      LookupTable.Column column, String typed, boolean isKey, Localizer localizer) {
    String text =
        Normalizer.normalize(
            TextNormalizer.trimmed(typed).replaceAll("[\\n\\t]+", " "), Normalizer.Form.NFC);
    int most = isKey ? LookupTable.MAX_KEY : LookupTable.MAX_CELL;
    if (text.length() > most) {
      throw new InvalidValueException("value.maxLength", most, text.length());
    } else if (text.isEmpty() && isKey) {
      throw new InvalidValueException("value.enter");
    }
    return text.isEmpty()
        ? text
        : switch (column.type()) {
          case TEXT -> text;
          case NUMBER ->
              NumberParser.parse(text, "", localizer.writesDecimalComma()).toPlainString();
          case DATE -> DateParser.dateOfAnyYear(text, localizer).toString();
        };
  }
}
