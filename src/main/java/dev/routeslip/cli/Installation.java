package dev.routeslip.cli;

import dev.routeslip.service.Desk;
import dev.routeslip.service.LiveSite;
import dev.routeslip.service.Services;
import dev.routeslip.service.Site;
import dev.routeslip.service.outbox.Plugins;
import java.time.InstantSource;
import java.util.function.Consumer;

/** A data folder, opened: its database, its keys, and the services over them. */
public record Installation(Services services) implements AutoCloseable {
  public static Installation open(
      DataFolder folder,
      Site site,
      InstantSource clock,
      Consumer<String> eventLog,
      Plugins plugins) {
    Desk desk = new Desk(folder.open(), clock, new LiveSite(site), eventLog, plugins);
    desk.live().refresh(desk.database());
    return new Installation(new Services(desk));
  }

  @Override
  public void close() {
    services.desk().database().close();
  }
}
