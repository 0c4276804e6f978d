package dev.routeslip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.StartupWarmer;
import java.io.PrintWriter;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine;

/** The entry point, which parses the command line and runs a subcommand. */
@CommandLine.Command(
    name = "routeslip",
    description = "Forms, signatures and approvals.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          ServeCommand.class,
          AdminCommand.class,
          CheckCommand.class,
          TestCommand.class,
          PublishCommand.class,
          VerifyCommand.class,
          ImportPeopleCommand.class,
          ImportLibreFormsCommand.class,
          ImportPdfCommand.class,
          RotateKeyCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          CopyToCommand.class,
          CompactCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    JsonLog.register();
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
    // Reading the other commands' options would take a tenth of the server's start.
    boolean serves = arguments.length > 0 && arguments[0].equals("serve");
    if (serves
        && System.getenv("ROUTESLIP_LOG_FORMAT") == null
        && !String.join(" ", arguments).contains("--log-format")) {
      StartupWarmer.inBackground();
    }
    System.exit(
        commandLine(System.getenv(), serves ? List.of(ServeCommand.class) : COMMANDS)
            .setOut(new PrintWriter(System.out, true, UTF_8))
            .setErr(new PrintWriter(System.err, true, UTF_8))
            .execute(arguments));
  }

  /**
   * Every setting's flag can also be given as an environment variable: {@code --base-url} is {@code
   * ROUTESLIP_BASE_URL}.
   */
  static CommandLine commandLine(Map<String, String> environment) {
    return commandLine(environment, COMMANDS);
  }

  private static CommandLine commandLine(Map<String, String> environment, List<Class<?>> commands) {
    CommandLine root = new CommandLine(new Main());
    commands.forEach(root::addSubcommand);
    return root.setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Locale.class, Locale::forLanguageTag)
        .registerConverter(
            ZoneId.class, text -> parsed(text, ZoneId::of, "a time zone, such as Europe/Oslo"))
        .registerConverter(
            LocalDate.class, text -> parsed(text, LocalDate::parse, "a date, such as 2027-12-25"))
        .setDefaultValueProvider(
            argument ->
                argument instanceof CommandLine.Model.OptionSpec option
                        && !Set.of("--token", "--preview", "--help", "--version")
                            .contains(option.longestName())
                    ? environment.get(
                        "ROUTESLIP_"
                            + option
                                .longestName()
                                .substring(2)
                                .replace('-', '_')
                                .toUpperCase(Locale.ROOT))
                    : null)
        // A fingerprint or a secret may begin with "-h", and must not be parsed as that option.
        .setAllowOptionsAsOptionParameters(true)
        .setExecutionStrategy(Main::run)
        .setParameterExceptionHandler(Main::reportMisuse)
        .setExecutionExceptionHandler(Main::report);
  }

  private static int run(CommandLine.ParseResult parsed) {
    parsed.asCommandLineList().forEach(Main::refuseFlagsAsValues);
    return new CommandLine.RunLast().execute(parsed);
  }

  private static void refuseFlagsAsValues(CommandLine command) {
    for (CommandLine.Model.OptionSpec option : command.getParseResult().matchedOptions()) {
      for (String value : option.originalStringValues()) {
        String name = value.replaceFirst("=.*", "");
        if (command.getCommandSpec().optionsMap().containsKey(name)) {
          throw new CommandLine.ParameterException(
              command, option.longestName() + " needs a value, but is followed by " + name);
        }
      }
    }
  }

  private static <T> T parsed(String text, Function<String, T> parser, String wanted) {
    try {
      return parser.apply(text);
    } catch (DateTimeException e) {
      throw new CommandLine.TypeConversionException("'" + text + "' is not " + wanted);
    }
  }

  /**
   * Prints the full usage only if the subcommand is missing or unknown, since it would push the
   * error message off the screen.
   */
  private static int reportMisuse(CommandLine.ParameterException misuse, String[] arguments) {
    CommandLine command = misuse.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("error: " + misuse.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(misuse, err);
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("See '" + command.getCommandName() + " --help'.");
    }
    return command.getCommandSpec().exitCodeOnInvalidInput();
  }

  private static int report(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
      throws Exception {
    if (!(failure instanceof RefusedException
        || failure instanceof KeyFile.UnusableKeysException
        || failure instanceof CommandFailedException
        || failure instanceof DatabaseUnavailableException)) {
      throw failure;
    }
    command.getErr().println("error: " + failure.getMessage());
    return 1;
  }

  /** Reads the version for {@code --version} from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Routeslip "
            + requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
