package dev.routeslip.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.Http;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.RandomTokens;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The clients of {@link Soak}, and the record of what the server has acknowledged to them. */
final class SoakLoad {
  private static final int STAFF = 200;
  private final TestSite site;
  private final Map<String, String> tokens;
  private final Map<Long, Integer> entries = new ConcurrentHashMap<>();
  private final Set<Long> erased = ConcurrentHashMap.newKeySet();
  private final Set<Long> held = ConcurrentHashMap.newKeySet();
  private final Set<Long> campaigns = ConcurrentHashMap.newKeySet();
  private final AtomicInteger importsSent = new AtomicInteger();
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final Map<String, Integer> cutOff = new ConcurrentHashMap<>();
  private volatile int lastImport;
  private volatile CountDownLatch expected = new CountDownLatch(0);

  SoakLoad(TestSite site) {
    this.site = site;
    this.tokens = Stream.of("sam", "mia", "fay", "admin").collect(toMap(name -> name, site::token));
  }

  /** Each does one round of its work against the server at a URL. */
  List<Consumer<String>> clients() {
    return List.of(
        this::approve, this::approve, this::holdOrErase, this::importStaff, this::runCampaign);
  }

  void expect(int writes) {
    expected = new CountDownLatch(writes);
  }

  void awaitExpected() throws InterruptedException {
    assertThat(expected.await(5, TimeUnit.MINUTES)).as("the server went on answering").isTrue();
  }

  void repeatUntilKilled(Consumer<String> client, String url) {
    try {
      while (true) {
        client.accept(url);
      }
    } catch (CompletionException gone) {
      assertThat(expected.getCount()).as(gone.toString()).isZero();
    }
  }

  void check() {
    Map<Long, Integer> stored =
        site.sql("select submission_id, count(*) from journal group by 1")
            .lines()
            .map(line -> line.split(",", -1))
            .collect(toMap(row -> Long.valueOf(row[0]), row -> Integer.valueOf(row[1])));
    entries.forEach(
        (id, count) ->
            assertThat(stored.get(id)).as("entries of " + id).isBetween(count, count + 1));
    assertThat(ids("select submission_id from tombstones").containsAll(erased))
        .as("tombstones")
        .isTrue();
    assertThat(ids("select submission_id from holds").containsAll(held)).as("holds").isTrue();
    assertThat(ids("select campaign_id from campaign_rounds").containsAll(campaigns))
        .as("campaigns")
        .isTrue();
    Stream.of("journal", "revisions", "search_texts", "attachment_uses", "seats")
        .forEach(
            table ->
                assertThat(
                        ids(
                            "select submission_id from "
                                + table
                                + " where submission_id in (select submission_id from tombstones)"))
                    .as("erased rows in " + table)
                    .isEmpty());
    assertThat(site.sql("select sum(amount) from counters where kind = 'stage'"))
        .isEqualTo(site.sql("select count(*) from submissions"));
    assertThat(
            site.sql(
                    "select count(*) from attachments where sha256 not in (select sha256 from file_chunks)")
                .strip())
        .isEqualTo("0");
    assertThat(
            site.sql("select name, count(*) from people where username like 'staff%' group by 1")
                .lines())
        .as("one import, whole")
        .singleElement()
        .satisfies(
            row -> assertThat(row).endsWith("," + STAFF),
            row ->
                assertThat(Integer.parseInt(row.replaceAll("Round |,.*", "")))
                    .isBetween(lastImport, importsSent.get()));
  }

  String summary() {
    return "%d acknowledged writes, with %d erasures and %d campaigns. Requests cut off: %s"
        .formatted(acknowledged.get(), erased.size(), campaigns.size(), new TreeMap<>(cutOff));
  }

  private void approve(String url) {
    long id = submit(url, "");
    assertThat(entries.put(id, 1)).as("an id that was given out before").isNull();
    for (String reviewer : List.of("mia", "fay")) {
      send(
          "approval",
          () ->
              as(reviewer, url)
                  .json("POST", "/api/v1/submissions/" + id + "/actions", "{action: approve}"));
      entries.merge(id, 1, Integer::sum);
    }
  }

  private void holdOrErase(String url) {
    long id =
        submit(
            url,
            send(
                    "upload",
                    () ->
                        as("sam", url)
                            .send(
                                "POST",
                                "/api/v1/attachments?name=bill",
                                RandomTokens.bytes(20_000)))
                .json()
                .get("id")
                .asText());
    if (id % 8 == 0) {
      send(
          "hold",
          () ->
              as("admin", url)
                  .json("PUT", "/api/v1/submissions/" + id + "/hold", "{comment: Lawsuit}"));
      held.add(id);
    } else {
      send(
          "erasure",
          () ->
              as("admin", url)
                  .json("POST", "/api/v1/submissions/" + id + "/erasure", "{comment: Asked}"));
      erased.add(id);
    }
  }

  private void importStaff(String url) {
    int round = importsSent.incrementAndGet();
    byte[] file =
        IntStream.range(0, STAFF)
            .mapToObj(person -> "staff" + person + ",Round " + round)
            .collect(joining("\n", "username,name\n", ""))
            .getBytes(UTF_8);
    send("import", () -> as("admin", url).send("POST", "/api/v1/users/import", file));
    lastImport = round;
  }

  private void runCampaign(String url) {
    for (long running : ids("select id from campaigns where ended_at is null")) {
      send(
          "campaign",
          () -> as("admin", url).send("DELETE", "/api/v1/campaigns/" + running, new byte[0]));
    }
    campaigns.add(
        send(
                "campaign",
                () ->
                    as("admin", url)
                        .json(
                            "POST",
                            "/api/v1/campaigns",
                            "{form: expense, group: everyone, due: 2030-01-01}"))
            .json()
            .get("id")
            .asLong());
  }

  private long submit(String url, String file) {
    return send(
            "submission",
            () ->
                as("sam", url)
                    .json(
                        "POST",
                        "/api/v1/submissions",
                        "{form: expense, data: {purpose: Train, amount: 5, receipt: '"
                            + file
                            + "'}}"))
        .json()
        .get("id")
        .asLong();
  }

  private Http.Reply send(String kind, java.util.function.Supplier<Http.Reply> request) {
    try {
      Http.Reply reply = request.get();
      assertThat(reply.status()).as(reply.text()).isBetween(200, 299);
      acknowledged.incrementAndGet();
      expected.countDown();
      return reply;
    } catch (CompletionException gone) {
      if (!(gone.getCause() instanceof java.net.ConnectException)) {
        cutOff.merge(kind, 1, Integer::sum);
      }
      throw gone;
    }
  }

  private Http as(String username, String url) {
    return new Http(url, tokens.get(username));
  }

  private Set<Long> ids(String query) {
    return Set.copyOf(site.sql(query).lines().map(Long::valueOf).toList());
  }
}
