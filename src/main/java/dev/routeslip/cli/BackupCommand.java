package dev.routeslip.cli;

import dev.routeslip.store.sql.Schema;
import java.nio.file.Path;
import picocli.CommandLine;

/** The {@code backup} command, which writes the database and the keys to one file. */
@CommandLine.Command(
    name = "backup",
    description =
        "Writes the database, attachments and keys to one file. The server may go on running.")
final class BackupCommand implements Runnable {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(paramLabel = "FILE")
  private Path file;

  @Override
  public void run() {
    DataFolder folder = settings.existingFolder();
    // Opening the database checks the keys: a backup with wrong or missing keys would be unusable.
    BackupEncryption encryption = settings.backups.encryption();
    if (folder.version() == Schema.NEWEST) {
      try (Installation installation = settings.open(false)) {
        Backups.write(folder, file, encryption);
        installation.upkeepService().backupSucceeded(file.toAbsolutePath().toString(), false);
      }
    } else {
      Backups.write(folder, file, encryption);
    }
    spec.commandLine()
        .getOut()
        .println(
            "Wrote "
                + file
                + (encryption != null
                    ? ", encrypted and verified. Without the passphrase, nobody can restore it."
                    : ", and verified it. It holds the signing key, so keep it where only administrators can read it."));
  }
}
