package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.cli.CommandResult;
import dev.routeslip.support.JarProcess;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;

/**
 * Kills the jar again and again under mixed load, and checks after each kill that what it
 * acknowledged is whole.
 */
public final class Soak {
  private Soak() {}

  /** Takes the number of kills, then any of {@code sqlite} and {@code postgresql}. */
  public static void main(String[] arguments) throws Exception {
    for (String database : List.of(arguments).subList(1, arguments.length)) {
      try (TestSite site = TestSite.office(TestSite.on(database.equals("postgresql")))) {
        System.out.println(database + ": " + run(site, Integer.parseInt(arguments[0])));
      }
    }
    System.exit(0);
  }

  private static String run(TestSite site, int kills) throws Exception {
    SoakLoad load = new SoakLoad(site);
    site.stop();
    Path backups = Files.createDirectory(site.folder().resolve("backups"));
    List<String> flags =
        Stream.concat(
                site.flags().stream(),
                Stream.of(
                    "--backup-folder",
                    backups.toString(),
                    "--backup-every",
                    "1s",
                    "--backup-keep",
                    "2"))
            .toList();
    Path classes = site.folder().resolve("classes.jsa");
    try (JarProcess first =
        JarProcess.serve(
            site.folder(),
            List.of("-XX:ArchiveClassesAtExit=" + classes, "-Xlog:disable"),
            flags)) {
      load.clients().forEach(client -> client.accept(first.url()));
      first.process().destroy();
      first.process().onExit().join();
    }
    Random random = new Random(20270301);
    ExecutorService threads = Executors.newCachedThreadPool();
    int duringBackups = 0;
    for (int kill = 1; kill <= kills; kill++) {
      List<Future<?>> clients = new ArrayList<>();
      try (JarProcess jar =
          JarProcess.serve(
              site.folder(),
              List.of(
                  "-XX:SharedArchiveFile=" + classes, "-XX:TieredStopAtLevel=1", "-Xlog:disable"),
              flags)) {
        load.expect(3 + random.nextInt(40));
        load.clients()
            .forEach(
                client ->
                    clients.add(threads.submit(() -> load.repeatUntilKilled(client, jar.url()))));
        load.awaitExpected();
      }
      for (Future<?> client : clients) {
        client.get();
      }
      duringBackups += checkBackups(backups) ? 1 : 0;
      load.check();
      if (kill % 20 == 0 || kill == kills) {
        assertThat(CommandResult.on(site, "verify").out()).contains("OK: ");
        System.out.println("Verified after " + kill + " kills");
      }
    }
    threads.shutdown();
    site.restartAfter(Duration.ZERO);
    for (Path backup : filesIn(backups).stream().filter(Files::isRegularFile).toList()) {
      try (TestSite restored =
          TestSite.madeBy(
              false,
              empty ->
                  assertThat(CommandResult.on(empty, "restore", backup.toString()).err())
                      .isEmpty())) {
        assertThat(CommandResult.on(restored, "verify").out()).contains("OK: ");
      }
    }
    return kills + " kills, " + duringBackups + " of them during a backup. " + load.summary();
  }

  /**
   * Reads each backup to its end, which checks its checksums. Returns whether the kill left a
   * backup's scratch folder.
   */
  private static boolean checkBackups(Path folder) throws IOException {
    List<Path> files = filesIn(folder);
    for (Path backup : files.stream().filter(Files::isRegularFile).toList()) {
      try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(backup))) {
        int parts = 0;
        while (zip.getNextEntry() != null) {
          parts++;
        }
        assertThat(parts).as(backup.toString()).isEqualTo(2);
      }
    }
    assertThat(files).as("backups and scratch folders").hasSizeLessThan(8);
    return files.stream().anyMatch(Files::isDirectory);
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
