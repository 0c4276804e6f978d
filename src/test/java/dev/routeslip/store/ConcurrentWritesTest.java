package dev.routeslip.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.cli.CommandResult;
import dev.routeslip.cli.Installation;
import dev.routeslip.engine.Command;
import dev.routeslip.service.Caller;
import dev.routeslip.service.GuestEntrance;
import dev.routeslip.service.campaign.CampaignService;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Two nodes write to one PostgreSQL database at once, and every rule across submissions still
 * holds.
 */
@Tag("slow")
class ConcurrentWritesTest {
  private static final int THREADS = 8;
  private static final String REVIEW =
      "form_stages: {s: {initial_stage: true, method: group, target: finance, on_approve: approved, on_deny: denied}}";

  @AutoClose final TestSite site = TestSite.office(TestSite.on(true)).withMail();
  private final Installation other = site.anotherNode();

  @AfterEach
  void verifyAndRecount() {
    other.close();
    assertThat(CommandResult.on(site, "verify").out()).contains("OK: ");
    assertThat(
            site.sql(
                "select form, name, sum(amount) from counters where kind = 'stage' group by 1, 2 having sum(amount) <> 0 order by 1, 2"))
        .isEqualTo(
            site.sql(
                "select form, stage, count(*) from submissions where not deleted and status <> 'draft' group by 1, 2 order by 1, 2"));
    assertThat(
            site.sql(
                "select name, sum(amount) from counters where kind = 'holder' group by 1 having sum(amount) <> 0 order by 1"))
        .isEqualTo(
            site.sql("select holder, count(*) from seats where queued group by 1 order by 1"));
  }

  @Test
  void writesToDifferentSubmissionsAndACreationOverlap() {
    List<Long> ids = List.of(site.expense(), site.expense());
    CyclicBarrier allInside = new CyclicBarrier(3);
    assertThat(
            race(
                3,
                (node, n) ->
                    node.transactions()
                        .write(
                            Caller.SYSTEM,
                            n == 2
                                ? WriteScope.NEW_SUBMISSIONS
                                : WriteScope.ofSubmission(ids.get(n)),
                            tx -> {
                              Object done =
                                  n == 2
                                      ? create(node, "expense", "{purpose: Bus, amount: 1}")
                                      : act(node, "mia", ids.get(n), "approve");
                              await(allInside);
                              return done;
                            })))
        .hasSize(3);
  }

  @Test
  void aWriteThatLeavesItsScopeRunsAgainAloneEvenIfItCatchesTheRefusal() {
    long id = site.expense();
    AtomicInteger runs = new AtomicInteger();
    site.services()
        .transactions()
        .update(
            Caller.SYSTEM,
            WriteScope.ofSubmission(id + 1),
            tx -> {
              runs.incrementAndGet();
              try {
                act(site.services(), "mia", id, "approve");
              } catch (WriteScope.ExceededException expected) {
                // As a listener that logs a failure and goes on.
              }
            });
    assertThat(runs + site.view(id).stage()).isEqualTo("2finance");
  }

  @Test
  void oneSeatIsDecidedOnce() {
    long id = site.expense();
    site.act("mia", id, "approve");
    assertThat(
            race(
                THREADS,
                (node, n) ->
                    act(node, n % 4 < 2 ? "fay" : "finn", id, n % 3 == 0 ? "deny" : "approve")))
        .hasSize(1);
  }

  @Test
  void idsAndReferencesHaveNoGapsThoughSomeAreRefused() {
    site.publish(
        "order: {a: {required: true}, __config__: {reference: 'PO-{number}', " + REVIEW + "}}");
    List<Long> ids =
        race(
            40,
            (node, n) -> {
              if (n % 2 == 0) {
                return create(node, "order", n % 5 == 0 ? "{}" : "{a: x}");
              }
              long draft =
                  node.submissionService()
                      .create(
                          TestSite.as("sam"),
                          "order",
                          (ObjectNode) TestSite.yaml("{a: x}"),
                          true,
                          null)
                      .id();
              return act(node, "sam", draft, "submit");
            });
    assertThat(ids)
        .containsExactlyInAnyOrderElementsOf(LongStream.rangeClosed(1, 36).boxed().toList());
    assertThat(ids)
        .map(id -> site.load(id).workflowState().reference().orElseThrow())
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(1, 36).mapToObj(n -> "PO-" + n).toList());
  }

  @Test
  void uniqueAndTotalAdmitNoMoreThanTheirLimits() {
    site.publish("claim: {receipt: {}, __config__: {unique: [receipt], " + REVIEW + "}}");
    site.publish(
        "days: {n: {input_type: number, valid_when: \"n + TOTAL(n, submitter) <= 3\"}, __config__: {"
            + REVIEW
            + "}}");
    List<Long> drafts =
        IntStream.range(0, THREADS)
            .mapToObj(
                n ->
                    site.services()
                        .submissionService()
                        .create(
                            TestSite.as("sam"),
                            "claim",
                            (ObjectNode) TestSite.yaml("{receipt: r1}"),
                            true,
                            null)
                        .id())
            .toList();
    assertThat(
            race(
                2 * THREADS,
                (node, n) ->
                    n < THREADS
                        ? act(node, "sam", drafts.get(n), "submit")
                        : create(node, "claim", "{receipt: r1}")))
        .hasSize(1);
    assertThat(race(THREADS, (node, n) -> create(node, "days", "{n: 1}"))).hasSize(3);
  }

  @Test
  void roundRobinTakesExactTurns() {
    site.publish(
        "task: {a: {}, __config__: {form_stages: {m: {initial_stage: true, method: static, target: mia, on_approve: s}, s: {method: group, target: finance, strategy: round_robin, on_approve: approved}}}}");
    List<Long> ids = race(20, (node, n) -> create(node, "task", "{a: x}"));
    race(20, (node, n) -> act(node, "mia", ids.get(n), "approve"));
    assertThat(ids.stream().filter(id -> site.view(id).waitingOn().equals(List.of("fay"))))
        .hasSize(10);
  }

  @Test
  void noSeatOpensUnnoticedForSomeoneWhoIsBeingDeactivated() {
    site.publish(
        "two: {a: {}, __config__: {form_stages: {m: {initial_stage: true, method: static, target: mia, on_approve: s}, s: {method: static, target: fay, on_approve: approved}}}}");
    List<Long> ids = race(24, (node, n) -> create(node, "two", "{a: x}"));
    race(
        24,
        (node, n) -> {
          if (n == 12) {
            site.put("fay", "{active: false}");
          }
          return act(node, "mia", ids.get(n), "approve");
        });
    assertThat(ids).allSatisfy(id -> assertThat(site.view(id).blockedReason()).isNotNull());
  }

  @Test
  void oneIdempotencyKeyActsOnce() {
    List<Long> ids =
        race(THREADS, (node, n) -> create(node, "expense", "{purpose: Bus, amount: 1}"));
    assertThat(
            race(
                    THREADS,
                    (node, n) ->
                        node.idempotencyService()
                            .runOnce(
                                TestSite.as("mia"),
                                "key",
                                "",
                                WriteScope.ofSubmission(ids.get(n)),
                                () -> String.valueOf(act(node, "mia", ids.get(n), "approve"))))
                .stream()
                .distinct())
        .hasSize(1);
    assertThat(ids.stream().filter(id -> site.view(id).stage().equals("finance"))).hasSize(1);
  }

  @Test
  void erasuresAndAuditedActsAmongDecisionsLeaveNoRowAndAWholeChain() {
    List<Long> ids = race(24, (node, n) -> create(node, "expense", "{purpose: Bus, amount: 1}"));
    race(
        72,
        (node, n) -> {
          long id = ids.get(n / 3);
          if (n % 3 == 1 && id % 2 == 0) {
            node.erasureService().erase(TestSite.as("admin"), id, "Asked");
            return id;
          }
          return n % 3 == 1
              ? act(node, "admin", id, "delete")
              : act(node, n % 3 == 0 ? "mia" : "fay", id, "approve");
        });
    assertThat(
            site.sql("select count(*) from audit_log where action in ('erased', 'delete')").strip())
        .isEqualTo("24");
    Stream.of("journal", "seats", "deliveries", "search_texts")
        .forEach(
            table ->
                assertThat(
                        site.sql("select count(*) from " + table + " where submission_id % 2 = 0")
                            .strip())
                    .as(table)
                    .isEqualTo("0"));
  }

  @Test
  void aGuestsLimitIsCountedExactly() {
    site.publish("open: {a: {}, __config__: {public: true, " + REVIEW + "}}");
    assertThat(
            race(
                30,
                (node, n) ->
                    node.submissionService()
                        .create(
                            TestSite.as("guest:pat@example.com"),
                            "open",
                            Json.object(),
                            false,
                            null)))
        .hasSize(20);
  }

  @Test
  void aGuestsCodesAreCountedExactlyAndEachWorksOnce() {
    site.publish("open: {a: {}, __config__: {public: true, " + REVIEW + "}}");
    GuestEntrance entrance = new GuestEntrance.PublicForm("open");
    String secret =
        other
            .guestSignInService()
            .sendCode(entrance, "pat@example.com", "192.0.2.1", "", Localizer.ENGLISH);
    String code =
        deliverFromBoth().get(0).getValue().replaceFirst("(?s).*?(\\d{4} ?\\d{4}).*", "$1");
    assertThat(
            race(
                THREADS,
                (node, n) ->
                    node.guestSignInService().enterCode(entrance, secret, code, Localizer.ENGLISH)))
        .hasSize(1);
    assertThat(
            race(
                16,
                (node, n) ->
                    node.guestSignInService()
                        .sendCode(entrance, "pat@example.com", "192.0.2.1", "", Localizer.ENGLISH)))
        .hasSize(9);
  }

  @Test
  void aCampaignAsksEachPersonOnceAndCountsThoseWhoFileMeanwhile() {
    site.publish("oath: {a: {}, __config__: {" + REVIEW + "}}");
    site.services()
        .campaignService()
        .start(
            Caller.SYSTEM,
            new CampaignService.Request("oath", "everyone", "", LocalDate.of(2030, 1, 1), "", ""));
    race(
        THREADS,
        (node, n) -> {
          if (n == 3) {
            create(node, "oath", "{a: x}");
          } else {
            node.campaignJob().run();
          }
          return n;
        });
    assertThat(
            site.sql(
                    "select count(*) - count(distinct target) || ' ' || (count(*) > 2) from deliveries where lane = 'campaign mail'")
                .strip())
        .isEqualTo("0 true");
    assertThat(
            Stream.of("sam", "oli")
                .map(name -> other.campaignService().tasks(TestSite.as(name)).own().size()))
        .containsExactly(0, 1);
  }

  @Test
  void eachMailIsSentOnce() {
    race(30, (node, n) -> create(node, "expense", "{purpose: Bus, amount: 1}"));
    assertThat(deliverFromBoth())
        .map(Map.Entry::getKey)
        .doesNotHaveDuplicates()
        .hasSizeGreaterThanOrEqualTo(30)
        .hasSize(
            Integer.parseInt(
                site.sql("select count(*) from deliveries where state = 'sent'").strip()));
  }

  /** Returns each mail's id and text. */
  private List<Map.Entry<String, String>> deliverFromBoth() {
    List<Map.Entry<String, String>> sent = new CopyOnWriteArrayList<>();
    Transport transport =
        new Transport() {
          @Override
          public String siteUrl() {
            return "http://127.0.0.1";
          }

          @Override
          public void send(String id, RenderedMail mail) {
            sent.add(Map.entry(id, mail.text()));
          }

          @Override
          public void send(String id, OutboxPayload.Webhook webhook) {
            throw new AssertionError();
          }

          @Override
          public void send(String id, OutboxPayload.Request request) {
            throw new AssertionError();
          }
        };
    race(
        THREADS,
        (node, n) -> {
          OutboxDispatcher dispatcher = node.dispatcher(transport);
          return Stream.generate(
                  () -> dispatcher.dueLanes().stream().anyMatch(dispatcher::deliverNext))
              .takeWhile(more -> more)
              .count();
        });
    return sent;
  }

  /**
   * Runs the work from several threads, on the two nodes in turn, and returns what was not refused.
   */
  private <T> List<T> race(int times, BiFunction<Installation, Integer, T> work) {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      return IntStream.range(0, times)
          .mapToObj(
              n ->
                  CompletableFuture.supplyAsync(
                      () -> {
                        try {
                          return Optional.of(work.apply(n % 2 == 0 ? site.services() : other, n));
                        } catch (RefusedException refused) {
                          return Optional.<T>empty();
                        }
                      },
                      threads))
          .toList()
          .stream()
          .flatMap(result -> result.join().stream())
          .toList();
    } finally {
      threads.shutdown();
    }
  }

  private static long create(Installation node, String form, String data) {
    return node.submissionService()
        .create(TestSite.as("sam"), form, (ObjectNode) TestSite.yaml(data), false, null)
        .id();
  }

  private static long act(Installation node, String username, long id, String action) {
    return node.submissionService().act(TestSite.as(username), id, Command.of(action)).id();
  }

  private static void await(CyclicBarrier barrier) {
    try {
      barrier.await(8, TimeUnit.SECONDS);
    } catch (Exception notSideBySide) {
      throw new AssertionError(notSideBySide);
    }
  }
}
