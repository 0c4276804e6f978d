package dev.routeslip.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.cli.DataFolder;
import dev.routeslip.cli.DemoLoader;
import dev.routeslip.cli.Installation;
import dev.routeslip.cli.ScratchFolder;
import dev.routeslip.cli.WebWiring;
import dev.routeslip.cli.scenario.ScenarioSetup;
import dev.routeslip.cli.scenario.VirtualClock;
import dev.routeslip.engine.Command;
import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.StoredData;
import dev.routeslip.engine.rules.WorkCalendar;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.expression.MatchRule;
import dev.routeslip.form.table.LookupTables;
import dev.routeslip.form.value.Value;
import dev.routeslip.form.yaml.Problems;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.form.yaml.YamlReader;
import dev.routeslip.journal.Authentication;
import dev.routeslip.pdf.PdfSettings;
import dev.routeslip.people.Person;
import dev.routeslip.plugin.Plugin;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.attachment.VirusScanner;
import dev.routeslip.service.auth.SessionIssuer;
import dev.routeslip.service.auth.TotpSecrets;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.store.Repositories;
import dev.routeslip.text.Localizer;
import dev.routeslip.web.TrustedProxies;
import dev.routeslip.web.WebServer;
import dev.routeslip.web.auth.OpenIdClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** A real installation in a scratch folder, on a clock that moves only when told to. */
public final class TestSite implements AutoCloseable {
  /** A Monday. The Friday after it is a holiday. */
  public static final Instant START = VirtualClock.START;

  public static final boolean ON_POSTGRES = Boolean.getBoolean("postgres");
  public static final String METRICS_TOKEN = "sixteen-characters";
  public static final String PASSWORD = "correct horse battery";
  public static final WorkCalendar CALENDAR =
      new WorkCalendar(
          ZoneOffset.UTC,
          Set.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY),
          Set.of(LocalDate.of(2027, 3, 5)));

  public final List<String> eventLog = new CopyOnWriteArrayList<>();

  public final VirtualClock clock = new VirtualClock();
  private final Path folder;
  private final boolean demo;
  private final String url;

  private Installation installation;
  private WebServer server;
  private boolean sendsMail;
  private OpenIdClient.Provider provider;
  private PluginRunner plugins = PluginRunner.NONE;
  private PdfSettings pdfSettings = PdfSettings.USUAL;
  private VirusScanner scanner = VirusScanner.NONE;
  private SiteConfig.Quotas quotas = SiteConfig.Quotas.USUAL;

  private TestSite(boolean demo, boolean postgres) {
    this(demo, postgres ? TestPostgres.migrated() : null, unopened -> {});
  }

  private TestSite(boolean demo, String url, Consumer<TestSite> filling) {
    this.url = url;
    try {
      this.folder = Files.createTempDirectory("routeslip-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.demo = demo;
    this.sendsMail = demo;
    filling.accept(this);
    open();
  }

  /** An empty site, on PostgreSQL under {@code -Dpostgres=true} and otherwise on SQLite. */
  public static TestSite empty() {
    return new TestSite(false, ON_POSTGRES);
  }

  public static TestSite on(boolean postgres) {
    return new TestSite(false, postgres);
  }

  /**
   * An empty site on a PostgreSQL database that is reached by this URL, which may lead through a
   * proxy.
   */
  public static TestSite at(String url) {
    return new TestSite(false, url, unopened -> {});
  }

  /**
   * Lets a command such as {@code restore} fill an empty folder and database, then opens the site.
   */
  public static TestSite madeBy(boolean postgres, Consumer<TestSite> filling) {
    return new TestSite(false, postgres ? TestPostgres.blank() : null, filling);
  }

  public static TestSite demo() {
    TestSite site = new TestSite(true, ON_POSTGRES);
    DemoLoader.loadIfEmpty(site.services());
    return site;
  }

  public static TestSite withAdmin() {
    TestSite site = empty();
    site.put("admin", "{admin: true}");
    return site;
  }

  /**
   * Sam reports to Mia, Fay and Finn are in finance, Oli has no role, and there is an expense form.
   */
  public static TestSite office() {
    return office(empty());
  }

  public static TestSite office(TestSite site) {
    site.put("admin", "{admin: true}");
    site.put("mia", "{name: Mia Chen}");
    site.put("sam", "{name: Sam Okafor, relationships: {manager: [mia]}}");
    site.put("fay", "{name: Fay Haddad, groups: [finance]}");
    site.put("finn", "{name: Finn Murphy, groups: [finance]}");
    site.put("oli", "{name: Oli Berg}");
    site.publish(Resources.text("/expense.yml"));
    return site;
  }

  public static Caller as(String username) {
    return new Caller(
        username, new Authentication(Authentication.Method.PASSWORD, null), Localizer.ENGLISH);
  }

  public static JsonNode yaml(String text) {
    Problems problems = new Problems();
    return YamlReader.read(text, problems)
        .orElseThrow(() -> new AssertionError(problems.inFileOrder()))
        .toJson();
  }

  public TestSite trusting(OpenIdClient.Provider outside) {
    provider = outside;
    return this;
  }

  public TestSite withMail() {
    sendsMail = true;
    restartAfter(Duration.ZERO);
    return this;
  }

  public TestSite with(PdfSettings settings) {
    pdfSettings = settings;
    restartAfter(Duration.ZERO);
    return this;
  }

  public TestSite with(VirusScanner chosen) {
    scanner = chosen;
    restartAfter(Duration.ZERO);
    return this;
  }

  public TestSite with(SiteConfig.Quotas chosen) {
    quotas = chosen;
    restartAfter(Duration.ZERO);
    return this;
  }

  public void install(Plugin... installed) {
    plugins = new PluginRunner(List.of(installed));
    restartAfter(Duration.ZERO);
  }

  /** Does all the background work that is due, in this thread. */
  public void deliverThrough(Transport transport) {
    services().reminderService().sendDue();
    OutboxDispatcher dispatcher = services().dispatcher(transport);
    for (boolean any = true; any; ) {
      any =
          dispatcher.dueLanes().stream().filter(dispatcher::deliverNext).mapToInt(lane -> 1).sum()
              > 0;
    }
  }

  public Installation services() {
    return installation;
  }

  public Path folder() {
    return folder;
  }

  /** The JDBC URL of the PostgreSQL database, or null on SQLite. */
  public String url() {
    return url;
  }

  public Connection connect() throws SQLException {
    return DriverManager.getConnection(
        url != null ? url : "jdbc:sqlite:" + folder.resolve("routeslip.db"));
  }

  public EngineContext engineContext(Repositories repositories) {
    return new EngineContext(
        repositories.directory(),
        now(),
        CALENDAR,
        form -> repositories.forms().latest(form).orElseThrow(),
        new StoredData() {
          @Override
          public LookupTables tables() {
            return repositories.lookupTables();
          }

          @Override
          public BigDecimal total(String form, MatchRule rule, String key, long exceptId) {
            return repositories.matches().total(form, rule, key, exceptId);
          }
        });
  }

  public Instant now() {
    return clock.instant();
  }

  public void pass(Duration time) {
    clock.runTo(now().plus(time), services().deadlineJob());
  }

  /** Stops, lets time pass with nothing running, and starts again. */
  public void restartAfter(Duration downtime) {
    stop();
    clock.jumpTo(now().plus(downtime));
    open();
  }

  public WebServer server() {
    if (server == null) {
      server =
          WebWiring.server(
                  services(),
                  new WebServer.Address(
                      "127.0.0.1",
                      0,
                      null,
                      provider,
                      METRICS_TOKEN,
                      TrustedProxies.of(List.of("127.0.0.1"))))
              .start();
    }
    return server;
  }

  public Http api(String username) {
    return new Http(server().url(), token(username));
  }

  /**
   * Issues an API token that lasts ten years, so that it is also valid in a process on the real
   * clock.
   */
  public String token(String username) {
    return withoutNotices(
        () -> services().apiTokenService().issue(Caller.SYSTEM, username, "", 3_650));
  }

  /**
   * Sets a credential up without the mail that tells of it, which a test of other mails would have
   * to skip.
   */
  private <T> T withoutNotices(Supplier<T> change) {
    if (!sendsMail) {
      return change.get();
    }
    String last = sql("select coalesce(max(id), 0) from deliveries").strip();
    T result = change.get();
    sql(
        "delete from deliveries where id > "
            + last
            + " and occasion in ('token_issued', 'password_changed')");
    return result;
  }

  /** The command-line options that name this site's data folder and database. */
  public List<String> flags() {
    return url == null
        ? List.of("--data", folder.toString())
        : List.of("--data", folder.toString(), "--database", url);
  }

  /** A browser in which the person has just signed in. */
  public Http browser(String username) {
    Transactions transactions = services().transactions();
    return anonymous()
        .withCookie(
            "routeslip_session",
            transactions.write(
                Caller.SYSTEM,
                tx ->
                    new SessionIssuer(new TotpSecrets(transactions))
                        .open(
                            tx,
                            username,
                            new Authentication(Authentication.Method.PASSWORD, null))));
  }

  public Http anonymous() {
    return new Http(server().url(), null);
  }

  public void givePassword(String username) {
    withoutNotices(
        () -> services().directoryService().put(Caller.SYSTEM, person(username), PASSWORD));
  }

  public Person person(String username) {
    return services().directoryService().profile(Caller.SYSTEM, username).person();
  }

  public void put(String username, String keys) {
    put(username, yaml(keys));
  }

  public void put(String username, JsonNode keys) {
    new ScenarioSetup(services()).put(username, keys);
  }

  public void group(String name, JsonNode keys) {
    new ScenarioSetup(services()).group(name, keys);
  }

  /** Publishes a form with a field of every kind. */
  public void publishEveryKind() {
    table("centres", "code,name\n0012,Biology\n");
    publish(Resources.text("/every-kind.yml"));
  }

  public FormService.Published publish(String file) {
    try {
      return services().formService().publish(Caller.SYSTEM, file.getBytes(UTF_8));
    } catch (FormService.InvalidFormException rejected) {
      throw new AssertionError(rejected.problems().toString(), rejected);
    }
  }

  public void table(String name, String csv) {
    services().lookupTableService().replace(Caller.SYSTEM, name, csv.getBytes(UTF_8), "", false);
  }

  public long submit(String username, String form, String data) {
    return services()
        .submissionService()
        .create(as(username), form, (ObjectNode) yaml(data), false, null)
        .id();
  }

  public long expense() {
    return submit("sam", "expense", "{purpose: Train, amount: 84.5}");
  }

  public SubmissionJson act(String username, long id, String action) {
    return act(
        username, id, Command.of(action).withComment(action.equals("approve") ? "" : "Because"));
  }

  public SubmissionJson act(String username, long id, Command command) {
    return services().submissionService().act(as(username), id, command);
  }

  public SubmissionJson view(long id) {
    return services().submissionService().get(Caller.SYSTEM, id);
  }

  public Submission load(long id) {
    return services()
        .transactions()
        .database()
        .read(repositories -> repositories.submissions().load(id).orElseThrow().submission());
  }

  public Value.Attachment upload(String username, String name, byte[] bytes) throws IOException {
    try (AttachmentService.TemporaryUpload received =
        services().attachmentService().receive(new ByteArrayInputStream(bytes))) {
      return services().attachmentService().store(as(username), received, name);
    }
  }

  /** Runs SQL behind the product's back, and gives any rows as text. */
  public String sql(String statements) {
    try (Connection connection = connect()) {
      DSLContext database = DSL.using(connection);
      return Arrays.stream(statements.split(";\\s+", -1))
          .map(
              statement ->
                  statement.matches("(?s)(select|pragma) .*")
                      ? database.fetch(statement).formatCSV(false)
                      : String.valueOf(database.execute(statement)))
          .collect(joining());
    } catch (java.sql.SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** Every row of every table, to tell whether anything at all has changed. */
  public String dump() {
    String tables =
        url != null
            ? "select tablename from pg_tables where schemaname = 'public'"
            : "select name from sqlite_master where type = 'table' and name not like 'search_index%'";
    return sql(sql(tables).lines().map(table -> "select * from " + table).collect(joining("; ")))
        .lines()
        .sorted()
        .collect(joining("\n"));
  }

  @Override
  public void close() {
    stop();
    Optional.ofNullable(url).ifPresent(TestPostgres::drop);
    try {
      new ScratchFolder(folder).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void open() {
    installation = anotherNode();
  }

  /** Opens the same database once more, with caches and connections of its own. */
  public Installation anotherNode() {
    return Installation.open(
        DataFolder.of(folder, url),
        new SiteConfig(
            SiteConfig.SavedSettings.of(CALENDAR), Locale.UK, 1 << 20, demo, sendsMail, quotas),
        clock,
        eventLog::add,
        plugins,
        pdfSettings,
        scanner);
  }

  /**
   * Closes the server and the database but keeps the data, for a command or another process to
   * open.
   */
  public void stop() {
    if (server != null) {
      server.close();
      server = null;
    }
    installation.close();
  }
}
