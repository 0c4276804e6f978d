package dev.routeslip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.form.field.Filled;
import dev.routeslip.form.stage.Span;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Submissions;
import dev.routeslip.service.view.SubmissionView;
import dev.routeslip.support.Agreement;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Plays the scenario files through the real services, on a virtual clock. */
class ScenarioTest {
  @TestFactory
  Stream<DynamicTest> scenarios() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/scenarios"))) {
      return files
          .sorted()
          .map(file -> TestSite.yaml(Resources.text("/scenarios/" + file.getFileName())))
          .toList()
          .stream()
          .flatMap(
              file ->
                  file.path("scenarios")
                      .valueStream()
                      .map(
                          scenario ->
                              dynamicTest(
                                  scenario.path("name").asText(), () -> play(file, scenario))));
    }
  }

  private static void play(JsonNode file, JsonNode scenario) {
    try (TestSite site = TestSite.withAdmin()) {
      file.path("groups").forEachEntry((name, group) -> site.group(name, Json.object()));
      file.path("groups").forEachEntry(site::group);
      file.path("people").forEachEntry((name, person) -> site.put(name, Json.object()));
      file.path("people").forEachEntry(site::put);
      site.publish(Json.write(file.path("forms")));
      Play play = new Play(site, file.path("people").deepCopy());
      for (JsonNode step : scenario.path("steps")) {
        try {
          play.take(step);
        } catch (AssertionError | RuntimeException failure) {
          throw new AssertionError(
              scenario.path("name") + " at " + step + ": " + failure.getMessage(), failure);
        }
      }
    }
  }

  private static final class Play {
    private final TestSite site;
    private final JsonNode people;
    private long latest;

    Play(TestSite site, JsonNode people) {
      this.site = site;
      this.people = people;
    }

    void take(JsonNode step) {
      SubmissionView own = null;
      if (step.has("refused")) {
        refuse(step);
      } else if (step.has("do")) {
        own = act(step);
      } else if (step.has("wait")) {
        site.pass(
            Duration.between(
                site.now(),
                TestSite.CALENDAR.after(site.now(), Span.parse(step.get("wait").asText()))));
      } else if (step.has("publish")) {
        site.publish(Json.write(step.get("publish")));
      } else {
        String username = step.get("person").get("username").asText();
        site.put(
            username,
            ((ObjectNode) people.get(username)).<JsonNode>setAll((ObjectNode) step.get("person")));
      }
      for (JsonNode hidden : step.path("absent")) {
        assertThat(own.data().has(hidden.asText())).as(hidden + " is shown").isFalse();
      }
      if (step.has("expect")) {
        expect(
            step.get("expect"),
            Json.tree(
                own != null
                        && (own.status() == Status.DRAFT || step.get("do").asText().equals("view"))
                    ? own
                    : site.view(latest)));
      }
      if (latest != 0) {
        Agreement.check(site, latest);
      }
    }

    private void refuse(JsonNode step) {
      String before = site.dump();
      Refusal refusal = catchThrowableOfType(Refusal.class, () -> act(step));
      assertThat(refusal).as("a refusal").isNotNull();
      if (step.get("refused").isTextual()) {
        assertThat(refusal.errors())
            .extracting(error -> Filled.fieldOf(error.field()))
            .contains(step.get("refused").asText());
      }
      assertThat(refusal.getMessage()).isNotBlank();
      assertThat(site.dump()).isEqualTo(before);
    }

    private SubmissionView act(JsonNode step) {
      Submissions submissions = site.services().submissions();
      Caller caller = TestSite.as(step.get("as").asText());
      ObjectNode data = step.has("data") ? (ObjectNode) step.get("data") : Json.object();
      SubmissionView result =
          switch (step.get("do").asText()) {
            case "create" ->
                submissions.create(
                    caller, step.get("form").asText(), data, step.path("draft").asBoolean(), null);
            case "view" -> submissions.get(caller, latest);
            default ->
                submissions.act(
                    caller,
                    latest,
                    new Command(
                        step.get("do").asText(),
                        step.path("comment").asText(),
                        data,
                        step.path("to").textValue(),
                        step.path("for").textValue(),
                        step.path("track").textValue(),
                        step.get("stages"),
                        null));
          };
      latest = result.id();
      return result;
    }

    private static void expect(JsonNode expected, JsonNode actual) {
      expected.forEachEntry(
          (key, value) -> {
            if (key.equals("data")) {
              expect(value, actual.get("data"));
            } else if (value.isNumber() && actual.path(key).isNumber()) {
              assertThat(actual.get(key).decimalValue())
                  .as(key)
                  .isEqualByComparingTo(value.decimalValue());
            } else {
              assertThat(actual.path(key).toString()).as(key).isEqualTo(value.toString());
            }
          });
    }
  }
}
