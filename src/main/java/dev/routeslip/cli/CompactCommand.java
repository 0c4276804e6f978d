package dev.routeslip.cli;

import dev.routeslip.store.sql.Postgres;
import picocli.CommandLine;

/** The {@code compact} command, which rebuilds a SQLite file of any size. */
@CommandLine.Command(
    name = "compact",
    description =
        "Rebuilds the SQLite file, which clears every trace of erased submissions. Writes wait meanwhile.")
final class CompactCommand implements Runnable {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @Override
  public void run() {
    if (settings.existingFolder().backend() instanceof Postgres) {
      throw new CommandFailedException("This is for SQLite. On PostgreSQL, run VACUUM FULL.");
    }
    try (Installation installation = settings.openExisting()) {
      if (!installation.transactions().database().wipe(true)) {
        throw new CommandFailedException(
            "Another process is still reading the database. Try again when it has finished.");
      }
    }
    spec.commandLine().getOut().println("Rebuilt " + settings.folder().backend());
  }
}
