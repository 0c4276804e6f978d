package dev.routeslip.cli;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.service.maintenance.UpkeepService;
import dev.routeslip.text.TextNormalizer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a backup when one is due, and then removes those beyond the number to keep. */
record ScheduledBackup(
    DataFolder source,
    Path folder,
    Duration every,
    int keep,
    @Nullable BackupEncryption encryption) {
  private static final Logger LOG = LoggerFactory.getLogger(ScheduledBackup.class);
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss").withZone(ZoneOffset.UTC);
  private static final String NAME = "routeslip-\\d{8}-\\d{6}\\.zip(\\.gpg)?";

  void runIfDue(Installation installation) {
    UpkeepService upkeep = installation.upkeepService();
    if (!upkeep.claimBackup(every)) {
      return;
    }
    Path file =
        folder.resolve(
            "routeslip-"
                + STAMP.format(installation.clock().instant())
                + (encryption == null ? ".zip" : ".zip.gpg"));
    try {
      Backups.write(source, file, encryption);
      upkeep.backupSucceeded(file.toAbsolutePath().toString(), true);
      LOG.info("Backed up to {}", file);
      removeOld();
    } catch (IOException | RuntimeException failure) {
      LOG.error("The scheduled backup failed", failure);
      upkeep.backupFailed(
          TextNormalizer.shortened(
              requireNonNullElse(failure.getMessage(), failure.toString()), 500));
    }
  }

  private void removeOld() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path old :
          files
              .filter(file -> String.valueOf(file.getFileName()).matches(NAME))
              .sorted(Comparator.reverseOrder())
              .skip(keep)
              .toList()) {
        Files.delete(old);
      }
    }
  }
}
