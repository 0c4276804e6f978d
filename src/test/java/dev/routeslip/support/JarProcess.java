package dev.routeslip.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The packaged jar, serving from a folder in a process of its own, on a 256 MB heap. */
public final class JarProcess implements AutoCloseable {
  public static final Path JAR = Path.of("target/routeslip.jar");
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final Process process;
  private final BufferedReader out;
  private final Path log;
  private final String url;

  private JarProcess(Path jar, Path folder, List<String> options, List<String> flags)
      throws IOException {
    log = Files.createTempFile(folder, "server", ".log");
    process =
        new ProcessBuilder(
                Stream.of(
                        List.of(
                                JAVA,
                                "-Xmx256m",
                                "-XX:+ExitOnOutOfMemoryError",
                                "-Djava.io.tmpdir=" + folder.toAbsolutePath()),
                            options,
                        List.of("-jar", jar.toAbsolutePath().toString(), "serve", "--port", "0"),
                            flags)
                    .flatMap(List::stream)
                    .toList())
            .directory(folder.toFile())
            .redirectError(log.toFile())
            .start();
    out = process.inputReader(UTF_8);
    String announced = out.readLine();
    assertThat(announced).as(log()).contains("http://");
    url = announced.replaceFirst(".*(http://[^\"]+).*", "$1");
  }

  public static JarProcess serve(Path folder, String... flags) throws IOException {
    return new JarProcess(JAR, folder, List.of("-XX:TieredStopAtLevel=1"), List.of(flags));
  }

  /** Serves the data folder and database of a stopped site. */
  public static JarProcess serve(TestSite site, String... flags) throws IOException {
    return serve(
        site.folder(),
        Stream.concat(site.flags().stream(), Stream.of(flags)).toArray(String[]::new));
  }

  public static JarProcess serve(Path folder, List<String> javaOptions, List<String> flags)
      throws IOException {
    return new JarProcess(JAR, folder, javaOptions, flags);
  }

  public static JarProcess serve(
      Path jar, Path folder, List<String> javaOptions, List<String> flags) throws IOException {
    return new JarProcess(jar, folder, javaOptions, flags);
  }

  public String url() {
    return url;
  }

  public String nextLine() throws IOException {
    return out.readLine();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  public ProcessHandle process() {
    return process.toHandle();
  }

  /** Kills the process with SIGKILL. */
  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    // The log file is deleted after the test, so print the lines that could explain a failure.
    log().lines().filter(line -> !line.contains(" INFO ")).limit(40).forEach(System.err::println);
  }
}
