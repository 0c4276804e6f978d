package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetupTest;
import dev.routeslip.delivery.NetworkTransport;
import dev.routeslip.delivery.SmtpClient;
import dev.routeslip.service.outbox.OutboxDispatcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Measures flows on PostgreSQL until the last of their mails has reached an SMTP server. */
final class MailedFlowBench {
  private static final int THREADS = 4;
  private static final int FLOWS_OF_A_THREAD = 20;
  private static final int MAILS_OF_A_FLOW = 7;

  private MailedFlowBench() {}

  static void measure(Path folder, DurablePostgres postgres, Report report) throws Exception {
    GreenMail server = new GreenMail(ServerSetupTest.SMTP.dynamicPort());
    server.start();
    try (RouteslipContender ours =
        new RouteslipContender(folder.resolve("mailed"), postgres.create("mailed"))) {
      OutboxDispatcher dispatcher =
          ours.dispatcher(
              new NetworkTransport(
                  "http://127.0.0.1",
                  new SmtpClient(
                      "smtp://127.0.0.1:" + server.getSmtp().getPort(), "forms@example.org", null),
                  false,
                  null));
      List<Double> rates = new ArrayList<>();
      for (int round = -5; round < 5; round++) {
        double milliseconds = Report.millisecondsOf(() -> runAndDeliver(ours, dispatcher));
        assertThat(server.getReceivedMessages())
            .hasSize(THREADS * FLOWS_OF_A_THREAD * MAILS_OF_A_FLOW);
        server.purgeEmailFromAllMailboxes();
        if (round >= 0) {
          rates.add(THREADS * FLOWS_OF_A_THREAD * 1000 / milliseconds);
        }
      }
      report.put("flows_per_second_postgres_with_mail", rates);
    } finally {
      server.stop();
    }
  }

  private static void runAndDeliver(Contender ours, OutboxDispatcher dispatcher) {
    CompletableFuture<Void> flows =
        CompletableFuture.runAsync(
            () ->
                FlowBench.together(
                    THREADS,
                    thread -> {
                      for (int flow = 0; flow < FLOWS_OF_A_THREAD; flow++) {
                        ours.flow(thread);
                      }
                    }),
            task -> new Thread(task).start());
    while (!flows.isDone() || !dispatcher.dueLanes().isEmpty()) {
      if (!dispatcher.deliverNext("mail")) {
        LockSupport.parkNanos(1_000_000);
      }
    }
    flows.join();
  }
}
