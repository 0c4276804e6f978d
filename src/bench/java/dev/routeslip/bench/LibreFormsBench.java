package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.JarProcess;
import dev.routeslip.support.LibreFormsInstance;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Imports libreForms instances of two sizes with the jar, on a 256 MB heap. */
final class LibreFormsBench {
  private LibreFormsBench() {}

  static void measure(Path parent, Report report) throws Exception {
    List<Double> seconds = new ArrayList<>();
    for (int size : List.of(10_000, 100_000)) {
      Path folder = Files.createTempDirectory(parent, "libreforms");
      LibreFormsInstance old = new LibreFormsInstance(folder.resolve("instance"));
      for (int number = 1; number <= size; number++) {
        LibreFormsInstance.Document document =
            old.add(number, "tess", "{\"cost\": " + number % 100 + ", \"place\": \"Riga\"}")
                .approvedBy("boss", "office");
        if (number % 10 != 0) {
          document.approvedBy("chief", "done");
        }
      }
      Path forms = Files.writeString(folder.resolve("forms.yml"), LibreFormsInstance.FORMS);
      Path out = folder.resolve("report.txt");
      ProcessBuilder command =
          new ProcessBuilder(
                  JarProcess.JAVA,
                  "-Xmx256m",
                  "-XX:+ExitOnOutOfMemoryError",
                  "-jar",
                  JarProcess.JAR.toString(),
                  "import-libreforms",
                  old.write().toString(),
                  "--forms",
                  forms.toString(),
                  "--data",
                  folder.resolve("data").toString())
              .redirectErrorStream(true)
              .redirectOutput(out.toFile());
      long start = System.nanoTime();
      assertThat(command.start().waitFor()).isZero();
      seconds.add((System.nanoTime() - start) / 1e9);
      assertThat(Files.readString(out)).contains("Documents: " + size + " imported");
      report.put("libreforms_seconds_" + size, seconds.get(seconds.size() - 1));
    }
    report.put("libreforms_growth", seconds.get(1) / seconds.get(0));
  }
}
