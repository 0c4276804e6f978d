package dev.routeslip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A local PostgreSQL server that syncs every commit, shared by Routeslip and Flowable. */
final class DurablePostgres implements AutoCloseable {
  private final EmbeddedPostgres server;

  DurablePostgres() throws IOException {
    server =
        EmbeddedPostgres.builder()
            .setLocaleConfig("encoding", "UTF8")
            .setLocaleConfig("locale", "C")
            .setServerConfig("fsync", "on")
            .setServerConfig("synchronous_commit", "on")
            .setServerConfig("shared_buffers", "1GB")
            .setServerConfig("max_wal_size", "4GB")
            .setServerConfig("max_connections", "300")
            .start();
    assertThat(
            Stream.of("fsync", "synchronous_commit")
                .map(setting -> run(url("postgres"), "show " + setting)))
        .containsOnly("on");
  }

  String create(String name) {
    run(url("postgres"), "create database " + name);
    return url(name);
  }

  /** Runs a statement, and returns the first column of its first row, or "" if there is no row. */
  static String run(String url, String sql) {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      ResultSet answer = statement.execute(sql) ? statement.getResultSet() : null;
      return answer != null && answer.next() ? answer.getString(1) : "";
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The median time of a trivial statement, in milliseconds. */
  static double roundTrip(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      List<Double> times = new ArrayList<>();
      while (times.size() < 500) {
        long start = System.nanoTime();
        statement.execute("select 1");
        times.add((System.nanoTime() - start) / 1e6);
      }
      return Report.percentile(times, 0.5);
    }
  }

  int port() {
    return server.getPort();
  }

  private String url(String name) {
    return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + name + "?user=postgres";
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
