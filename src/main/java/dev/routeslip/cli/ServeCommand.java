package dev.routeslip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.delivery.BackgroundScheduler;
import dev.routeslip.delivery.NetworkTransport;
import dev.routeslip.delivery.SmtpClient;
import dev.routeslip.delivery.WebhookClient;
import dev.routeslip.text.Localizer;
import dev.routeslip.web.StartupWarmer;
import dev.routeslip.web.WebServer;
import dev.routeslip.web.auth.OpenIdClient;
import io.javalin.util.JavalinException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code serve} command, which runs the web server and the background jobs until shutdown. */
@CommandLine.Command(name = "serve", description = "Serves the pages and the API.")
final class ServeCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Option(
      names = "--demo",
      description =
          "Serves a demo organisation on loopback, from the folder 'demo' inside the data folder.")
  private boolean demo;

  @CommandLine.Option(
      names = "--log-format",
      paramLabel = "FORMAT",
      description = "text, or json for one JSON object a line. Default: text")
  private LogFormat logFormat = LogFormat.TEXT;

  private enum LogFormat {
    TEXT,
    JSON
  }

  @Override
  public Integer call() throws InterruptedException {
    if (logFormat == LogFormat.JSON) {
      JsonLog.start();
      spec.root()
          .commandLine()
          .setOut(new PrintWriter(System.out, true, UTF_8))
          .setErr(new PrintWriter(System.err, true, UTF_8));
    }
    WebServer.Address address = settings.address();
    if (demo && !isLoopback(address.host())) {
      throw new CommandFailedException(
          "The demo lets anyone sign in, so it listens on loopback only, not on " + address.host());
    }
    SmtpClient smtp = settings.delivery.smtp(settings.baseUrl);
    Optional<ScheduledBackup> backup =
        demo ? Optional.empty() : settings.backups.schedule(settings.folder());
    StartupWarmer.inBackground();
    CountDownLatch stopping = new CountDownLatch(1);
    CountDownLatch stopped = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stopping.countDown();
                  await(stopped);
                }));
    try (Installation installation = settings.open(demo);
        WebhookClient http = settings.delivery.webhookClient(installation)) {
      if (demo) {
        DemoLoader.loadIfEmpty(installation);
      }
      StartupWarmer.await();
      try (WebServer server = start(installation, address);
          BackgroundScheduler ignored =
              installation.startBackgroundJobs(
                  new NetworkTransport(server.url(), smtp, demo, http),
                  backup
                      .map(
                          schedule ->
                              new BackgroundScheduler.Job(
                                  Duration.ofSeconds(1), () -> schedule.runIfDue(installation)))
                      .stream()
                      .toArray(BackgroundScheduler.Job[]::new))) {
        if (stopping.getCount() > 0) {
          announce(installation, server.url(), address.provider());
        }
        stopping.await();
      }
    } finally {
      stopped.countDown();
    }
    return 0;
  }

  private void announce(
      Installation installation, String url, OpenIdClient.@Nullable Provider provider) {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Routeslip" + (demo ? "'s demo" : "") + " is running at " + url);
    installation
        .signInService()
        .issueSetUpLink()
        .ifPresent(
            secret -> out.println("Create the first administrator at " + url + "/link/" + secret));
    if (provider != null && provider.admitsTheWorld()) {
      out.println("Warning: " + Localizer.ENGLISH.say("sso.openToAll", provider.issuer()));
    }
    if (!installation.transactions().site().sendsMail()) {
      out.println("No mail is sent, since --smtp-url is not set.");
    }
    installation
        .plugins()
        .all()
        .forEach(plugin -> out.println("Loaded the plug-in " + plugin.name()));
  }

  private static WebServer start(Installation installation, WebServer.Address address) {
    try {
      return WebWiring.server(installation, address).start();
    } catch (JavalinException e) {
      throw new CommandFailedException(
          "Cannot listen on "
              + address.host()
              + " at port "
              + address.port()
              + " (choose another with --host or --port)",
          e);
    }
  }

  private static boolean isLoopback(String host) {
    return host.matches("localhost|127(\\.\\d{1,3}){3}|::1");
  }

  private static void await(CountDownLatch stopped) {
    try {
      stopped.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
