package dev.routeslip.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A loopback proxy that holds back what a client sends, as if the server were on another machine.
 */
final class DelayingProxy implements AutoCloseable {
  private final ServerSocket listening = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
  private final int target;
  private final Duration delay;

  DelayingProxy(int target, Duration delay) throws IOException {
    this.target = target;
    this.delay = delay;
    inBackground(this::accept);
  }

  String through(String url) {
    return url.replace(":" + target + "/", ":" + listening.getLocalPort() + "/");
  }

  @Override
  public void close() throws IOException {
    listening.close();
  }

  private void accept() {
    try {
      while (!listening.isClosed()) {
        Socket client = listening.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        client.setTcpNoDelay(true);
        server.setTcpNoDelay(true);
        inBackground(() -> pass(client, server, delay));
        inBackground(() -> pass(server, client, Duration.ZERO));
      }
    } catch (IOException closed) {
      // The benchmark is over.
    }
  }

  private static void pass(Socket from, Socket to, Duration delay) {
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      InputStream in = from.getInputStream();
      OutputStream out = to.getOutputStream();
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        long due = System.nanoTime() + delay.toNanos();
        while (System.nanoTime() - due < 0) {
          LockSupport.parkNanos(due - System.nanoTime());
        }
        out.write(buffer, 0, count);
        // What came during the wait has travelled with it, and is not held back once more.
        out.write(in.readNBytes(in.available()));
      }
    } catch (IOException closed) {
      // One side has hung up, which ends both.
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }
}
