package dev.routeslip.service.libreforms;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Holds the documents to import in a scratch file, and in memory only what orders and finds them.
 */
final class DocumentSpool implements AutoCloseable {
  static final int MAX_DOCUMENTS = 500_000;
  private static final int MAX_DOCUMENT_BYTES = 3_000_000;
  private final RandomAccessFile file;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Map<String, String> forms = new HashMap<>();
  private long end;

  record Entry(String id, String form, long createdAt, long offset, int length) {}

  DocumentSpool(Path folder) throws IOException {
    this.file = new RandomAccessFile(folder.resolve("documents").toFile(), "rw");
  }

  /**
   * Returns why the document is left out, if it is. The same document from a second file is no
   * fault.
   */
  Optional<String> add(OldDocument document) throws IOException {
    // Json.write would turn the float 1e+16 into an integer, and its signature would then fail.
    byte[] bytes = document.json().toString().getBytes(UTF_8);
    Entry earlier = entries.get(document.id());
    if (document.fault().isPresent()) {
      return document.fault();
    } else if (bytes.length > MAX_DOCUMENT_BYTES) {
      return Optional.of("it is larger than the limit of 3 MB");
    } else if (earlier != null) {
      OldDocument first = read(earlier);
      return first.form().equals(document.form())
              && first.data().equals(document.data())
              && first.text("last_modified").equals(document.text("last_modified"))
          ? Optional.empty()
          : Optional.of("a different document with its id was read first");
    } else if (entries.size() == MAX_DOCUMENTS) {
      throw RefusedException.tooLarge(
          "common.verbatim",
          "One run takes " + MAX_DOCUMENTS + " documents. Import some forms' files at a time.");
    }
    file.seek(end);
    file.write(bytes);
    entries.put(
        document.id(),
        new Entry(
            document.id(),
            forms.computeIfAbsent(document.form(), name -> name),
            document.createdAt().toEpochMilli(),
            end,
            bytes.length));
    end += bytes.length;
    return Optional.empty();
  }

  List<Entry> oldestFirst() {
    return entries.values().stream()
        .sorted(Comparator.comparingLong(Entry::createdAt).thenComparingLong(Entry::offset))
        .toList();
  }

  Optional<Entry> find(String id) {
    return Optional.ofNullable(entries.get(id));
  }

  synchronized OldDocument read(Entry entry) {
    try {
      byte[] bytes = new byte[entry.length()];
      file.seek(entry.offset());
      file.readFully(bytes);
      return new OldDocument(Json.MAPPER.readTree(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
