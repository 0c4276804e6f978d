package dev.routeslip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.routeslip.service.records.ErasureService;
import dev.routeslip.support.TestSite;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each change made directly in SQL to a tombstone, a hold or the audit log makes {@code verify}
 * fail.
 */
@Tag("slow")
class RecordsTamperingTest {
  private static final String LAST = "id = (select max(id) from audit_log)";
  @AutoClose final TestSite site = TestSite.office();

  /** Submissions 1 and 2 are erased, 3 is on hold, and 4 was. */
  @BeforeEach
  void eraseAndHold() {
    ErasureService records = site.services().erasureService();
    IntStream.range(0, 4).forEach(each -> site.expense());
    records.erase(TestSite.as("admin"), 1, "Asked");
    records.erase(TestSite.as("admin"), 2, "Asked");
    records.hold(TestSite.as("admin"), 4, "Lawsuit");
    site.sql("create table lifted as select * from holds");
    records.lift(TestSite.as("admin"), 4);
    records.hold(TestSite.as("admin"), 3, "Lawsuit");
    site.token("sam");
  }

  static Stream<Arguments> tamperings() {
    return Stream.of(
        arguments(
            "delete from tombstones where submission_id = 1", "submission 1: It has been removed"),
        arguments(
            "update tombstones set entry = entry || 'A' where submission_id = 1",
            "submission 1: .*its tombstone is not"),
        arguments(
            "delete from journal where submission_id = 4; delete from submissions where id = 4; insert into tombstones select 4, entry from tombstones where submission_id = 1",
            "submission 4: .*its tombstone is not"),
        arguments(
            "insert into tombstones select 4, entry from tombstones where submission_id = 1",
            "submission 4: It has a tombstone"),
        arguments("delete from holds", "hold on #3 is not"),
        arguments("update holds set entry = 'junk'", "hold on #3 is not"),
        arguments("insert into holds select * from lifted", "hold on #4 is not"),
        arguments("update audit_log set actor = 'oli' where id = 2", "Entry 2 was changed"),
        arguments("update audit_log set address = '10.0.0.1' where id = 2", "Entry 2 was changed"),
        arguments("update audit_log set logged_at = 0 where id = 2", "Entry 2 was changed"),
        arguments("update audit_log set action = 'junk' where id = 2", "Entry 2 was changed"),
        arguments("update audit_log set sealed_at = 1 where id = 2", "Entry 2 was changed"),
        arguments("update audit_log set signature = null where " + LAST, "is not signed"),
        arguments(
            "update audit_log set signature = (select signature from audit_log where id = 1) where id = 2",
            "Entry 2 is not signed"),
        arguments("delete from audit_log where id = 1", "Entry 2 was changed"),
        arguments("update audit_log set id = 999 where id = 2", "Entry 3 was changed"),
        arguments(
            "insert into audit_log (id, logged_at, actor, action, subject, detail) values (0, 0, 'oli', 'sign_in', 'oli', '')",
            "Entry 0 was changed or inserted"),
        arguments("delete from audit_log where " + LAST, "not where it was sealed to end"),
        arguments(
            "delete from audit_log where "
                + LAST
                + "; update audit_head set sha256 = (select sha256 from audit_log where "
                + LAST
                + ")",
            "not where it was sealed to end"),
        arguments(
            "update audit_head set seal = 'not sealed yet'", "not where it was sealed to end"),
        arguments(
            "delete from audit_log; delete from audit_head", "not where it was sealed to end"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("tamperings")
  void tamperingIsFoundAndLaterEntriesDoNotHideAChangedLog(String sql, String said) {
    site.sql(sql);
    CommandResult ran = CommandResult.on(site, "verify");
    assertThat(ran.exit()).isOne();
    assertThat(ran.out()).containsPattern(said);
    assertThat(site.browser("admin").get("/admin/audit").status()).isEqualTo(200);
    // A later signature covers an unchanged entry that had lost its own.
    assertThat(CommandResult.on(site, "verify").exit())
        .isEqualTo(sql.contains("signature = null") ? 0 : 1);
  }

  @Test
  void theUntouchedRecordsVerifyAndAHoldRemovedInSqlStillHolds() {
    assertThat(CommandResult.on(site, "verify").out())
        .contains("entries verify", "Erased: 2 of", "OK: 4");
    site.sql("delete from holds");
    assertThatThrownBy(
            () -> site.services().erasureService().erase(TestSite.as("admin"), 3, "Asked"))
        .hasMessageContaining("legal hold");
  }
}
