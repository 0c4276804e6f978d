package dev.routeslip.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.routeslip.people.Group;
import dev.routeslip.service.Caller;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jooq.exception.DataAccessException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@OnBothDatabases
class GroupCommitTest {
  @AutoClose final TestSite site = TestSite.office();

  @AutoClose("shutdownNow")
  final ExecutorService threads = Executors.newCachedThreadPool();

  private final Database database = site.services().transactions().database();

  @Test
  void writersThatShareACommitAreKeptOrUndoneEachOnItsOwn() throws Exception {
    AtomicInteger commits = new AtomicInteger();
    database.watch(statement -> commits.addAndGet(statement.equals("commit") ? 1 : 0));
    List<Future<Long>> writes =
        threads.invokeAll(
            IntStream.range(0, 60)
                .<Callable<Long>>mapToObj(
                    n ->
                        () ->
                            database.write(
                                repositories -> {
                                  long id =
                                      site.submit(
                                          "sam", "expense", "{purpose: n" + n + ", amount: 1}");
                                  if (n % 3 == 0) {
                                    site.put("sam", "{name: Undone}");
                                    throw RefusedException.conflict("conflict.changed");
                                  } else if (n == 31) {
                                    repositories
                                        .directoryRepository()
                                        .put(new Group("orphan", "no such parent", Set.of()));
                                  }
                                  return id;
                                }))
                .toList());

    assertThat(commits.get()).isPositive().isLessThan(30);
    for (int n = 0; n < writes.size(); n++) {
      if (n % 3 == 0 || n == 31) {
        assertThatThrownBy(writes.get(n)::get)
            .hasCauseInstanceOf(n % 3 == 0 ? RefusedException.class : DataAccessException.class);
      } else {
        assertThat(site.view(writes.get(n).get()))
            .extracting(SubmissionJson::title, SubmissionJson::waitingOn)
            .containsExactly("n" + n, List.of("mia"));
      }
    }
    assertThat(site.sql("select count(*), max(id) from submissions").strip()).isEqualTo("39,39");
    assertThat(site.eventLog).hasSize(39);
    assertThat(site.person("sam").name()).isEqualTo("Sam Okafor");
  }

  /**
   * The statements after a savepoint may still be buffered, or may have been sent because of a
   * query, a full buffer, or a jOOQ call.
   */
  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "5, false", "5, true"})
  void aSavepointRollsBackOnlyItsOwnStatementsWhetherBufferedOrSent(
      int submissions, boolean withJooq) {
    Runnable undone =
        () ->
            assertThatThrownBy(
                    () ->
                        database.update(
                            inner -> {
                              IntStream.range(0, submissions).forEach(n -> site.expense());
                              if (withJooq) {
                                site.put("sam", "{name: Undone}");
                              }
                              throw RefusedException.conflict("conflict.changed");
                            }))
                .isInstanceOf(RefusedException.class);
    site.expense();

    database.update(
        outer -> {
          site.expense();
          undone.run();
          database.update(
              middle -> {
                undone.run();
                site.act("mia", site.expense(), "approve");
                undone.run();
              });
        });

    assertThat(site.sql("select id, stage from submissions order by id").lines())
        .containsExactly("1,manager", "2,manager", "3,finance");
    assertThat(site.sql("select count(*) from journal").strip()).isEqualTo("4");
    assertThat(site.person("sam").name()).isEqualTo("Sam Okafor");
  }

  @Test
  void aRolledBackFormVersionIsNotCachedUnderItsId() {
    assertThatThrownBy(
            () ->
                database.update(
                    repositories -> {
                      site.publish("f: {undone: {}}");
                      site.submit("sam", "f", "{undone: x}");
                      throw RefusedException.conflict("conflict.changed");
                    }))
        .isInstanceOf(RefusedException.class);
    site.publish("f: {kept: {}}");
    assertThat(site.view(site.submit("sam", "f", "{kept: x}")).data().toString())
        .isEqualTo("{\"kept\":\"x\"}");
  }

  @Test
  void aProcessThatHasMissedARotationSignsNothing() throws IOException {
    Path keys = site.folder().resolve("signing-keys.json");
    byte[] older = Files.readAllBytes(keys);
    site.services().evidenceService().rotateKey(Caller.SYSTEM);
    byte[] newer = Files.readAllBytes(keys);
    Files.write(keys, older);
    // Another process rotates without filling this one's cache of the keys.
    site.sql("update site_state set generation = generation + 1");
    assertThatThrownBy(site::expense)
        .isInstanceOf(DatabaseUnavailableException.class)
        .hasMessageContaining("rotated elsewhere");
    Files.write(keys, newer);
    assertThat(site.expense()).isOne();
  }
}
