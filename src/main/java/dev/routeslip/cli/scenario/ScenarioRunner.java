package dev.routeslip.cli.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.cli.Installation;
import dev.routeslip.engine.Command;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.ValidationResult;
import dev.routeslip.form.stage.StageDuration;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Caller;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.text.DidYouMean;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.tabular.InvalidFileException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one scenario against a real installation, and checks their expectations. */
public final class ScenarioRunner {
  private final Installation installation;
  private final VirtualClock clock;
  private final Map<String, SimulatedPasskey> passkeys = new HashMap<>();
  private long latest;

  /** The actual result differs from what the scenario file expects. */
  public static final class MismatchException extends RuntimeException {
    MismatchException(String what) {
      super(what);
    }
  }

  /**
   * Loads the file's settings, people and forms. {@code installation} must be empty, and must use
   * {@code clock}.
   */
  public ScenarioRunner(Installation installation, VirtualClock clock, ScenarioFile file) {
    this.installation = installation;
    this.clock = clock;
    try {
      installation
          .transactions()
          .database()
          .update(repositories -> new ScenarioSetup(installation).load(file));
      installation.siteConfig().refresh();
      file.tables().forEach(this::replaceTable);
      file.forms().forEach(this::publish);
    } catch (RefusedException refusal) {
      throw new MismatchException(
          "The people, groups, tables and forms were refused: " + reasons(refusal));
    }
  }

  /** The id of the submission that the next step acts on; 0 until a step creates a submission. */
  public long latest() {
    return latest;
  }

  public void run(ScenarioFile.Step step) {
    JsonNode keys = step.keys();
    String refused = keys.path("refused").asText("no");
    Optional<SubmissionJson> actorView = Optional.empty();
    if (refused.matches("(?i)false|no|off")) {
      try {
        actorView = perform(step);
      } catch (RefusedException refusal) {
        throw new MismatchException(
            "expected it to be accepted, but it was refused: " + reasons(refusal));
      }
    } else {
      expectRefusal(step, refused);
    }
    OutboxDispatcher dispatcher = installation.dispatcher(new OfflineTransport());
    while (dispatcher.deliverNext(OutboxPayload.FORMS_LANE)) {
      // Run a form's actions on other forms as part of this step. No mail or webhook is sent.
    }
    if (keys.has("expect") || keys.has("absent")) {
      SubmissionJson seen =
          actorView
              .filter(
                  view -> view.status() == Status.DRAFT || keys.path("do").asText().equals("view"))
              .orElseGet(this::asAdministratorReadsIt);
      requireFields(
          seen,
          Stream.concat(
              ScenarioSetup.texts(keys.path("absent")).stream(),
              keys.path("expect").path("data").propertyStream().map(Map.Entry::getKey)));
      compare("", keys.path("expect"), Json.tree(seen));
      for (String field : ScenarioSetup.texts(keys.path("absent"))) {
        JsonNode value = requireNonNull(actorView.orElse(seen).data()).path(field);
        if (!value.isMissingNode()) {
          throw new MismatchException(
              "data." + field + ": expected it to be absent, actual " + value);
        }
      }
    }
  }

  private void expectRefusal(ScenarioFile.Step step, String field) {
    try {
      perform(step);
    } catch (RefusedException refusal) {
      // An unknown field or person is probably a typo, so it counts as the expected refusal only if
      // `refused` names that field.
      boolean asExpected =
          field.matches("(?i)true|yes|on")
              ? refusal.errors().stream()
                  .noneMatch(
                      error ->
                          Set.of("value.unknownField", "value.person")
                              .contains(error.message().key()))
              : refusal.errors().stream()
                  .anyMatch(
                      error ->
                          error.field().equals(field)
                              || ValidationResult.fieldOf(error.field()).equals(field));
      if (!asExpected) {
        throw new MismatchException(
            (field.matches("(?i)true|yes|on")
                    ? "refused for a name that is not there; if that is meant, name its key under 'refused': "
                    : "expected a refusal of '" + field + "', actual: ")
                + reasons(refusal));
      }
      return;
    }
    throw new MismatchException("expected a refusal, but it was accepted");
  }

  private Optional<SubmissionJson> perform(ScenarioFile.Step step) {
    JsonNode keys = step.keys();
    step.tables().forEach(this::replaceTable);
    step.forms().forEach(this::publish);
    if (keys.hasNonNull("wait")) {
      clock.runTo(
          installation
              .transactions()
              .site()
              .calendar()
              .after(clock.instant(), StageDuration.parse(keys.path("wait").asText())),
          installation.deadlineJob());
    } else if (keys.hasNonNull("person")) {
      new ScenarioSetup(installation)
          .change(
              requireKnownPerson(keys.path("person").path("username").asText()),
              keys.path("person"));
    } else if (keys.hasNonNull("do")) {
      SubmissionJson result = act(keys);
      latest = result.id();
      return Optional.of(result);
    }
    return Optional.empty();
  }

  /**
   * An unknown username, form or action throws a mismatch, so that a typo cannot pass as an
   * expected refusal.
   */
  private SubmissionJson act(JsonNode keys) {
    String as = keys.path("as").asText();
    String username =
        Guests.isGuest(as) ? Guests.named(Guests.addressOf(as)) : requireKnownPerson(as);
    String action = keys.path("do").asText();
    latest = keys.path("submission").asLong(latest);
    if (latest == 0 && !action.equals("create")) {
      throw new MismatchException("no step has created a submission yet");
    }
    Caller caller =
        new Caller(
            username,
            Guests.isGuest(as)
                ? new Authentication(Authentication.Method.EMAIL_CODE, null)
                : new Authentication(Authentication.Method.PASSWORD, null, true),
            Localizer.ENGLISH);
    ObjectNode data =
        keys.path("data") instanceof ObjectNode given
            ? new SampleUploads(installation.attachmentService(), caller).replaceInFields(given)
            : Json.object();
    try {
      return switch (action) {
        case "create" ->
            installation
                .submissionService()
                .create(
                    caller,
                    keys.path("form").asText(),
                    data,
                    ScenarioSetup.flag(keys.path("draft"), false),
                    text(keys, "external_ref"));
        case "view" -> installation.submissionService().get(caller, latest);
        default ->
            act(
                caller,
                new Command(
                    action,
                    keys.path("comment").asText(""),
                    data,
                    text(keys, "to"),
                    text(keys, "for"),
                    text(keys, "track"),
                    keys.get("stages"),
                    null));
      };
    } catch (RefusedException refusal) {
      throw Set.of("action.unknown", "form.notFound").contains(refusal.reason().key())
          ? new MismatchException(reasons(refusal))
          : refusal;
    }
  }

  private String requireKnownPerson(String username) {
    if (installation
        .transactions()
        .database()
        .read(repositories -> repositories.directory().person(username))
        .isEmpty()) {
      throw new MismatchException("nobody under 'people' is named '" + username + "'");
    }
    return username;
  }

  private void requireFields(SubmissionJson submission, Stream<String> names) {
    Set<String> fields =
        installation
            .transactions()
            .database()
            .read(repositories -> repositories.forms().versionsOf(submission.form()))
            .stream()
            .flatMap(version -> version.form().fields().all().stream())
            .map(Field::name)
            .collect(toSet());
    names
        .filter(name -> !fields.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new MismatchException(
                  "the form has no field '" + name + "'." + DidYouMean.didYouMean(name, fields));
            });
  }

  private SubmissionJson asAdministratorReadsIt() {
    try {
      return installation
          .submissionService()
          .get(new Caller("admin", Authentication.SYSTEM, Localizer.ENGLISH), latest);
    } catch (RefusedException refusal) {
      throw new MismatchException("there is no submitted submission to compare with");
    }
  }

  private void replaceTable(String name, byte[] file) {
    installation.lookupTableService().replace(Caller.SYSTEM, name, file, "", false);
  }

  private void publish(ScenarioFile.FormText form) {
    try {
      installation.formService().publish(Caller.SYSTEM, form.text().getBytes(UTF_8));
    } catch (FormService.InvalidFormException rejected) {
      throw new MismatchException(
          "a form has errors:"
              + rejected.problems().stream()
                  .filter(Problem::isError)
                  .map(
                      problem ->
                          "\n"
                              + form.path()
                              + ":"
                              + problem.at().line()
                              + ":"
                              + problem.at().column()
                              + ": error: "
                              + problem.message())
                  .collect(joining()));
    }
  }

  private static void compare(String prefix, JsonNode expected, JsonNode actual) {
    expected.forEachEntry(
        (key, value) -> {
          if (prefix.isEmpty() && key.equals("data")) {
            compare("data.", value, actual.path(key));
          } else if (!same(value, actual.path(key))) {
            throw new MismatchException(
                prefix
                    + key
                    + ": expected "
                    + value
                    + ", actual "
                    + (actual.has(key) ? actual.get(key) : "nothing"));
          }
        });
  }

  private static boolean same(JsonNode expected, JsonNode actual) {
    return (expected.isNull() && actual.isMissingNode())
        || expected.equals(
            (one, other) ->
                one.isNumber() && other.isNumber()
                    ? one.decimalValue().compareTo(other.decimalValue())
                    : one.equals(other) ? 0 : 1,
            actual);
  }

  private static @Nullable String text(JsonNode keys, String key) {
    return keys.hasNonNull(key) ? keys.get(key).asText() : null;
  }

  private static String reasons(RefusedException refusal) {
    if (refusal instanceof InvalidFileException file) {
      return file.rowErrors().stream()
          .map(error -> "row " + error.row() + ": " + Localizer.ENGLISH.say(error.message()))
          .collect(joining("; "));
    }
    return refusal.errors().isEmpty()
        ? refusal.getMessage()
        : refusal.errors().stream()
            .map(error -> error.field() + ": " + Localizer.ENGLISH.say(error.message()))
            .collect(joining("; "));
  }

  /** Refuses every delivery, since a scenario must not use the network. */
  private static final class OfflineTransport implements Transport {
    @Override
    public String siteUrl() {
      return "";
    }

    @Override
    public void send(String messageId, RenderedMail rendered) throws IOException {
      throw new UndeliverableException("A scenario sends nothing");
    }

    @Override
    public void send(String messageId, OutboxPayload.Webhook webhook) throws IOException {
      throw new UndeliverableException("A scenario sends nothing");
    }

    @Override
    public void send(String messageId, OutboxPayload.Request request) throws IOException {
      throw new UndeliverableException("A scenario sends nothing");
    }
  }

  /** A person gets a passkey when they first act on a form that asks for one. */
  private SubmissionJson act(Caller caller, Command command) {
    Function<Caller, SubmissionJson> acting =
        as -> installation.submissionService().act(as, latest, command);
    try {
      return acting.apply(caller);
    } catch (RefusedException refusal) {
      if (!refusal.reason().key().startsWith("passkey.")) {
        throw refusal;
      }
      return passkeys
          .computeIfAbsent(
              caller.username(),
              name -> SimulatedPasskey.addedBy(caller, installation.passkeyService()))
          .answering(caller, acting);
    }
  }
}
