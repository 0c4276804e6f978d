package dev.routeslip.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.cli.DataFolder;
import dev.routeslip.cli.Installation;
import dev.routeslip.cli.scenario.ScenarioSetup;
import dev.routeslip.engine.Command;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.list.SubmissionFinder;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Routeslip called through its services, including signatures, access checks and queuing each
 * reviewer's mail.
 */
final class RouteslipContender implements Contender {
  private static final int MEMBERS = 3;
  private static final String FORM =
      """
      request:
        __config__:
          title_field: purpose
          form_stages:
            first: {initial_stage: true, method: group, target: first, on_approve: second, on_deny: denied}
            second: {method: group, target: second, on_approve: approved, on_deny: denied}
        purpose: {required: true}
        amount: {input_type: number, required: true}
      """;

  private final Installation installation;

  RouteslipContender(Path folder, String url) {
    installation =
        Installation.open(
            DataFolder.of(folder, url),
            site(true),
            InstantSource.system(),
            line -> {},
            PluginRunner.NONE);
    ScenarioSetup setup = new ScenarioSetup(installation);
    IntStream.range(0, FlowBench.MOST_THREADS)
        .forEach(thread -> setup.put("submitter" + thread, Json.object()));
    for (String group : List.of("first", "second", "others")) {
      IntStream.range(0, MEMBERS)
          .forEach(member -> setup.put(group + member, Json.object().put("groups", group)));
    }
    installation.formService().publish(Caller.SYSTEM, FORM.getBytes(UTF_8));
    installation
        .formService()
        .publish(
            Caller.SYSTEM,
            FORM.replace("request:", "other:")
                .replace("target: first", "target: others")
                .getBytes(UTF_8));
  }

  static SiteConfig site(boolean mail) {
    return new SiteConfig(
        SiteConfig.SavedSettings.of(TestSite.CALENDAR), Locale.UK, 1 << 20, false, mail);
  }

  @Override
  public void flow(int thread) {
    long id = submit(thread);
    for (String group : List.of("first", "second")) {
      Caller reviewer = TestSite.as(group + thread % MEMBERS);
      SubmissionSummaryView found =
          queue(reviewer).items().stream().filter(row -> row.id() == id).findFirst().orElseThrow();
      installation.submissionService().act(reviewer, found.id(), Command.of("approve"));
    }
  }

  @Override
  public long approved() {
    return installation.healthService().gauges().byStatus().getOrDefault("approved", 0);
  }

  @Override
  public void keepOpen(int count) {
    for (int done = 0; done < count; done += 100) {
      installation
          .transactions()
          .database()
          .update(repositories -> IntStream.range(0, 100).forEach(other -> submit(0, "other")));
    }
  }

  OutboxDispatcher dispatcher(Transport transport) {
    return installation.dispatcher(transport);
  }

  /** Creates open requests, and advances every tenth to the second group. */
  void fillWithOpen(int count) {
    for (int done = 0; done < count; done += 10) {
      installation
          .transactions()
          .database()
          .update(
              repositories -> {
                IntStream.range(1, 10).forEach(other -> submit(0));
                installation
                    .submissionService()
                    .act(TestSite.as("first0"), submit(0), Command.of("approve"));
              });
    }
  }

  /** Loads what the queue page shows: 25 rows, each checked against its journal, and the count. */
  ResultPage<SubmissionSummaryView> queue(Caller reviewer) {
    return installation
        .listService()
        .listing(
            reviewer,
            SubmissionQuery.of(SubmissionQuery.ListScope.QUEUE),
            new PageRequest(SubmissionFinder.BY_URGENCY, false, 0, 25, null))
        .rows();
  }

  /** How many rows one flow inserts, changes or deletes. */
  int rowsWritten() {
    AtomicInteger rows = new AtomicInteger();
    installation
        .transactions()
        .database()
        .watch(statement -> rows.addAndGet(statement.matches("(insert|update|delete) .*") ? 1 : 0));
    flow(0);
    return rows.get();
  }

  @Override
  public void close() {
    installation.close();
  }

  private long submit(int thread) {
    return submit(thread, "request");
  }

  private long submit(int thread, String form) {
    return installation
        .submissionService()
        .create(
            TestSite.as("submitter" + thread),
            form,
            Json.object().put("purpose", "Train to the customer").put("amount", 120),
            false,
            null)
        .id();
  }
}
