package dev.routeslip.cli;

import dev.routeslip.service.Caller;
import dev.routeslip.service.auth.ApiTokenService;
import picocli.CommandLine;

/** The {@code admin} command, which creates or recovers an administrator. */
@CommandLine.Command(
    name = "admin",
    description = "Creates or recovers an administrator, and prints a one-time sign-in link.")
final class AdminCommand implements Runnable {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(paramLabel = "USERNAME")
  private String username;

  @CommandLine.Option(names = "--token", description = "Prints only an API token instead.")
  private boolean token;

  @Override
  public void run() {
    String url = settings.address().url(settings.port);
    try (Installation installation = settings.open(false)) {

      String name = installation.signInService().recoverAdministrator(username).username();
      // Remove the second factor and the passkeys, since the administrator may have lost the phone
      // that holds them.
      if (!token) {
        installation.twoFactorService().remove(Caller.SYSTEM, name);
      }
      spec.commandLine()
          .getOut()
          .println(
              token
                  ? installation
                      .apiTokenService()
                      .issue(Caller.SYSTEM, name, "Command line", ApiTokenService.USUAL_DAYS)
                  : url + "/link/" + installation.signInService().issueLink(Caller.SYSTEM, name));
    }
  }
}
