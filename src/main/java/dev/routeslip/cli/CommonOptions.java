package dev.routeslip.cli;

import dev.routeslip.delivery.ClamdClient;
import dev.routeslip.engine.rules.WorkCalendar;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.attachment.VirusScanner;
import dev.routeslip.store.sql.Postgres;
import dev.routeslip.web.TrustedProxies;
import dev.routeslip.web.WebServer;
import java.net.URI;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The options shared by every command that opens an installation. */
final class CommonOptions {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Holds the signing key, and the SQLite database. Default: ./data")
  Path data = Path.of("data");

  @Option(
      names = "--database",
      paramLabel = "JDBC_URL",
      description = "A PostgreSQL database, in place of the SQLite file.")
  @Nullable String database;

  @Option(
      names = "--metrics-token",
      paramLabel = "TOKEN",
      description = "Serves Prometheus metrics at /metrics to whoever sends this.")
  @Nullable String metricsToken;

  @Option(names = "--host", description = "The address to listen on. Default: 127.0.0.1")
  String host = "127.0.0.1";

  @Option(names = "--port", description = "Default: 8080")
  int port = 8080;

  @Option(
      names = "--base-url",
      paramLabel = "URL",
      description = "Where people reach the site, if not at this host and port.")
  @Nullable URI baseUrl;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The site's, for deadlines and away dates. Default: this machine's")
  ZoneId timeZone = ZoneId.systemDefault();

  @Option(
      names = "--weekend",
      split = ",",
      paramLabel = "DAY",
      description = "Days that are no business days. Default: saturday,sunday")
  List<DayOfWeek> weekend = List.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY);

  @Option(
      names = "--holidays",
      split = ",",
      paramLabel = "DATE",
      description = "Dates that are no business days, as 2027-12-25.")
  List<LocalDate> holidays = List.of();

  @Option(
      names = "--locale",
      paramLabel = "TAG",
      description =
          "How numbers and dates are written where a person's own way is not known. Default: en-GB")
  Locale locale = Locale.UK;

  @Option(
      names = "--trusted-proxies",
      split = ",",
      paramLabel = "ADDRESS",
      description = "The addresses or networks whose X-Forwarded-For is believed. Default: none")
  List<String> trustedProxies = List.of();

  @Option(names = "--max-attachment-mb", paramLabel = "MB", description = "Default: 25")
  int maxAttachmentMb = 25;

  @Option(
      names = "--quota-mb",
      paramLabel = "MB",
      description = "How much one person's uploads may take in all. Default: 20480")
  long quotaMb = SiteConfig.Quotas.USUAL.storageBytes() >> 20;

  @Option(
      names = "--requests-per-minute",
      paramLabel = "COUNT",
      description = "The most that each token, or one person's browsers, may send. Default: 30000")
  int requestsPerMinute = SiteConfig.Quotas.USUAL.requestsPerMinute();

  @Option(
      names = "--clamd",
      paramLabel = "HOST:PORT",
      description = "A ClamAV daemon that scans each upload before it is stored.")
  @Nullable String clamd;

  @picocli.CommandLine.Mixin final DeliveryOptions delivery = new DeliveryOptions();

  @picocli.CommandLine.Mixin final SsoOptions sso = new SsoOptions();

  @picocli.CommandLine.Mixin final PdfOptions pdf = new PdfOptions();
  @picocli.CommandLine.Mixin final BackupOptions backups = new BackupOptions();

  Installation open(boolean demo) {
    return open(demo ? DataFolder.of(data.resolve("demo"), null) : folder(), demo);
  }

  Installation open(DataFolder folder, boolean demo) {
    return Installation.open(
        folder,
        site(demo),
        InstantSource.system(),
        LoggerFactory.getLogger("dev.routeslip.workflow")::info,
        delivery.plugins(),
        pdf.settings(),
        scanner());
  }

  Installation openExisting() {
    existingFolder();
    return open(false);
  }

  DataFolder folder() {
    return DataFolder.of(data, database == null || database.isEmpty() ? null : database);
  }

  /**
   * Fails if there is no database. Otherwise a mistyped name would create an empty database, and
   * the command would report misleading results.
   */
  DataFolder existingFolder() {
    DataFolder folder = folder();
    if (!folder.holdsDatabase()) {
      throw new CommandFailedException(
          "There is no database in "
              + (folder.backend() instanceof Postgres ? folder.backend() : data)
              + ". Name it with --data or --database.");
    }
    return folder;
  }

  SiteConfig site(boolean demo) {
    if (Set.copyOf(weekend).size() == DayOfWeek.values().length) {
      throw new CommandFailedException("--weekend must leave at least one business day");
    } else if (maxAttachmentMb < 1) {
      throw new CommandFailedException("--max-attachment-mb must be 1 or more");
    } else if (quotaMb < 1 || quotaMb > Integer.MAX_VALUE || requestsPerMinute < 1) {
      throw new CommandFailedException(
          "--quota-mb and --requests-per-minute must be from 1 to " + Integer.MAX_VALUE);
    } else if (locale.getLanguage().isEmpty()) {
      throw new CommandFailedException("--locale must be a language tag, such as en-GB");
    }
    return new SiteConfig(
        SiteConfig.SavedSettings.of(
            new WorkCalendar(timeZone, Set.copyOf(weekend), Set.copyOf(holidays))),
        locale,
        (long) maxAttachmentMb << 20,
        demo,
        demo || delivery.smtpUrl != null,
        new SiteConfig.Quotas(quotaMb << 20, requestsPerMinute));
  }

  WebServer.Address address() {
    if (baseUrl != null && !baseUrl.toString().matches("https?://[^/?#]+/?")) {
      throw new CommandFailedException(
          "--base-url must be an address without a path, such as https://forms.example.org");
    } else if (port < 0 || port > 65_535) {
      throw new CommandFailedException("--port must be from 0 to 65535");
    } else if (metricsToken != null && metricsToken.length() < 16) {
      throw new CommandFailedException("--metrics-token must have at least 16 characters");
    }
    return new WebServer.Address(host, port, baseUrl, sso.provider(), metricsToken, proxies());
  }

  private TrustedProxies proxies() {
    try {
      return TrustedProxies.of(trustedProxies);
    } catch (IllegalArgumentException wrong) {
      throw new CommandFailedException(
          "--trusted-proxies takes IP addresses, and networks such as 10.0.0.0/8: "
              + wrong.getMessage(),
          wrong);
    }
  }

  VirusScanner scanner() {
    if (clamd == null || clamd.isEmpty()) {
      return VirusScanner.NONE;
    }
    Matcher address =
        Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+]):([1-9]\\d{0,4})").matcher(clamd);
    if (!address.matches() || Integer.parseInt(address.group(2)) > 65_535) {
      throw new CommandFailedException("--clamd must be a host and a port, such as 127.0.0.1:3310");
    }
    return new ClamdClient(
        address.group(1), Integer.parseInt(address.group(2)), ClamdClient.USUAL_TIMEOUT);
  }
}
