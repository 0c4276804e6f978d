package dev.routeslip.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * Makes the JVM class archive that halves the server's start, unless the one there is for this jar
 * and this Java. It is a main class of its own, so that finding nothing to do loads almost nothing.
 */
public final class ClassArchive {
  private ClassArchive() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length != 1) {
      System.err.println("Usage: java -cp routeslip.jar dev.routeslip.cli.ClassArchive FILE");
      System.exit(2);
    }
    Path archive = Path.of(arguments[0]).toAbsolutePath();
    Path stampFile = Path.of(String.join("", archive.toString(), ".for"));
    File jar = new File(System.getProperty("java.class.path"));
    String stamp =
        String.join(
            " ",
            jar.getAbsolutePath(),
            Long.toString(jar.length()),
            Long.toString(jar.lastModified()),
            System.getProperty("java.home"),
            System.getProperty("java.vm.version"));
    if (Files.exists(archive)
        && Files.exists(stampFile)
        && Files.readString(stampFile).equals(stamp)) {
      return;
    }
    // The archive gets its name only when it is whole, since the JVM would crash on half of one.
    Path partial = Path.of(archive + ".partial");
    Files.deleteIfExists(archive);
    int exit =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:ArchiveClassesAtExit=" + partial,
                "-Xlog:cds=off,cds+dynamic=off",
                "-cp",
                jar.getPath(),
                StartRehearsal.class.getName())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor();
    if (exit == 0 && Files.exists(partial)) {
      Files.move(partial, archive, StandardCopyOption.ATOMIC_MOVE);
      Files.writeString(stampFile, stamp);
    } else {
      System.err.println(
          "The class archive "
              + archive
              + " could not be made. The server starts more slowly without it.");
    }
  }
}
