package dev.routeslip.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.support.Http;
import dev.routeslip.support.JarProcess;
import dev.routeslip.support.RevealedText;
import dev.routeslip.support.TestSite;
import dev.routeslip.support.WebhookReceiver;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, alone in an empty folder. */
@Timeout(120)
class JarIT {
  @TempDir Path folder;
  @AutoClose JarProcess server;

  @Test
  void setsUpSubmitsAndApprovesAndKeepsTheResultThroughAKill() throws Exception {
    server = JarProcess.serve(folder);
    String url = server.url();
    String link = server.nextLine().replaceFirst(".*(?=/link/)", "");
    Http browser = new Http(url, null);
    assertThat(
            browser
                .form(
                    link,
                    Map.of(
                        "_csrf",
                        browser.csrf(),
                        "name",
                        "Ada",
                        "username",
                        "ada",
                        "password",
                        TestSite.PASSWORD))
                .status())
        .isEqualTo(303);
    String token =
        browser
            .form("/account/tokens", Map.of("_csrf", browser.csrf()))
            .text()
            .replaceAll("(?s).*(rs_\\w+).*", "$1");
    Http admin = new Http(url, token);
    admin.json("PUT", "/api/v1/users/mia", "{password: " + TestSite.PASSWORD + "}").ok();
    admin
        .json(
            "POST",
            "/api/v1/forms",
            "{f: {__config__: {form_stages: {s: {initial_stage: true, method: static, target: mia, on_approve: approved}}}, a: {}}}")
        .ok();
    admin.json("POST", "/api/v1/submissions", "{form: f, data: {a: Hello}}").ok();
    Http mia = new Http(url, null).signIn("mia");
    Http.Reply page = mia.get("/submissions/1");
    String scripts =
        Stream.of("editor", "diagram", "charts", "list", "signature")
            .map(script -> mia.get("/static/" + script + ".js").text())
            .collect(joining());
    List<String> assets =
        Pattern.compile("\"(/(?:static|webjars)/[^\"]+)\"")
            .matcher(
                page.text()
                    + scripts
                    + browser.get("/design/editor").text()
                    + browser.get("/api-docs").text())
            .results()
            .map(asset -> asset.group(1))
            .toList();
    assertThat(assets)
        .isNotEmpty()
        .allSatisfy(asset -> assertThat(mia.get(asset).status()).as(asset).isEqualTo(200));
    assertThat(
            mia.form(
                    "/submissions/1",
                    Map.of(
                        "_csrf",
                        page.input("_csrf"),
                        "seen",
                        page.input("seen"),
                        "action",
                        "approve"))
                .status())
        .isEqualTo(303);

    server.close();
    server = JarProcess.serve(folder);
    JsonNode kept = new Http(server.url(), token).get("/api/v1/submissions/1").ok();
    assertThat(kept.toString())
        .contains("\"status\":\"approved\"", "\"approved_by\":[\"mia\"]", "\"a\":\"Hello\"");
  }

  @Test
  void loadsTheExamplePluginAndDeliversAfterTheReceiverWasDownAndTheProcessKilled()
      throws Exception {

    buildExamplePlugin();
    String token =
        CommandResult.in(folder.resolve("data"), "admin", "root", "--token").out().strip();
    String[] flags = {"--plugins", "plugins", "--webhook-allow", "127.0.0.1"};
    try (WebhookReceiver receiver = new WebhookReceiver()) {
      receiver.answerWith(503);
      server = JarProcess.serve(folder, flags);
      Http admin = new Http(server.url(), token);
      admin
          .json(
              "POST",
              "/api/v1/forms",
              """
          f:
            __config__:
              actions: {on_workflow_complete: [{type: webhook, target: '%s'}, {type: handler, name: spending_cap, parameters: {ledger: ledger.csv}}]}
              form_stages: {s: {initial_stage: true, method: self, on_approve: approved}}
            amount: {input_type: number}
          """
                  .formatted(receiver.url("/hook")))
          .ok();
      admin.json("POST", "/api/v1/submissions", "{form: f, data: {amount: 20000}}").ok();
      assertThat(admin.json("POST", "/api/v1/submissions/1/actions", "{action: approve}").text())
          .contains("say in a comment why");
      admin
          .json("POST", "/api/v1/submissions/1/actions", "{action: approve, comment: Budgeted}")
          .ok();
      WebhookReceiver.Call refused = receiver.next();

      server.close();
      receiver.takeCalls();
      receiver.answerWith(204);
      server = JarProcess.serve(folder, flags);
      admin = new Http(server.url(), token);

      WebhookReceiver.Call taken = receiver.next();
      assertThat(taken.header("webhook-id")).isEqualTo(refused.header("webhook-id"));
      assertThat(taken.body()).isEqualTo(refused.body()).contains("\"status\":\"approved\"");
      // Each poll takes an HTTP round trip, so the loop needs no sleep.
      int pending;
      do {
        pending = admin.get("/api/v1/deliveries?state=pending").ok().get("total").asInt();
      } while (pending > 0);
      assertThat(Files.readAllLines(folder.resolve("ledger.csv"))).containsOnly("1,approved,20000");
      assertThat(RevealedText.textOfPdf(admin.get("/api/v1/submissions/1/pdf")))
          .contains("Budgeted");
    }
  }

  /**
   * The build leaves parts of several libraries out, which only the packaged jar can show to be
   * unused.
   */
  @Test
  void keepsWhatItUsesOfItsLibrariesAndStartsFromItsClassArchive() throws Exception {
    Path archive = folder.resolve("classes.jsa");
    ProcessBuilder archiving =
        new ProcessBuilder(
            JarProcess.JAVA,
            "-cp",
            JarProcess.JAR.toAbsolutePath().toString(),
            ClassArchive.class.getName(),
            archive.toString());
    assertThat(archiving.start().waitFor()).isZero();
    var made = Files.getLastModifiedTime(archive);
    assertThat(archiving.start().waitFor()).isZero();
    assertThat(Files.getLastModifiedTime(archive)).isEqualTo(made);

    String token =
        CommandResult.in(folder.resolve("data"), "admin", "root", "--token").out().strip();
    server =
        JarProcess.serve(
            folder,
            List.of("-XX:TieredStopAtLevel=1", "-Xshare:on", "-XX:SharedArchiveFile=" + archive),
            List.of("--metrics-token", TestSite.METRICS_TOKEN));
    Http admin = new Http(server.url(), token);
    admin.json("POST", "/api/v1/forms", "{f: {name: {}, cost: {input_type: number}}}").ok();
    admin.json("POST", "/api/v1/submissions", "{form: f, data: {name: 中文, cost: 12}}").ok();
    assertThat(RevealedText.textOfPdf(admin.get("/api/v1/submissions/1/pdf"))).contains("中文");
    byte[] workbook =
        admin.get("/api/form/export_excel/f?fields=data:name,data:cost").response().body();
    assertThat(admin.send("PUT", "/api/v1/tables/t", workbook).ok().toString()).contains("cost");
    assertThat(new Http(server.url(), TestSite.METRICS_TOKEN).get("/metrics").text())
        .contains("jvm_memory_used_bytes");
    assertThat(
            new Http(server.url(), null)
                .send("GET", "/sign-in", new byte[0], "Accept-Language", "ar")
                .text())
        .contains("dir=\"rtl\"");
    try (var jar = new java.util.zip.ZipFile(JarProcess.JAR.toFile())) {
      assertThat(jar.stream().map(entry -> entry.getName()))
          .anyMatch(name -> name.startsWith("META-INF/notices/"));
    }
    assertThat(Files.size(JarProcess.JAR)).isLessThanOrEqualTo(80_000_000);
  }

  /** Builds the plug-in with the javac and jar commands that the manual gives. */
  private void buildExamplePlugin() throws IOException {
    String classes = folder.resolve("classes").toString();
    String source = "examples/spending-cap/src";
    Path plugins = Files.createDirectory(folder.resolve("plugins"));
    assertThat(
            java.util.spi.ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-cp",
                    "target/routeslip.jar",
                    "-d",
                    classes,
                    source + "/org/example/SpendingCap.java"))
        .isZero();
    assertThat(
            java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "cf",
                    plugins.resolve("spending-cap.jar").toString(),
                    "-C",
                    classes,
                    ".",
                    "-C",
                    source,
                    "META-INF"))
        .isZero();
  }

  @Test
  void logsOneJsonObjectALineAndNothingElse() throws Exception {
    int closedPort;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closedPort = free.getLocalPort();
    }
    try (TestSite site = TestSite.office()) {
      String token = site.token("sam");
      site.stop();
      try (JarProcess jar =
          JarProcess.serve(site, "--log-format", "json", "--clamd", "127.0.0.1:" + closedPort)) {
        Http sam = new Http(jar.url(), token);
        sam.json(
                "POST", "/api/v1/submissions", "{form: expense, data: {purpose: Train, amount: 5}}")
            .ok();
        assertThat(sam.send("POST", "/api/v1/attachments?name=a.txt", new byte[1]).status())
            .isEqualTo(503);
        assertThat(Json.read(jar.nextLine()).get("message").asText()).startsWith("No mail is sent");
        jar.process().destroy();
        jar.process().onExit().join();

        List<JsonNode> lines = jar.log().lines().map(Json::read).toList();
        assertThat(lines)
            .allMatch(line -> line.has("time") && line.has("level") && line.has("logger"));
        assertThat(lines).anyMatch(line -> line.at("/data/status").asInt() == 201);
        assertThat(lines)
            .anyMatch(line -> line.at("/data/next_status").asText().equals("in_review"));
        assertThat(lines)
            .anyMatch(line -> line.path("message").asText().contains("gave no verdict"));
      }
    }
  }
}
