package dev.routeslip.cli;

import dev.routeslip.service.Desk;
import dev.routeslip.service.LiveSite;
import dev.routeslip.service.Services;
import dev.routeslip.service.Site;
import dev.routeslip.service.outbox.Plugins;
import dev.routeslip.store.Database;
import dev.routeslip.store.KeyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.InstantSource;
import java.util.function.Consumer;
import org.flywaydb.core.api.FlywayException;
import org.jooq.exception.DataAccessException;

/** A data folder, opened: its database, its keys, and the services over them. */
public record Installation(Services services) implements AutoCloseable {
  static final String DATABASE = "routeslip.db";
  static final String KEYS = "signing-keys.json";

  public static Installation open(
      Path folder, Site site, InstantSource clock, Consumer<String> eventLog, Plugins plugins) {
    Desk desk = new Desk(database(folder), clock, new LiveSite(site), eventLog, plugins);
    desk.live().refresh(desk.database());
    return new Installation(new Services(desk));
  }

  @Override
  public void close() {
    services.desk().database().close();
  }

  private static Database database(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
      }
      return Database.open(folder.resolve(DATABASE), new KeyFile(folder.resolve(KEYS)));
    } catch (IOException | FlywayException | DataAccessException e) {
      throw new CannotRun("The data folder " + folder + " cannot be opened", e);
    }
  }
}
