package dev.routeslip.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetupTest;
import com.sun.net.httpserver.HttpServer;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A real SMTP server, behind a relay that can refuse a command with the words of Microsoft 365,
 * Postfix or Exim.
 */
@OnBothDatabases
@Tag("slow")
class MailSettingsTest {
  @RegisterExtension
  final GreenMailExtension server = new GreenMailExtension(ServerSetupTest.SMTP.dynamicPort());

  @AutoClose final TestSite site = TestSite.office().withMail();
  @AutoClose final ServerSocket relay = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());

  @AutoClose("shutdownNow")
  final ExecutorService threads = Executors.newCachedThreadPool();

  private final List<String> commands = new CopyOnWriteArrayList<>();
  private volatile String refusedCommand = "NONE";
  private volatile String refusal = "";

  MailSettingsTest() throws IOException {}

  private final AtomicInteger connections = new AtomicInteger();
  private volatile int allowedInAConnection;

  @BeforeEach
  void startRelay() {
    threads.execute(
        new FutureTask<Void>(
            () -> {
              while (true) {
                try (Socket client = relay.accept()) {
                  connections.incrementAndGet();
                  forward(client);
                }
              }
            }));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      AUTH | 535 5.7.139 Authentication unsuccessful, basic authentication is disabled
      AUTH | 550 5.7.30 Basic authentication is not supported for Client Submission
      MAIL | 530 5.7.57 Client not authenticated to send mail
      MAIL | 550 5.7.30 Basic authentication is not supported for Client Submission
      RCPT | 554 5.7.1 <mia@example.org>: Relay access denied
      RCPT | 550 relay not permitted
      RCPT | 550 5.1.0 <forms@example.org>: Sender address rejected: User unknown
      DATA | 554 5.2.252 SendAsDenied; not allowed to send as forms@example.org
      """)
  void aRefusalOfOurSettingsKeepsTheMailQueuedAndAlertsAdministrators(
      String command, String reply) {
    server.setUser("forms@example.org", "forms", "secret");
    SmtpClient smtp =
        new SmtpClient(
            "smtp://forms:secret@127.0.0.1:" + relay.getLocalPort(), "forms@example.org", null);
    refusedCommand = command;
    refusal = reply;
    site.expense();
    for (int day = 0; day < 12; day++) {
      site.pass(Duration.ofDays(1));
      deliver(smtp);
    }
    site.expense();
    deliver(smtp);
    assertThat(states()).containsExactly("pending", "pending");
    assertThat(homePageOf("admin")).contains("The mail server refuses this site’s settings", reply);
    assertThat(homePageOf("sam")).doesNotContain("mail server");
    refusedCommand = "NONE";
    site.pass(Duration.ofSeconds(5));
    deliver(smtp);
    assertThat(server.getReceivedMessages()).hasSize(2);
    assertThat(homePageOf("admin")).doesNotContain("mail server");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      550 5.1.1 <relay@example.org>: Recipient address rejected: User unknown in relay recipient table | failed
      550 5.4.1 Recipient address rejected: Access denied | failed
      550 5.7.133 RESOLVER.RST.SenderNotAuthenticatedForGroup | failed
      550 No such user sender@example.org | failed
      450 4.7.1 Greylisted, try again later | pending
      """)
  void aRefusalOfTheRecipientAlertsNobody(String reply, String state) {
    refusedCommand = "RCPT";
    refusal = reply;
    site.expense();
    deliver(new SmtpClient("smtp://127.0.0.1:" + relay.getLocalPort(), "forms@example.org", null));
    assertThat(states()).containsExactly(state);
    assertThat(homePageOf("admin")).doesNotContain("mail server");
  }

  @Test
  void mailsGoInBatchesOfTwentyOverOneConnectionEach() {
    IntStream.range(0, 25).forEach(more -> site.expense());
    deliver(new SmtpClient("smtp://127.0.0.1:" + relay.getLocalPort(), "forms@example.org", null));
    assertThat(server.getReceivedMessages()).hasSize(25);
    assertThat(states()).hasSize(25).containsOnly("sent");
    assertThat(connections).hasValue(2);
  }

  @ParameterizedTest
  @CsvSource({
    "RCPT, 550 5.5.3 Too many recipients in this session",
    "MAIL, 554 5.7.0 Too many messages"
  })
  void aServerThatLimitsTheMailsOfAConnectionGetsThemAll(String command, String reply) {
    refusedCommand = command;
    refusal = reply;
    allowedInAConnection = 2;
    IntStream.range(0, 5).forEach(more -> site.expense());
    deliver(new SmtpClient("smtp://127.0.0.1:" + relay.getLocalPort(), "forms@example.org", null));
    assertThat(server.getReceivedMessages()).hasSize(5);
    assertThat(states()).containsOnly("sent");
  }

  @Test
  void signsInByXoauth2WithATokenThatIsKeptUntilItExpires() throws IOException {
    List<String> tokenRequests = new CopyOnWriteArrayList<>();
    HttpServer entra =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    entra.createContext(
        "/token",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          boolean right = body.contains("client_secret=right");
          tokenRequests.add(body);
          exchange.getResponseHeaders().set("Content-Type", "application/json");
          exchange.sendResponseHeaders(right ? 200 : 401, 0);
          exchange
              .getResponseBody()
              .write(
                  Json.write(
                          right
                              ? Map.of(
                                  "token_type", "Bearer", "expires_in", 3599, "access_token", "tok")
                              : Map.of(
                                  "error",
                                  "invalid_client",
                                  "error_description",
                                  "AADSTS7000222: The secret has expired"))
                      .getBytes(UTF_8));
          exchange.close();
        });
    entra.start();
    try {
      server.setUser("forms@example.org", "forms@example.org", "tok");
      Function<String, SmtpClient> withSecret =
          secret ->
              new SmtpClient(
                  "smtp://127.0.0.1:" + relay.getLocalPort(),
                  "forms@example.org",
                  null,
                  new SmtpTokenSource(
                      new SmtpTokenSource.Settings(
                          URI.create("http://127.0.0.1:" + entra.getAddress().getPort() + "/token"),
                          "app",
                          secret,
                          "https://outlook.office365.com/.default"),
                      site.clock));
      site.expense();
      deliver(withSecret.apply("expired"));
      assertThat(homePageOf("admin")).contains("AADSTS7000222");
      SmtpClient smtp = withSecret.apply("right");
      site.expense();
      deliver(smtp);
      assertThat(server.getReceivedMessages()).hasSize(2);
      assertThat(commands)
          .contains(
              "AUTH XOAUTH2 "
                  + Base64.getEncoder()
                      .encodeToString(
                          "user=forms@example.org\1auth=Bearer tok\1\1".getBytes(UTF_8)));
      assertThat(tokenRequests)
          .hasSize(2)
          .last()
          .asString()
          .contains(
              "grant_type=client_credentials",
              "client_id=app",
              "scope=https%3A%2F%2Foutlook.office365.com%2F.default");
      site.pass(Duration.ofMinutes(59));
      site.expense();
      deliver(smtp);
      assertThat(tokenRequests).hasSize(3);
    } finally {
      entra.stop(0);
    }
  }

  private void deliver(SmtpClient smtp) {
    site.deliverThrough(new LoopbackDns().network(site, smtp));
  }

  private List<String> states() {
    return site.sql("select state from deliveries order by id").lines().toList();
  }

  private String homePageOf(String username) {
    site.givePassword(username);
    return Jsoup.parse(site.anonymous().signIn(username).get("/").text()).text();
  }

  /** SMTP replies and commands alternate, so one thread can forward both. */
  private void forward(Socket client) throws IOException {
    try (Socket mail = new Socket(InetAddress.getLoopbackAddress(), server.getSmtp().getPort())) {
      BufferedReader fromClient =
          new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
      BufferedReader fromServer =
          new BufferedReader(new InputStreamReader(mail.getInputStream(), UTF_8));
      boolean inContent = passReply(fromServer, client);
      int allowed = allowedInAConnection;
      for (String line = fromClient.readLine(); line != null; line = fromClient.readLine()) {
        commands.add(line);
        if (!inContent && line.startsWith(refusedCommand) && allowed-- <= 0) {
          client.getOutputStream().write((refusal + "\r\n").getBytes(UTF_8));
        } else {
          mail.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
          inContent = (inContent && !line.equals(".")) || passReply(fromServer, client);
        }
      }
    }
  }

  /** Returns whether the server now waits for the mail's content. */
  private static boolean passReply(BufferedReader fromServer, Socket client) throws IOException {
    String line;
    do {
      line = fromServer.readLine();
      client.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
    } while (line.startsWith("-", 3));
    return line.startsWith("354");
  }
}
