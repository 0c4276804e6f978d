package dev.routeslip.service.maintenance;

import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.service.records.RetentionJob;
import dev.routeslip.text.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Records how backups went, and tells administrators of them and of coming erasures. */
public record UpkeepService(Transactions transactions) {
  private static final String BACKUPS = "backups";
  private static final Duration RETRY = Duration.ofHours(1);

  /**
   * {@code failure} is empty unless the latest scheduled backup failed. {@code scheduledAt} is when
   * the last good scheduled one began.
   */
  public record BackupStatus(
      @Nullable Instant goodAt,
      String file,
      @Nullable Instant scheduledAt,
      @Nullable Instant triedAt,
      String failure) {}

  public record HomeView(BackupStatus backup, List<RetentionJob.Announced> erasures) {}

  public HomeView forHome(Caller caller) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return new HomeView(status(tx), RetentionJob.announced(tx));
        });
  }

  /**
   * Whether this node should make a backup now. No other node is told so for an hour, or for the
   * pause if that is shorter.
   */
  public boolean claimBackup(Duration pause) {
    Predicate<Transaction> isDue =
        tx -> {
          BackupStatus last = status(tx);
          return hasPassed(tx, last.scheduledAt(), pause)
              && hasPassed(tx, last.triedAt(), Collections.min(List.of(pause, RETRY)));
        };
    return transactions.read(Caller.SYSTEM, isDue::test)
        && transactions.write(
            Caller.SYSTEM,
            tx -> {
              boolean due = isDue.test(tx);
              if (due) {
                BackupStatus last = status(tx);
                store(
                    tx,
                    new BackupStatus(
                        last.goodAt(), last.file(), last.scheduledAt(), tx.now(), last.failure()));
              }
              return due;
            });
  }

  public void backupSucceeded(String file, boolean scheduled) {
    transactions.update(
        Caller.SYSTEM,
        tx -> {
          BackupStatus last = status(tx);
          store(
              tx,
              new BackupStatus(
                  tx.now(),
                  file,
                  scheduled ? last.triedAt() : last.scheduledAt(),
                  last.triedAt(),
                  scheduled ? "" : last.failure()));
        });
  }

  /** Only the first of a run of failures is mailed. */
  public void backupFailed(String why) {
    transactions.update(
        Caller.SYSTEM,
        tx -> {
          BackupStatus last = status(tx);
          if (last.failure().isEmpty()) {
            new NoticeMails(tx).toAdministrators(NoticeMails.Notice.BACKUP_FAILED, why);
          }
          store(
              tx,
              new BackupStatus(
                  last.goodAt(), last.file(), last.scheduledAt(), last.triedAt(), why));
        });
  }

  private static boolean hasPassed(Transaction tx, @Nullable Instant since, Duration time) {
    return since == null || !since.plus(time).isAfter(tx.now());
  }

  private static BackupStatus status(Transaction tx) {
    return tx.repositories()
        .settings()
        .get(BACKUPS)
        .map(json -> Json.read(json, BackupStatus.class))
        .orElse(new BackupStatus(null, "", null, null, ""));
  }

  private static void store(Transaction tx, BackupStatus status) {
    tx.repositories().settings().set(BACKUPS, Json.write(status));
  }
}
