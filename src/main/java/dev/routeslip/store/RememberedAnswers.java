package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.REMEMBERED_ANSWERS;

import dev.routeslip.store.schema.tables.records.RememberedAnswersRecord;
import java.time.Instant;
import java.util.Optional;
import org.jooq.DSLContext;

/** The first answer to each request that carried an idempotency key. */
public final class RememberedAnswers {
  private final DSLContext sql;

  /** {@code sealed} is the answer, encrypted, since it may hold a token. */
  public record Remembered(String requestSha256, String sealed) {}

  RememberedAnswers(DSLContext sql) {
    this.sql = sql;
  }

  public Optional<Remembered> find(String username, String key) {
    return sql.fetchOptional(
            REMEMBERED_ANSWERS,
            REMEMBERED_ANSWERS.USERNAME.eq(username),
            REMEMBERED_ANSWERS.IDEMPOTENCY_KEY.eq(key))
        .map(row -> new Remembered(row.getRequestSha256(), row.getSealedAnswer()));
  }

  public void add(String username, String key, Remembered answer, Instant now) {
    sql.executeInsert(
        new RememberedAnswersRecord(username, key, answer.requestSha256(), answer.sealed(), now));
  }

  public void removeBefore(Instant cutoff) {
    sql.deleteFrom(REMEMBERED_ANSWERS).where(REMEMBERED_ANSWERS.CREATED_AT.lt(cutoff)).execute();
  }
}
