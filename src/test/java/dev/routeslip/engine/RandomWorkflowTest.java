package dev.routeslip.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.rules.Tally;
import dev.routeslip.engine.state.Approval;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;

/** Drives random workflows, and checks the {@link Invariants} after every step. */
@PropertyDefaults(
    edgeCases = EdgeCasesMode.NONE,
    afterFailure = AfterFailureMode.PREVIOUS_SEED,
    shrinking = ShrinkingMode.OFF)
@Tag("slow")
class RandomWorkflowTest {
  private static final List<String> PEOPLE = RandomWorkflows.PEOPLE;

  @Provide
  Arbitrary<RandomForm> forms() {
    return RandomWorkflows.forms();
  }

  @Provide
  Arbitrary<List<RandomWorkflows.Place>> directories() {
    return RandomWorkflows.directories();
  }

  @Provide
  Arbitrary<List<RandomWorkflows.Move>> moves() {
    return RandomWorkflows.moves();
  }

  @Property(tries = 5000, seed = "20270301")
  void invariantsHoldInTheEngine(
      @ForAll("forms") RandomForm form,
      @ForAll("directories") List<RandomWorkflows.Place> directory,
      @ForAll("moves") List<RandomWorkflows.Move> moves) {
    moves.forEach(new Run(new EngineDriver(), form, directory)::play);
    Statistics.label("events")
        .coverage(
            coverage ->
                Stream.of(
                        "approved",
                        "denied",
                        "blocked",
                        "returned",
                        "resume",
                        "skip",
                        "fallback",
                        "ask_opinion",
                        "delegate",
                        "escalate",
                        "reassign",
                        "edit",
                        "auto_approve",
                        "reject",
                        "overdue",
                        "unsign",
                        "migrate",
                        "fast",
                        "approvers checked",
                        "approvers checked after a migration",
                        "a reviewer's answer dropped",
                        "decided for another",
                        "approved by a guest",
                        "send_link",
                        "carry_over",
                        "on_timeout")
                    .forEach(reached -> coverage.check(reached).count(count -> count >= 50)));
  }

  @Property(tries = 30, seed = "20270302")
  void invariantsHoldThroughTheDatabase(
      @ForAll("forms") RandomForm form,
      @ForAll("directories") List<RandomWorkflows.Place> directory,
      @ForAll("moves") List<RandomWorkflows.Move> moves) {
    try (DatabaseDriver driver = new DatabaseDriver()) {
      moves.forEach(new Run(driver, form, directory)::play);
    }
  }

  private static final class Run {
    private final WorkflowDriver driver;
    private final Map<Integer, RandomForm> versions = new HashMap<>();
    private RandomForm newest;
    private boolean placedByAdministrator;
    private boolean hadRisk;
    private Invariants invariants;
    private int version;

    Run(WorkflowDriver driver, RandomForm form, List<RandomWorkflows.Place> directory) {
      this.driver = driver;

      for (int index = 0; index < PEOPLE.size(); index++) {
        String username = PEOPLE.get(index);
        RandomWorkflows.Place place = directory.get(index);
        driver.put(
            new Person(
                username,
                username,
                username + "@example.org",
                place.groups(),
                place.manager().equals(username)
                    ? Map.of()
                    : Map.of(Person.MANAGER, List.of(place.manager())),
                Person.AccountFlags.ORDINARY,
                null,
                Map.of()));
      }
      retable(0);
      publish(form);
    }

    /** Adds a field each time, so that every call publishes a new version. */
    private void publish(RandomForm form) {
      newest = form;
      versions.put(versions.size() + 1, form);
      driver.publish(
          form.yaml()
              + IntStream.range(0, versions.size())
                  .mapToObj(n -> "  extra" + n + ": {}\n")
                  .collect(joining()));
    }

    void play(RandomWorkflows.Move move) {
      if (invariants == null
          || (driver.submission().status().hasEnded()
              && move.number() % 4 > 0
              && person("sam").isActive())) {
        driver.create(answers(move));
        placedByAdministrator = false;
        version = driver.submission().version().number();
        invariants = new Invariants();
        check(0);
      }
      int before = driver.submission().workflowState().history().size();
      Person person = person(pick(PEOPLE, move.who()));
      switch (move.kind()) {
        case "leave", "return" ->
            driver.put(
                person.with(new Person.AccountFlags(move.kind().equals("return"), false, false)));
        case "regroup" ->
            driver.put(
                person.withGroups(
                    pick(List.of(Set.of("red"), Set.of("blue"), Set.<String>of()), move.number())));
        case "away" -> goAway(person, pick(PEOPLE, move.other()));
        case "wait" -> driver.pass(Duration.ofHours(20L + move.number()));
        case "retable" -> {
          Submission signed = driver.submission();
          retable(move.number());
          assertThat(driver.submission().answers())
              .as("after the table changed")
              .isEqualTo(signed.answers());
        }
        case "publish" -> publish(newest.changed(move.number()));
        case "migrate" -> {
          if (version == versions.size()) {
            publish(newest.changed(move.other()));
          }
          act(move, driver.submission());
        }
        default -> act(move, driver.submission());
      }
      check(before);
    }

    private void act(RandomWorkflows.Move move, Submission submission) {
      List<String> waiting =
          driver.with(
              engineContext -> List.copyOf(new SeatAccess(submission, engineContext).waitingOn()));
      List<String> approvers =
          submission.workflowState().approvals().stream().map(Approval::by).toList();
      String actor =
          switch (move.kind()) {
            case "reassign", "set_stage", "migrate" -> "admin";
            case "unsign" -> pick(approvers.isEmpty() ? PEOPLE : approvers, move.who());
            case "submit", "send_link" -> "sam";
            case "fast" -> move.who() % 3 == 0 ? pick(PEOPLE, move.other()) : "sam";
            case "edit" -> submission.isAt("returned") ? "sam" : "admin";
            default ->
                pick(waiting.isEmpty() || move.number() % 5 == 0 ? PEOPLE : waiting, move.who());
          };
      try {
        Command command = command(move, submission);
        driver.act(actor, command);
        placedByAdministrator |=
            Set.of("set_stage", "migrate").contains(move.kind()) && command.to() != null;
        version = move.kind().equals("migrate") ? driver.submission().version().number() : version;
      } catch (RefusedException refusal) {
        Invariants.isTheSameState(driver.submission().workflowState(), submission.workflowState());
      }
    }

    private static Command command(RandomWorkflows.Move move, Submission submission) {
      Command command = Command.of(move.kind().replace("_changing", "")).withComment("Because");
      List<String> holders =
          submission.workflowState().seatsHere().stream()
              .filter(Seat::isOpen)
              .map(seat -> seat.holder().name())
              .toList();
      String holder =
          holders.isEmpty()
                  || (move.other() % 3 > 0 && !move.kind().equals("reassign"))
                  || move.other() % 7 == 0
              ? null
              : pick(holders, move.other() / 3);
      Command atSeat =
          command.atSeat(
              holder,
              Tally.of(submission).size() > 1 ? pick(List.of("x", "y"), move.number()) : null);
      return switch (move.kind()) {
        case "approve_changing" ->
            atSeat.withData(
                Json.object().put(pick(List.of("amount", "tip"), move.who()), move.number()));
        case "approve" ->
            submission.isAt("s0") && move.who() % 2 == 0
                ? atSeat.withData(Json.object().put("risk", move.number()))
                : atSeat;
        case "fast" -> command;
        case "submit", "edit" ->
            command.withData(
                move.who() % 4 == 0
                    ? answers(move)
                    : Json.object()
                        .put(
                            pick(List.of("amount", "note", "note", "purpose", "tip"), move.other()),
                            String.valueOf(move.number())));
        case "ask_opinion" -> command.withTarget(pick(PEOPLE, move.number()));
        case "delegate", "reassign" ->
            atSeat.withTarget(
                move.who() % 6 == 0 ? "far@example.com" : pick(PEOPLE, move.number()));
        case "send_link" ->
            command.withTarget(
                pick(Arrays.asList(null, "far@example.com", "sam+x@example.org"), move.number()));
        case "pushback" ->
            atSeat.withTarget(
                move.who() % 2 == 0 ? null : pick(List.of("submitter", "s0", "s1"), move.number()));
        case "migrate" ->
            command.withTarget(
                move.who() % 3 > 0 ? null : pick(List.of("s0", "s1", "returned"), move.number()));
        case "unsign" ->
            command.atSeat(
                null, move.other() % 2 == 0 ? null : pick(List.of("x", "y"), move.number()));
        case "set_stage" ->
            command.withTarget(pick(List.of("s0", "s1", "returned", "approved"), move.number()));
        case "add_stages" ->
            command.withStages(
                TestSite.yaml(
                    "{added%d: {method: static, target: %s, reauthenticate: %s}}"
                        .formatted(
                            move.number(),
                            pick(PEOPLE, move.other()),
                            move.who() % 2 == 0 ? "passkey" : "false")));
        default -> atSeat;
      };
    }

    /** Each optional amount is left blank about half the time. */
    private static ObjectNode answers(RandomWorkflows.Move move) {
      ObjectNode answers =
          Json.object()
              .put("amount", move.other())
              .put("contact", pick(RandomWorkflows.ADDRESSES, move.number()))
              .put("kind", pick(List.of("trip", "desk"), move.who() / 4))
              .put("tip", move.number() % 2 == 0 ? null : Integer.valueOf(move.number() / 4))
              .put("fare", move.number() % 3 == 0 ? null : move.who() / 4);
      ArrayNode items = answers.putArray("items");
      IntStream.range(0, move.who() % 3)
          .forEach(
              row ->
                  items
                      .addObject()
                      .put("price", move.number() / 2)
                      .put("discount", (move.other() + row) % 2 == 0 ? null : 3));
      return answers;
    }

    private void check(int eventsBefore) {
      Submission submission = driver.submission();
      assertThat(submission.version().number()).as("form version").isEqualTo(version);
      driver.with(
          engineContext -> {
            invariants.check(submission, engineContext);
            return true;
          });
      submission.workflowState().history().stream()
          .skip(eventsBefore)
          .flatMap(event -> Stream.of(event.act().action(), event.result().status().key()))
          .forEach(Statistics.label("events")::collect);
      List<Event> history = submission.workflowState().history();
      boolean checked =
          new ApproverOracle(versions.get(version), submission).check(placedByAdministrator);
      if (history.size() > eventsBefore) {
        EventDetails first = history.get(eventsBefore).act();
        count("approvers checked", checked);
        count(
            "approved by a guest", first.action().equals("approve") && Guests.isGuest(first.by()));
        count(
            "approvers checked after a migration",
            checked && history.stream().anyMatch(event -> event.act().action().equals("migrate")));
        count(
            "a reviewer's answer dropped",
            hadRisk && submission.answers().get("risk").isEmpty() && eventsBefore > 0);
        count(
            "decided for another", first.action().equals("approve") && first.onBehalfOf() != null);
      }
      hadRisk = submission.answers().get("risk").isPresent();
    }

    private static void count(String what, boolean happened) {
      if (happened) {
        Statistics.label("events").collect(what);
      }
    }

    private void retable(int number) {
      driver.replaceTable(
          "centres",
          "code,owner\nbig,%s\nsmall,%s\n"
              .formatted(
                  pick(List.of("a", "b", "sam", "nobody", ""), number),
                  pick(List.of("c", "a"), number / 5)));
    }

    private void goAway(Person person, String substitute) {
      LocalDate today = driver.with(EngineContext::today);
      driver.put(
          person.withAway(
              substitute.equals(person.username())
                  ? null
                  : new Person.Away(today, today.plusDays(2), substitute)));
    }

    private Person person(String username) {
      return driver.with(engineContext -> engineContext.directory().person(username).orElseThrow());
    }

    private static <T> T pick(List<T> from, int number) {
      return from.get(number % from.size());
    }
  }
}
