package dev.routeslip.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.cli.Installation;
import dev.routeslip.journal.Authentication;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.auth.SessionIssuer;
import dev.routeslip.service.auth.TotpSecrets;
import dev.routeslip.support.Http;
import dev.routeslip.support.JarProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures the packaged jar over HTTP, with a 256 MB heap. If the heap runs out the jar exits,
 * which fails the run.
 */
record HttpBench(BenchData small, BenchData large, Report report) {
  private static final String REVIEWER = BenchData.financeMember(0);

  /** A page to time. {@code expectedText} must appear in the response. */
  private record Page(String name, String username, String path, String expectedText) {}

  private static final List<Page> PAGES =
      List.of(
          new Page("queue", REVIEWER, "/queue", "1 to 25 of"),
          new Page("home", REVIEWER, "/", "See all"),
          new Page("home_of_submitter", BenchData.BUSY_SUBMITTER, "/", "Waiting for"),
          new Page("submission", "admin", "/submissions/50000", "Signatures"),
          new Page("my_submissions", BenchData.BUSY_SUBMITTER, "/my-submissions", "1 to 25 of"),
          new Page(
              "all_filtered", "admin", "/submissions?form=expense&status=in_review", "1 to 25 of"),
          new Page(
              "all_filtered_by_reviewer",
              REVIEWER,
              "/submissions?form=expense&status=approved",
              "1 to 25 of"),
          new Page("search", "admin", "/submissions?q=hotel+osaka", "Hotel in Osaka"),
          new Page("search_by_reviewer", REVIEWER, "/submissions?q=hotel+osaka", "Hotel in Osaka"),
          new Page(
              "by_answer",
              "admin",
              "/submissions?form=expense&data.purpose=Hotel+in+Osaka&status=approved&columns=amount",
              "1 to 25 of"),
          new Page(
              "by_range",
              "admin",
              "/submissions?form=expense&data.amount.from=100&data.amount.to=200",
              "1 to 25 of"),
          new Page(
              "by_range_by_reviewer",
              REVIEWER,
              "/submissions?form=expense&data.amount.from=100&data.amount.to=200",
              "1 to 25 of"),
          new Page(
              "sorted_by_answer",
              "admin",
              "/submissions?form=expense&sort=data.amount&dir=desc",
              "899.00"),
          new Page(
              "sorted_by_reviewer",
              REVIEWER,
              "/submissions?form=expense&sort=data.amount&status=approved",
              "1 to 25 of"),
          new Page("insights", "admin", "/insights", "Bottleneck"));

  void measure(List<String> parts) throws Exception {
    Map<String, String> sessions = signIn(large);
    try (JarProcess jar = serve(large)) {
      Function<String, Http> browser = browsers(jar, sessions);
      if (parts.contains("pages")) {
        Map<String, String> smallSessions = signIn(small);
        try (JarProcess smaller = serve(small)) {
          growth(browsers(smaller, smallSessions), browser);
        }
        totals(browser.apply("admin"));
      }
      if (parts.contains("load")) {
        load(browser);
      }
      if (parts.contains("export")) {
        export(jar, sessions.get("admin"));
      }
      assertThat(jar.log()).doesNotContain("ERROR");
    }
  }

  private void growth(Function<String, Http> smaller, Function<String, Http> larger) {
    Map<Page, List<Double>> smallTimes = new HashMap<>();
    Map<Page, List<Double>> largeTimes = new HashMap<>();
    for (int round = -8; round < 7; round++) {
      for (Page page : PAGES) {
        double smallMedian = median(smaller, page);
        double largeMedian = median(larger, page);
        if (round >= 0) {
          smallTimes.computeIfAbsent(page, key -> new ArrayList<>()).add(smallMedian);
          largeTimes.computeIfAbsent(page, key -> new ArrayList<>()).add(largeMedian);
        }
      }
    }
    List<Double> growths = new ArrayList<>();
    for (Page page : PAGES) {
      report.put("page_ms_" + page.name(), largeTimes.get(page));
      growths.add(
          report.put(
              "page_growth_" + page.name(),
              Report.ratios(largeTimes.get(page), smallTimes.get(page))));
    }
    report.put("worst_page_growth", Collections.max(growths));
  }

  /** A total of about one match in a thousand, in ten, and of all the form's submissions. */
  private void totals(Http admin) {
    new TreeMap<>(
            Map.of(
                "few",
                "&data.amount=500",
                "tenth",
                "&data.amount.from=100&data.amount.to=189",
                "all",
                ""))
        .forEach(
            (name, filter) ->
                report.put(
                    "total_ms_" + name,
                    Stream.generate(
                            () ->
                                Report.millisecondsOf(
                                    () ->
                                        assertThat(
                                                admin
                                                    .get(
                                                        "/submissions?form=expense&sum=amount&by=purpose"
                                                            + filter)
                                                    .text())
                                            .contains("Total ", "<progress")))
                        .limit(3)
                        .toList()));
  }

  private static double median(Function<String, Http> browser, Page page) {
    Http client = browser.apply(page.username());
    return Report.percentile(
        Stream.generate(
                () ->
                    Report.millisecondsOf(
                        () ->
                            assertThat(client.get(page.path()).text())
                                .as(page.name())
                                .contains(page.expectedText())))
            .limit(21)
            .toList(),
        0.5);
  }

  /**
   * After a warm-up, measures once with no pauses, and once with pauses that are still far shorter
   * than a person's.
   */
  private void load(Function<String, Http> browser) {
    AtomicInteger teams = new AtomicInteger(1);
    Supplier<Http> nextManager =
        () -> browser.apply("p" + teams.getAndIncrement() * BenchData.TEAM);
    new LoadGenerator(nextManager, Duration.ZERO).run(Duration.ofSeconds(45));
    new LoadGenerator(nextManager, Duration.ZERO)
        .run(Duration.ofSeconds(30))
        .reportAs("load", report);
    new LoadGenerator(nextManager, Duration.ofMillis(500))
        .run(Duration.ofSeconds(30))
        .reportAs("paced", report);
  }

  private void export(JarProcess jar, String session) throws IOException {
    long start = System.nanoTime();
    java.net.URLConnection download =
        URI.create(jar.url() + "/export?format=csv").toURL().openConnection();
    download.setRequestProperty("Cookie", "routeslip_session=" + session);
    try (BufferedReader rows =
        new BufferedReader(new InputStreamReader(download.getInputStream(), UTF_8))) {
      assertThat(rows.lines().filter(row -> !row.contains(",altered,")).count())
          .isEqualTo(large.submissions() + 1L);
    }
    report.put("export_million_rows_seconds", (System.nanoTime() - start) / 1e9);
  }

  private static JarProcess serve(BenchData data) throws IOException {
    return JarProcess.serve(
        data.folder(),
        Stream.ofNullable(System.getProperty("bench.java")).toList(),
        List.of("--data", "."));
  }

  private static Function<String, Http> browsers(JarProcess jar, Map<String, String> sessions) {
    return username ->
        new Http(jar.url(), null).withCookie("routeslip_session", sessions.get(username));
  }

  /**
   * Returns a session for each username. The sessions are created directly, since hashing a
   * thousand passwords would take half a minute.
   */
  private static Map<String, String> signIn(BenchData data) {
    try (Installation installation = data.open(InstantSource.system())) {
      Transactions transactions = installation.transactions();
      return transactions
          .database()
          .write(
              repositories ->
                  Stream.concat(
                          PAGES.stream().map(Page::username),
                          IntStream.range(0, BenchData.PEOPLE / BenchData.TEAM)
                              .mapToObj(team -> "p" + team * BenchData.TEAM))
                      .distinct()
                      .collect(
                          toMap(
                              username -> username,
                              username ->
                                  transactions.write(
                                      Caller.SYSTEM,
                                      tx ->
                                          new SessionIssuer(new TotpSecrets(transactions))
                                              .open(
                                                  tx,
                                                  username,
                                                  new Authentication(
                                                      Authentication.Method.PASSWORD, null))))));
    }
  }
}
