package dev.routeslip.cli;

import dev.routeslip.text.Sha256;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A temporary folder that only its owner can read. Closing deletes the folder and its contents. */
public record ScratchFolder(Path path) implements AutoCloseable {
  public static ScratchFolder create() throws IOException {
    return new ScratchFolder(Files.createTempDirectory("routeslip"));
  }

  /**
   * For files that are too large for the system's temporary folder, or that must be moved into
   * {@code parent} atomically.
   */
  static ScratchFolder in(Path parent) throws IOException {
    removeAbandoned(parent);
    return new ScratchFolder(
        Files.createTempDirectory(parent, prefixOfHost() + ProcessHandle.current().pid() + "-"));
  }

  /**
   * A process that was killed leaves its folder behind, which may hold a copy of the whole
   * database.
   */
  private static void removeAbandoned(Path parent) throws IOException {
    Pattern named = Pattern.compile(Pattern.quote(prefixOfHost()) + "(\\d{1,18})-\\d+");
    try (Stream<Path> folders = Files.list(parent)) {
      for (Path folder : folders.toList()) {
        Matcher name = named.matcher(String.valueOf(folder.getFileName()));
        if (name.matches()
            && Files.isWritable(folder)
            && isAbandoned(folder, Long.parseLong(name.group(1)))) {
          new ScratchFolder(folder).close();
        }
      }
    }
  }

  /**
   * A process that began after the folder last changed has only been given the same id, as in a
   * container.
   */
  private static boolean isAbandoned(Path folder, long process) throws IOException {
    Instant changed = Files.getLastModifiedTime(folder).toInstant();
    return ProcessHandle.of(process)
        .filter(
            running ->
                running
                    .info()
                    .startInstant()
                    .filter(start -> start.isAfter(changed.plusSeconds(2)))
                    .isEmpty())
        .isEmpty();
  }

  /** Process ids mean something only on one machine, and nodes may share a folder. */
  private static String prefixOfHost() {
    return "routeslip-scratch-"
        + Sha256.of(ManagementFactory.getRuntimeMXBean().getName().replaceFirst("^\\d+@", ""))
            .substring(0, 8)
        + "-";
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(path)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
