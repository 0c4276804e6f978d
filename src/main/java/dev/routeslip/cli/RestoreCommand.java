package dev.routeslip.cli;

import java.nio.file.Path;
import picocli.CommandLine;

/** The {@code restore} command, which restores a backup into an empty installation. */
@CommandLine.Command(
    name = "restore",
    description =
        "Restores a backup into an empty data folder, and with --database into an empty PostgreSQL.")
final class RestoreCommand implements Runnable {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(paramLabel = "FILE")
  private Path file;

  @Override
  public void run() {
    DataFolder folder = settings.folder();
    Backups.restore(file, folder, settings.backups.encryption());
    spec.commandLine()
        .getOut()
        .println("Restored to " + folder.backend() + ". Run 'verify' to check it.");
  }
}
