package dev.routeslip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.support.Http;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each backup in {@code released} was made by the release that it is named after, and is never
 * changed. The JSON file beside each backup holds that release's API responses. Later releases may
 * add keys, and must keep the recorded keys.
 */
@Tag("slow")
class ReleasedDataTest {
  static Stream<Arguments> releases() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/released"))) {
      return files.filter(file -> file.toString().endsWith(".zip")).toList().stream()
          .flatMap(
              backup -> Stream.of(false, true).map(postgres -> Arguments.of(backup, postgres)));
    }
  }

  /**
   * A release copies the files that this test writes to {@code target/released} into {@code
   * released}.
   */
  @Test
  void aBackupOfThisBuildRestoresWithTheSameApiResponses() throws IOException {
    Path backup = Path.of("target/released/next.zip").toAbsolutePath();
    ReleaseBackup.writeTo(backup);
    aBackupRestoresWithTheSameApiResponses(backup, false);
  }

  @ParameterizedTest(name = "{0}, on PostgreSQL: {1}")
  @MethodSource("releases")
  void aBackupRestoresWithTheSameApiResponses(Path backup, boolean postgres) throws IOException {
    JsonNode then = Json.read(Files.readString(ReleaseBackup.answersOf(backup)));
    assertThat(then.get("answers")).isNotEmpty();
    assertThat(then.get("files")).isNotEmpty();
    try (TestSite site =
        TestSite.madeBy(
            postgres,
            empty ->
                assertThat(CommandResult.on(empty, "restore", backup.toString()).err())
                    .isEmpty())) {
      assertThat(CommandResult.on(site, "verify").out()).contains("OK: ");
      Http admin = new Http(site.server().url(), then.get("token").asText());
      then.get("answers")
          .forEachEntry(
              (path, answer) ->
                  assertKeepsRecordedValues(path, admin.get("/api/v1" + path).ok(), answer));
      then.get("files")
          .forEachEntry(
              (id, sha256) ->
                  assertThat(Sha256.of(admin.get("/api/v1/attachments/" + id).response().body()))
                      .isEqualTo(sha256.asText()));

      assertThat(site.anonymous().signIn("mia").get("/queue").text()).contains("Database course");
      assertThat(site.act("mia", 7, "approve").stage()).isEqualTo("finance");
      admin.json("POST", "/api/v1/submissions/7/erasure", "{comment: Asked}").ok();
      site.services().wipeJob().run();
      assertThat(site.dump()).doesNotContainIgnoringCase("Database course");
      assertThat(CommandResult.on(site, "verify").out()).contains("Erased: 1 of", "OK: ");
      assertThat(
              admin
                  .get("/api/v1/audit?action=form_published")
                  .ok()
                  .at("/items/0/sealed_at")
                  .isTextual())
          .isEqualTo(!backup.endsWith("next.zip"));
    }
  }

  private static void assertKeepsRecordedValues(String place, JsonNode now, JsonNode then) {
    if (then.isObject()) {
      then.forEachEntry(
          (key, value) -> assertKeepsRecordedValues(place + "." + key, now.path(key), value));
    } else if (place.equals("/mail-templates.items")) {
      // A later release may add built-in mails, and keeps each recorded one.
      then.forEach(template -> assertThat(now).as(place).contains(template));
    } else if (place.equals("/mail-templates.total")) {
      assertThat(now.asInt()).as(place).isGreaterThanOrEqualTo(then.asInt());
    } else if (then.isArray()) {
      assertThat(now).as(place).hasSameSizeAs(then);
      IntStream.range(0, then.size())
          .forEach(
              index ->
                  assertKeepsRecordedValues(
                      place + "[" + index + "]", now.get(index), then.get(index)));
    } else if (place.endsWith(".blocked_reason") && then.isTextual() && !now.equals(then)) {
      // The reason is kept word for word, and is followed by the way out.
      assertThat(now.asText()).as(place).startsWith(then.asText() + " An administrator can ");
    } else {
      assertThat(now).as(place).isEqualTo(then);
    }
  }
}
