package dev.routeslip.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.cli.scenario.SimulatedPasskey;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.ErasedException;
import dev.routeslip.service.directory.PeopleImportService;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.support.ListConsistency;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Runs a workflow through the real services, and checks that the lists agree with the engine. */
final class DatabaseDriver implements WorkflowDriver, AutoCloseable {
  private final TestSite site = TestSite.withAdmin();
  private int changes;
  private long id;
  private final Map<String, SimulatedPasskey> passkeys = new HashMap<>();

  DatabaseDriver() {
    site.group("blue", Json.object());
    site.group("red", TestSite.yaml("{parent: blue}"));
    RandomWorkflows.PEOPLE.forEach(username -> site.put(username, "{}"));
    RandomWorkflows.PEOPLE.forEach(
        username ->
            passkeys.put(
                username,
                SimulatedPasskey.addedBy(TestSite.as(username), site.services().passkeyService())));
  }

  @Override
  public void put(Person person) {
    Optional<Person> before =
        site.services()
            .transactions()
            .read(Caller.SYSTEM, tx -> tx.directory().person(person.username()));
    // People leave and return by each of the three ways in turn, and the engine must not notice a
    // difference.
    int way =
        before.filter(earlier -> earlier.withActive(person.isActive()).equals(person)).isPresent()
            ? changes++ % 3
            : 0;
    switch (way) {
      case 1 ->
          site.services()
              .peopleImportService()
              .run(
                  Caller.SYSTEM,
                  ("username,enabled\n" + person.username() + "," + person.isActive())
                      .getBytes(UTF_8),
                  PeopleImportService.Options.USUAL);
      case 2 ->
          site.services()
              .scimUserService()
              .patch(
                  Caller.SYSTEM,
                  HexFormat.of().formatHex(person.username().getBytes(UTF_8)),
                  TestSite.yaml(
                      "{Operations: [{op: replace, path: active, value: "
                          + person.isActive()
                          + "}]}"));
      default -> site.services().directoryService().put(Caller.SYSTEM, person, null);
    }
    checkRows();
  }

  @Override
  public void publish(String form) {
    site.publish(form);
  }

  @Override
  public void create(ObjectNode data) {
    if (id % 2 == 1) {
      erase();
    }
    id =
        site.services()
            .submissionService()
            .create(TestSite.as("sam"), FORM, data, false, null)
            .id();
    checkRows();
  }

  @Override
  public Submission submission() {
    return id == 0 ? null : site.load(id);
  }

  @Override
  public void act(String actor, Command command) {
    String stored = site.dump();
    try {
      SubmissionJson inMemory =
          passkeys.containsKey(actor)
              ? passkeys
                  .get(actor)
                  .answering(
                      TestSite.as(actor),
                      caller -> site.services().submissionService().act(caller, id, command))
              : site.act(actor, id, command);
      assertThat(site.view(id))
          .as("read back from the journal")
          .usingRecursiveComparison()
          .ignoringFields("actions", "data")
          .isEqualTo(inMemory);
      // The form may hide the total from the actor.
      ObjectNode data = (ObjectNode) site.view(id).data();
      assertThat(inMemory.data().has("total") ? data : data.without("total"))
          .isEqualTo(inMemory.data());
      checkRows();
    } catch (RefusedException refusal) {
      assertThat(site.dump()).as("after a refusal").isEqualTo(stored);
      throw refusal;
    }
  }

  @Override
  public void pass(Duration time) {
    site.pass(time);
    checkRows();
  }

  @Override
  public <T> T with(Function<EngineContext, T> look) {
    return site.services()
        .transactions()
        .database()
        .read(repositories -> look.apply(site.engineContext(repositories)));
  }

  @Override
  public void close() {
    try (site) {
      if (id != 0) {
        erase();
      }
    }
  }

  /**
   * Only those who could read the submission learn of its erasure, and no count or seat keeps it.
   */
  private void erase() {
    List<String> active =
        RandomWorkflows.PEOPLE.stream()
            .filter(username -> site.person(username).isActive())
            .toList();
    List<String> readers =
        active.stream()
            .filter(
                username ->
                    site.services().submissionDetailService().mayRead(TestSite.as(username), id))
            .toList();
    boolean ended = submission().status().hasEnded();
    site.services().erasureService().erase(TestSite.as("admin"), id, "Because");
    List<String> told =
        active.stream()
            .filter(
                username ->
                    catchThrowable(
                            () ->
                                site.services().submissionService().get(TestSite.as(username), id))
                        instanceof ErasedException)
            .toList();
    assertThat(told).isSubsetOf(readers);
    if (ended) {
      assertThat(told).isEqualTo(readers);
    }
    assertThat(site.sql("select coalesce(sum(amount), 0) from counters where kind = 'stage'"))
        .isEqualTo(site.sql("select count(*) from submissions"));
    assertThat(site.sql("select coalesce(sum(amount), 0) from counters where kind = 'holder'"))
        .isEqualTo(site.sql("select count(*) from seats where queued"));
  }

  private void checkRows() {
    if (id != 0) {
      ListConsistency.check(site, id);
    }
  }

  @Override
  public void replaceTable(String name, String csv) {
    site.table(name, csv);
    checkRows();
  }
}
