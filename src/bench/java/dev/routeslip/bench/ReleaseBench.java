package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.Http;
import dev.routeslip.support.JarProcess;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Measures this jar beside that of release 0.1.0: the server's CPU time for a reviewer's pages, and
 * the start.
 */
final class ReleaseBench {
  private static final Path RELEASED =
      Path.of(System.getProperty("bench.released", "target/released/target/routeslip.jar"));
  private static final int WAITING = 30;
  private static final int WARM_ROUNDS = Integer.getInteger("bench.warm", 25);
  private static final int VISITS = 200;
  private static final String FORM =
      "{expense: {__config__: {title_field: purpose, form_stages: {manager: {initial_stage: true, method: static, target: mia, on_approve: finance, on_deny: denied}, finance: {method: static, target: fay, on_approve: approved, on_deny: denied}}}, purpose: {required: true}, amount: {input_type: number}}}";

  private ReleaseBench() {}

  static void measure(Path parent, Report report) throws Exception {
    Path before = Files.createTempDirectory(parent, "released");
    Path now = Files.createTempDirectory(parent, "current");
    List<String> options = Stream.ofNullable(System.getProperty("bench.java")).toList();
    try (JarProcess old = JarProcess.serve(RELEASED, before, List.of(), List.of());
        JarProcess current = JarProcess.serve(JarProcess.JAR, now, options, List.of())) {
      Http oldReviewer = reviewerOf(old);
      Http reviewer = reviewerOf(current);
      List<Double> oldTimes = new ArrayList<>();
      List<Double> times = new ArrayList<>();
      for (int round = -WARM_ROUNDS; round < 7; round++) {
        oldTimes.add(cpuOfAVisit(old, oldReviewer));
        times.add(cpuOfAVisit(current, reviewer));
      }
      report.keepRounds("warm_up_visit_cpu_ms_released", oldTimes.subList(0, WARM_ROUNDS));
      report.keepRounds("warm_up_visit_cpu_ms", times.subList(0, WARM_ROUNDS));
      compare(
          "visit_cpu_ms",
          "page_cpu_vs_released",
          times.subList(WARM_ROUNDS, WARM_ROUNDS + 7),
          oldTimes.subList(WARM_ROUNDS, WARM_ROUNDS + 7),
          report);
    }
    List<Double> oldStarts = new ArrayList<>();
    List<Double> starts = new ArrayList<>();
    List<Double> plainStarts = new ArrayList<>();
    report.put("first_start_seconds", start(JarProcess.JAR, now, true));
    for (int round = 0; round < 5; round++) {
      oldStarts.add(start(RELEASED, before, false));
      starts.add(start(JarProcess.JAR, now, true));
      plainStarts.add(start(JarProcess.JAR, now, false));
    }
    compare("start_seconds", "start_vs_released", starts, oldStarts, report);
    report.put("start_seconds_without_class_archive", plainStarts);
    report.put("jar_megabytes", Files.size(JarProcess.JAR) / 1e6);
  }

  private static void compare(
      String key, String ratio, List<Double> current, List<Double> released, Report report) {
    report.put(key, current);
    report.put(key + "_released", released);
    report.put(ratio, Report.ratios(current, released));
  }

  /** Fills the site through the API, which both releases have. */
  private static Http reviewerOf(JarProcess jar) throws IOException {
    Http browser = new Http(jar.url(), null);
    browser.form(
        jar.nextLine().replaceFirst(".*(?=/link/)", ""),
        Map.of(
            "_csrf",
            browser.csrf(),
            "name",
            "Ada",
            "username",
            "ada",
            "password",
            TestSite.PASSWORD));
    Http admin =
        new Http(
            jar.url(),
            browser
                .form("/account/tokens", Map.of("_csrf", browser.csrf()))
                .text()
                .replaceAll("(?s).*(rs_\\w+).*", "$1"));
    Stream.of("mia", "fay")
        .forEach(
            name ->
                admin
                    .json("PUT", "/api/v1/users/" + name, "{password: " + TestSite.PASSWORD + "}")
                    .ok());
    admin.json("POST", "/api/v1/forms", FORM).ok();
    Http mia =
        new Http(
            jar.url(),
            admin.json("POST", "/api/v1/users/mia/tokens", "{}").ok().get("token").asText());
    for (int id = 1; id <= WAITING; id++) {
      admin
          .json(
              "POST",
              "/api/v1/submissions",
              "{form: expense, data: {purpose: Train, amount: " + id + "}}")
          .ok();
      mia.json("POST", "/api/v1/submissions/" + id + "/actions", "{action: approve}").ok();
    }
    return new Http(jar.url(), null).signIn("fay");
  }

  /**
   * The whole process's CPU time, in milliseconds, for the home page, the queue and a submission.
   */
  private static double cpuOfAVisit(JarProcess jar, Http reviewer) {
    Duration before = jar.process().info().totalCpuDuration().orElseThrow();
    for (int visit = 0; visit < VISITS; visit++) {
      assertThat(reviewer.get("/").text()).contains("See all");
      assertThat(reviewer.get("/queue").text()).contains("1 to 25 of");
      assertThat(reviewer.get("/submissions/" + (1 + visit % WAITING)).text()).contains("Verified");
    }
    return jar.process().info().totalCpuDuration().orElseThrow().minus(before).toNanos()
        / 1e6
        / VISITS;
  }

  /** {@code archived} starts as the manual's service does, with its step before the server. */
  private static double start(Path jar, Path folder, boolean archived) throws Exception {
    long start = System.nanoTime();
    String archive = folder.resolve("classes.jsa").toAbsolutePath().toString();
    if (archived) {
      assertThat(
              new ProcessBuilder(
                      JarProcess.JAVA,
                      "-cp",
                      jar.toAbsolutePath().toString(),
                      "dev.routeslip.cli.ClassArchive",
                      archive)
                  .start()
                  .waitFor())
          .isZero();
    }
    try (JarProcess server =
        JarProcess.serve(
            jar,
            folder,
            archived ? List.of("-XX:SharedArchiveFile=" + archive) : List.of(),
            List.of())) {
      assertThat(new Http(server.url(), null).get("/sign-in").status()).isEqualTo(200);
      return (System.nanoTime() - start) / 1e9;
    }
  }
}
