package dev.routeslip.service.libreforms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.routeslip.store.libreforms.UserDatabase;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads all of an instance's files before anything is written, so that a damaged file stops the
 * import at once.
 */
final class InstanceReader {
  private static final String TABLE = "_default";
  private static final ObjectReader TREES =
      Json.MAPPER
          .reader()
          .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);
  final OldDirectory directory = new OldDirectory();
  final DocumentSpool documents;

  /** The form file that {@code get_form_config} gave, if one was among the files. */
  Optional<String> formFile = Optional.empty();

  private final ImportReport report;

  InstanceReader(DocumentSpool documents, ImportReport report) {
    this.documents = documents;
    this.report = report;
  }

  /** {@code environment} is the ENV of the file names; empty to work it out. */
  void read(Path source, String environment) throws IOException {
    if (Files.isRegularFile(source)) {
      readJson(source);
      return;
    }
    Path folder =
        Files.isDirectory(source.resolve("instance")) ? source.resolve("instance") : source;
    List<Path> files;
    try (Stream<Path> listed = Files.list(folder)) {
      files =
          listed
              .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(".json"))
              .sorted()
              .toList();
    }
    Map<Path, String> environments = new HashMap<>();
    for (Path file : files) {
      environmentOf(file).ifPresent(found -> environments.put(file, found));
    }
    String chosen = choose(new TreeSet<>(environments.values()), environment);
    Optional<Path> people =
        Stream.of(chosen.equals("development") ? "DEV_app.sqlite" : "app.sqlite", "app.sqlite")
            .map(folder::resolve)
            .filter(Files::isRegularFile)
            .findFirst();
    if (files.isEmpty() && people.isEmpty()) {
      throw refusal(
          folder + " holds no JSON file and no app.sqlite. Name libreForms' instance folder.");
    }
    people.ifPresent(file -> directory.addTables(UserDatabase.read(file)));
    for (Path file : files) {
      if (environments.getOrDefault(file, chosen).equals(chosen)) {
        readJson(file);
      } else {
        report.note(file.toString(), "left out, since it is not of the environment " + chosen);
      }
    }
    if (directory.users.isEmpty()) {
      report.note(folder.toString(), "it holds no people, so no signature can be checked");
    }
  }

  private static String choose(Set<String> found, String asked) {
    if (asked.isEmpty()
        ? found.size() > 1 && !found.contains("production")
        : !found.isEmpty() && !found.contains(asked)) {
      throw refusal(
          "The folder has these environments: "
              + String.join(", ", found)
              + ". Choose one with --environment.");
    }
    return !asked.isEmpty() ? asked : found.size() == 1 ? found.iterator().next() : "production";
  }

  /** Only a file of documents, which starts with TinyDB's table, is of an environment. */
  private static Optional<String> environmentOf(Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    try (InputStream start = Files.newInputStream(file)) {
      return name.indexOf('_') > 0
              && new String(start.readNBytes(100), UTF_8).contains('"' + TABLE + '"')
          ? Optional.of(name.substring(0, name.indexOf('_')))
          : Optional.empty();
    }
  }

  private void readJson(Path file) throws IOException {
    try (JsonParser parser = TREES.createParser(file.toFile())) {
      JsonToken first = parser.nextToken();
      if (first != null && first != JsonToken.START_OBJECT) {
        report.error(file.toString(), "it is not one of libreForms' files, and is left out");
        return;
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        parser.nextToken();
        readPart(file, key, parser);
      }
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "There is more after the end");
      }
    } catch (JsonProcessingException damaged) {
      throw refusal(
          file
              + place(damaged.getLocation())
              + ": the file is damaged, and nothing was imported: "
              + TextNormalizer.shortenedLine(
                  damaged.getOriginalMessage().replaceAll("(?s) \\(start marker.*", "")));
    } catch (CharConversionException | NumberFormatException damaged) {
      throw refusal(
          file + ": the file is damaged, and nothing was imported: " + damaged.getMessage());
    }
  }

  private void readPart(Path file, String key, JsonParser parser) throws IOException {
    JsonToken start = parser.currentToken();
    if (key.equals("content") && start == JsonToken.VALUE_STRING) {
      formFile = Optional.of(parser.getText());
    } else if (start == JsonToken.START_ARRAY
        || (key.equals(TABLE) && start == JsonToken.START_OBJECT)) {
      for (JsonToken token = parser.nextValue(); !token.isStructEnd(); token = parser.nextValue()) {
        String place = file + place(parser.currentTokenLocation());
        JsonNode item =
            requireNonNullElse(TREES.<JsonNode>readTree(parser), NullNode.getInstance());
        if (key.equals(TABLE) || item.has("metadata") || !directory.addRecord(item)) {
          OldDocument document = new OldDocument(item);
          documents
              .add(document)
              .ifPresent(
                  why ->
                      report.error(
                          place,
                          ("document " + TextNormalizer.shortenedLine(document.id())).strip()
                              + " is left out, since "
                              + why));
        }
      }
    } else {
      parser.skipChildren();
      if (!key.equals("status")) {
        report.error(
            file.toString(),
            "'"
                + TextNormalizer.shortenedLine(key)
                + "' is nothing that libreForms stores, and is left out");
      }
    }
  }

  private static String place(@Nullable JsonLocation location) {
    return location == null ? "" : ":" + location.getLineNr() + ":" + location.getColumnNr();
  }

  private static RefusedException refusal(String text) {
    return RefusedException.conflict("common.verbatim", text);
  }
}
