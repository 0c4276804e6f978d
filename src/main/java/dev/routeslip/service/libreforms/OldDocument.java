package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.service.view.DocumentIds;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One document as libreForms stored it. */
record OldDocument(JsonNode json) {
  JsonNode data() {
    return json.path("data");
  }

  JsonNode metadata() {
    return json.path("metadata");
  }

  String text(String key) {
    return metadata().path(key).asText("");
  }

  String id() {
    return text("document_id");
  }

  String form() {
    return text("form_name");
  }

  Instant createdAt() {
    return time(text("created_at")).orElseThrow();
  }

  /** A time without an offset is in the document's own zone. Empty if it is no time. */
  Optional<Instant> time(String written) {
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              written.replaceFirst(" ", "T"), OffsetDateTime::from, LocalDateTime::from);
      return Optional.of(
              parsed instanceof LocalDateTime local
                  ? local.atZone(ZoneId.of(metadata().path("timezone").asText("UTC"))).toInstant()
                  : Instant.from(parsed))
          .filter(
              time ->
                  time.isAfter(Instant.EPOCH) && time.atOffset(ZoneOffset.UTC).getYear() < 10_000)
          .map(time -> time.truncatedTo(ChronoUnit.MILLIS));
    } catch (DateTimeException unreadable) {
      return Optional.empty();
    }
  }

  /** The ids among its answers, any of which may be a link. */
  List<String> mentionedIds() {
    return data()
        .valueStream()
        .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
        .map(JsonNode::asText)
        .filter(DocumentIds::isWellFormed)
        .distinct()
        .toList();
  }

  /** What keeps it from being imported. */
  Optional<String> fault() {
    return Optional.ofNullable(
        !data().isObject() || !metadata().isObject()
            ? "it has no data or no metadata"
            : !DocumentIds.isWellFormed(id())
                ? "its document_id is not 24 hexadecimal digits"
                : DocumentIds.isMadeHere(id())
                    ? "it is an export from Routeslip, and not from libreForms"
                    : form().isEmpty()
                        ? "it has no form_name"
                        : time(text("created_at")).isEmpty()
                            ? "its created_at is no time"
                            : metadata().hasNonNull("journal")
                                    && !metadata().get("journal").isArray()
                                ? "its journal is no list"
                                : null);
  }
}
