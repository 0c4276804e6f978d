package dev.routeslip.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.engine.rules.World;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.field.FieldContext;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.view.SubmissionView;
import dev.routeslip.support.Agreement;
import dev.routeslip.support.NoReferences;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.Words;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/**
 * Drives random workflows through the engine and the database, and checks the promises after every
 * step.
 */
class PromisesTest {
  private static final List<String> PEOPLE = RandomWorkflows.PEOPLE;

  @Provide
  Arbitrary<String> forms() {
    return RandomWorkflows.forms();
  }

  @Provide
  Arbitrary<List<String>> directories() {
    return RandomWorkflows.directories();
  }

  @Provide
  Arbitrary<List<RandomWorkflows.Move>> moves() {
    return RandomWorkflows.moves();
  }

  @Property(
      tries = 200,
      seed = "20270301",
      edgeCases = EdgeCasesMode.NONE,
      afterFailure = AfterFailureMode.PREVIOUS_SEED,
      shrinking = ShrinkingMode.OFF)
  void thePromisesHoldAfterEveryStep(
      @ForAll("forms") String form,
      @ForAll("directories") List<String> directory,
      @ForAll("moves") List<RandomWorkflows.Move> moves) {
    try (TestSite site = TestSite.withAdmin()) {
      site.group("blue", Json.object());
      site.group("red", TestSite.yaml("{parent: blue}"));
      PEOPLE.forEach(username -> site.put(username, "{}"));
      IntStream.range(0, PEOPLE.size())
          .forEach(
              index ->
                  site.put(
                      PEOPLE.get(index),
                      "{"
                          + directory.get(index).replace("[" + PEOPLE.get(index) + "]", "[]")
                          + "}"));
      site.publish(form);
      Run run = new Run(site, form);
      moves.forEach(run::play);
    }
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
                        "delegate",
                        "escalate",
                        "reassign",
                        "edit",
                        "auto_approve",
                        "reject",
                        "overdue",
                        "unsign",
                        "migrate")
                    .forEach(reached -> coverage.check(reached).count(count -> count >= 5)));
  }

  private static final class Run {
    private final TestSite site;
    private final String form;
    private Promises promises;
    private long id;
    private int version;

    Run(TestSite site, String form) {
      this.site = site;
      this.form = form;
    }

    void play(RandomWorkflows.Move move) {
      if (id == 0
          || (site.load(id).status().hasEnded()
              && move.number() % 4 > 0
              && site.person("sam").isActive())) {
        SubmissionView created =
            site.services()
                .submissions()
                .create(
                    TestSite.as("sam"),
                    "f",
                    Json.object().put("amount", move.other()),
                    false,
                    null);
        id = created.id();
        version = created.formVersion();
        promises = new Promises();
        check(0);
      }
      int before = site.load(id).course().history().size();
      Person person = site.person(pick(PEOPLE, move.who()));
      switch (move.kind()) {
        case "leave", "return" ->
            put(person.with(new Person.Standing(move.kind().equals("return"), false, false)));
        case "regroup" ->
            put(
                new Person(
                    person.username(),
                    person.name(),
                    person.email(),
                    pick(List.of(Set.of("red"), Set.of("blue"), Set.<String>of()), move.number()),
                    person.relationships(),
                    person.standing(),
                    person.away()));
        case "away" -> goAway(person, pick(PEOPLE, move.other()));
        case "wait" -> site.pass(Duration.ofHours(20 + move.number()));
        case "publish" -> site.publish(form + "  extra" + move.number() + ": {input_type: text}\n");
        default -> act(move);
      }
      check(before);
      if (move.other() % 4 == 0) {
        Agreement.check(site, id);
      }
    }

    private void act(RandomWorkflows.Move move) {
      SubmissionView view = site.view(id);
      String actor =
          switch (move.kind()) {
            case "reassign", "set_stage", "migrate" -> "admin";
            case "unsign" ->
                pick(view.approvedBy().isEmpty() ? PEOPLE : view.approvedBy(), move.who());
            case "submit" -> "sam";
            case "edit" -> view.stage().equals("returned") ? "sam" : "admin";
            default ->
                pick(
                    view.waitingOn().isEmpty() || move.number() % 5 == 0
                        ? PEOPLE
                        : view.waitingOn(),
                    move.who());
          };
      Command command = command(move, view);
      String stored = site.dump();
      try {
        actWithoutStoring(actor, command);
        SubmissionView inMemory = site.act(actor, id, command);
        version = command.action().equals("migrate") ? inMemory.formVersion() : version;
        assertThat(site.view(id))
            .as("read back from the journal")
            .usingRecursiveComparison()
            .ignoringFields("actions")
            .isEqualTo(inMemory);
      } catch (Refusal refusal) {
        assertThat(site.dump()).as("after a refusal").isEqualTo(stored);
      }
    }

    /** The engine alone: it leaves its input as it was, and what it accepts was on offer. */
    private void actWithoutStoring(String actor, Command command) {
      Submission before = site.load(id);
      Person person = site.person(actor);
      try {
        withWorld(
            world -> {
              Promises.replayGivesTheSameState(
                  Engine.act(
                          before,
                          person,
                          new FieldContext(Words.ENGLISH, new NoReferences()),
                          command,
                          world)
                      .course());
              assertThat(Engine.offered(before, person, world)).contains(command.action());
            });
      } finally {
        assertThat(before.course()).usingRecursiveComparison().isEqualTo(site.load(id).course());
      }
    }

    private Command command(RandomWorkflows.Move move, SubmissionView view) {
      Command command = Command.of(move.kind().replace("_changing", "")).saying("Because");
      List<String> holders =
          view.tracks().stream().flatMap(track -> track.openSeats().stream()).toList();
      String holder =
          holders.isEmpty()
                  || (move.other() % 3 > 0 && !move.kind().equals("reassign"))
                  || move.other() % 7 == 0
              ? null
              : pick(holders, move.other() / 3);
      Command atSeat =
          command.atSeat(
              holder, view.tracks().size() > 1 ? pick(List.of("x", "y"), move.number()) : null);
      return switch (move.kind()) {
        case "approve_changing" -> atSeat.withData(Json.object().put("amount", move.number()));
        case "submit", "edit" ->
            command.withData(
                Json.object()
                    .put(
                        pick(List.of("amount", "note", "note", "purpose"), move.other()),
                        String.valueOf(move.number())));
        case "delegate", "reassign" -> atSeat.sendingTo(pick(PEOPLE, move.number()));
        case "pushback" ->
            atSeat.sendingTo(
                move.who() % 2 == 0 ? null : pick(List.of("submitter", "s0", "s1"), move.number()));
        case "migrate" ->
            command.sendingTo(
                move.who() % 3 > 0 ? null : pick(List.of("s0", "s1", "returned"), move.number()));
        case "unsign" ->
            command.atSeat(
                null, move.other() % 2 == 0 ? null : pick(List.of("x", "y"), move.number()));
        case "set_stage" ->
            command.sendingTo(pick(List.of("s0", "s1", "returned", "approved"), move.number()));
        case "add_stages" ->
            command.adding(
                TestSite.yaml(
                    "{added%d: {method: static, target: %s}}"
                        .formatted(move.number(), pick(PEOPLE, move.other()))));
        default -> atSeat;
      };
    }

    private void check(int eventsBefore) {
      Submission submission = site.load(id);
      assertThat(submission.version().number()).as("form version").isEqualTo(version);
      withWorld(world -> promises.check(submission, world));
      submission.course().history().stream()
          .skip(eventsBefore)
          .flatMap(event -> Stream.of(event.act().action(), event.result().status().key()))
          .forEach(Statistics.label("events")::collect);
    }

    private void withWorld(Consumer<World> check) {
      site.services()
          .desk()
          .database()
          .read(
              store -> {
                check.accept(site.world(store));
                return true;
              });
    }

    private void goAway(Person person, String substitute) {
      LocalDate today = LocalDate.ofInstant(site.now(), ZoneOffset.UTC);
      put(
          person.withAway(
              substitute.equals(person.username())
                  ? null
                  : new Person.Away(today, today.plusDays(2), substitute)));
    }

    private void put(Person person) {
      site.services().organisation().put(Caller.SYSTEM, person, null);
    }

    private static <T> T pick(List<T> from, int number) {
      return from.get(number % from.size());
    }
  }
}
