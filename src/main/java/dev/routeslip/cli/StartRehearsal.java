package dev.routeslip.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.net.URI;
import java.util.Map;

/**
 * Starts a server on an empty scratch folder and opens its first page, so that {@link ClassArchive}
 * sees what a start loads.
 */
public final class StartRehearsal {
  private StartRehearsal() {}

  public static void main(String[] arguments) throws IOException {
    JsonLog.register();
    try (ScratchFolder scratch = ScratchFolder.create();
        PipedWriter out = new PipedWriter();
        BufferedReader announced = new BufferedReader(new PipedReader(out))) {
      // No setting comes from the environment, which names the real database and mail server.
      Thread server =
          new Thread(
              () ->
                  System.exit(
                      Main.commandLine(Map.of())
                          .setOut(new PrintWriter(out, true))
                          .execute("serve", "--data", scratch.path().toString(), "--port", "0")));
      server.start();
      String url = String.valueOf(announced.readLine()).replaceFirst(".* ", "");
      try (InputStream page = URI.create(url + "/sign-in").toURL().openStream()) {
        page.readAllBytes();
      }
    } catch (IOException | RuntimeException failure) {
      System.exit(1);
    }
    System.exit(0);
  }
}
