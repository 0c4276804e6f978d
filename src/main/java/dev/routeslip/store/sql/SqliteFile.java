package dev.routeslip.store.sql;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jooq.SQLDialect;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteErrorCode;

/** The default database: one file, with a write-ahead log that is synced at each commit. */
public final class SqliteFile implements DatabaseBackend {
  private static final Set<Integer> OUTAGES =
      Stream.of(
              SQLiteErrorCode.SQLITE_BUSY,
              SQLiteErrorCode.SQLITE_READONLY,
              SQLiteErrorCode.SQLITE_IOERR,
              SQLiteErrorCode.SQLITE_FULL,
              SQLiteErrorCode.SQLITE_CANTOPEN)
          .map(error -> error.code)
          .collect(toSet());

  private final Path file;
  private volatile @Nullable Object identity;

  public SqliteFile(Path file) {
    this.file = file;
  }

  @Override
  public SQLDialect dialect() {
    return SQLDialect.SQLITE;
  }

  @Override
  public DataSource source() {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.enforceForeignKeys(true);
    config.setBusyTimeout(30_000);
    config.setCacheSize(-8_192);
    config.setJournalSizeLimit(64 << 20);
    config.setGetGeneratedKeys(false);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    SQLiteDataSource source = new SQLiteDataSource(config);
    source.setUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
    return source;
  }

  @Override
  public String migrations() {
    return "sqlite";
  }

  @Override
  public Map<String, String> placeholders() {
    return Map.of(
        "text",
        "text",
        "bytes",
        "blob",
        "number",
        "integer",
        "serial",
        "integer primary key autoincrement",
        "clustered",
        "without rowid");
  }

  @Override
  public String beginRead() {
    return "begin";
  }

  @Override
  public String beginWrite(WriteScope scope) {
    return "begin immediate";
  }

  @Override
  public boolean isOutage(SQLException failure) {
    return OUTAGES.contains(failure.getErrorCode() & 0xff);
  }

  /** SQLite would go on writing to a file that has been removed or replaced, and lose it all. */
  @Override
  public void checkPresent() {
    try {
      Object now =
          requireNonNullElse(Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
      if (identity == null) {
        identity = now;
      } else if (!now.equals(identity)) {
        throw new DatabaseUnavailableException(
            file + " has been replaced. Put the first one back, or restart.", null);
      }
    } catch (IOException gone) {
      throw new DatabaseUnavailableException(file + " is gone", gone);
    }
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
