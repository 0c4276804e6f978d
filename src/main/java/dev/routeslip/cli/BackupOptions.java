package dev.routeslip.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The options for encrypted and scheduled backups. */
final class BackupOptions {
  private static final int SHORTEST_PASSPHRASE = 16;

  @CommandLine.Option(
      names = "--backup-passphrase",
      paramLabel = "TEXT",
      description = "Encrypts backups, and opens one that is encrypted.")
  private @Nullable String passphrase;

  @CommandLine.Option(
      names = "--backup-folder",
      paramLabel = "DIR",
      description = "Where the server writes backups on a schedule.")
  private @Nullable Path folder;

  @CommandLine.Option(
      names = "--backup-every",
      paramLabel = "TIME",
      description = "The time between scheduled backups, as 6h or 1d. Default: 1d")
  private String every = "1d";

  @CommandLine.Option(
      names = "--backup-keep",
      paramLabel = "COUNT",
      description = "How many scheduled backups to keep. Default: 7")
  private int keep = 7;

  /** Null if backups are not encrypted. */
  @Nullable BackupEncryption encryption() {
    if (passphrase != null && passphrase.length() < SHORTEST_PASSPHRASE) {
      throw new CommandFailedException(
          "--backup-passphrase must have at least " + SHORTEST_PASSPHRASE + " characters");
    }
    return passphrase == null ? null : new BackupEncryption(passphrase);
  }

  Optional<ScheduledBackup> schedule(DataFolder source) {
    if (folder == null) {
      return Optional.empty();
    } else if (!Files.isDirectory(folder)) {
      throw new CommandFailedException("--backup-folder: there is no folder " + folder);
    } else if (!every.matches("[1-9]\\d{0,3}[smhd]")) {
      throw new CommandFailedException("--backup-every must be a time such as 30m, 6h or 1d");
    } else if (keep < 1) {
      throw new CommandFailedException("--backup-keep must be 1 or more");
    }
    return Optional.of(
        new ScheduledBackup(
            source,
            folder,
            Duration.parse((every.endsWith("d") ? "P" : "PT") + every),
            keep,
            encryption()));
  }
}
