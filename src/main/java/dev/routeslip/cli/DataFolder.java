package dev.routeslip.cli;

import dev.routeslip.store.Database;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.sql.DatabaseBackend;
import dev.routeslip.store.sql.Postgres;
import dev.routeslip.store.sql.Schema;
import dev.routeslip.store.sql.SqliteFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The data folder of an installation, and its database.
 *
 * @param backend the SQLite file in the folder, or a PostgreSQL database
 */
public record DataFolder(Path path, DatabaseBackend backend) {
  static final String DATABASE = "routeslip.db";
  static final String KEYS = "signing-keys.json";

  public static DataFolder of(Path path, @Nullable String url) {
    return new DataFolder(
        path, url == null ? new SqliteFile(path.resolve(DATABASE)) : postgres(url));
  }

  static Postgres postgres(String url) {
    if (!url.matches("jdbc:postgresql://[^/@?]+/[^/?]+(\\?.*)?")
        || org.postgresql.Driver.parseURL(url, null) == null) {
      throw new CommandFailedException(
          "A database URL must look like jdbc:postgresql://HOST/NAME?user=USER&password=PASSWORD, with any % or & in the password written as %25 or %26");
    }
    return new Postgres(url);
  }

  Path keys() {
    return path.resolve(KEYS);
  }

  boolean holdsDatabase() {
    return backend instanceof Postgres
        ? Schema.versionOf(backend) > 0
        : Files.exists(path.resolve(DATABASE));
  }

  /** Creates or migrates the database as needed. */
  Database open() {
    create();
    if (Files.exists(keys()) && !holdsDatabase()) {
      throw new CommandFailedException(
          path
              + " has a key but no database at "
              + backend
              + ". Name the right one with --database, or restore a backup. To start afresh, remove the key.");
    }
    migrate();
    return Database.open(backend, new KeyFile(keys()));
  }

  void create() {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
        }
      }
    } catch (IOException e) {
      throw new CommandFailedException("The data folder " + path + " cannot be made", e);
    }
  }

  /**
   * Returns the database's schema version. Fails if that version is newer than this program
   * supports.
   */
  int version() {
    int version = Schema.versionOf(backend);
    if (version > Schema.NEWEST) {
      throw new CommandFailedException(
          backend
              + " is from a newer Routeslip: its tables are at version "
              + version
              + ", and this program knows up to "
              + Schema.NEWEST
              + ". Run the newer one, or restore a backup.");
    }
    return version;
  }

  private void migrate() {
    int version = version();
    if (version == Schema.NEWEST) {
      return;
    }
    // Without a key file there is no backup to make: either nothing has been stored yet, or opening
    // the database is about to fail.
    if (version > 0 && Files.exists(keys())) {
      Path backup =
          path.resolve(
              "before-version-" + Schema.NEWEST + "-" + Instant.now().getEpochSecond() + ".zip");
      Backups.write(this, backup, null);
      LoggerFactory.getLogger(DataFolder.class).info("Backed up to {} before migrating", backup);
    }
    Schema.migrate(backend, Schema.NEWEST);
  }
}
