package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.REMEMBERED_ANSWERS;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.journal.InstallationKey;
import dev.routeslip.store.schema.tables.records.RememberedAnswersRecord;
import dev.routeslip.text.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** Stores the first response to each request that carried an idempotency key. */
public final class IdempotencyRepository {
  private static final Pattern ID = Pattern.compile("\"id\":\"?([\\w-]+)");
  private static final int BATCH = 200;
  private static final int SMALL_RESPONSE = 32_768;
  private final DSLContext sql;

  /** {@code sealed} is the response, encrypted because it may hold a token. */
  public record StoredResponse(String requestHmac, String sealed) {
    public boolean isErased() {
      return sealed.isEmpty();
    }
  }

  IdempotencyRepository(DSLContext sql) {
    this.sql = sql;
  }

  public Optional<StoredResponse> find(String username, String key) {
    return sql.fetchOptional(
            REMEMBERED_ANSWERS,
            REMEMBERED_ANSWERS.USERNAME.eq(username),
            REMEMBERED_ANSWERS.IDEMPOTENCY_KEY.eq(key))
        .map(row -> new StoredResponse(row.getRequestSha256(), row.getSealedAnswer()));
  }

  public void add(String username, String key, StoredResponse response, Instant now) {
    sql.executeInsert(
        new RememberedAnswersRecord(username, key, response.requestHmac(), response.sealed(), now));
  }

  public void removeBefore(Instant cutoff) {
    sql.deleteFrom(REMEMBERED_ANSWERS).where(REMEMBERED_ANSWERS.CREATED_AT.lt(cutoff)).execute();
  }

  /**
   * Empties each response that names one of these submissions or files. The key stays, so that a
   * repeated request does not make the submission again.
   */
  public void eraseMentionsOf(List<Long> submissions, List<String> files, InstallationKey secret) {
    Set<String> ids =
        Stream.concat(submissions.stream().map(String::valueOf), files.stream()).collect(toSet());
    var small =
        DSL.when(
            DSL.condition(
                "octet_length({0}) <= " + SMALL_RESPONSE, REMEMBERED_ANSWERS.SEALED_ANSWER),
            REMEMBERED_ANSWERS.SEALED_ANSWER);
    var primaryKey = DSL.row(REMEMBERED_ANSWERS.USERNAME, REMEMBERED_ANSWERS.IDEMPOTENCY_KEY);
    for (Condition rest = DSL.noCondition(); ; ) {
      var rows =
          sql.select(REMEMBERED_ANSWERS.USERNAME, REMEMBERED_ANSWERS.IDEMPOTENCY_KEY, small)
              .from(REMEMBERED_ANSWERS)
              .where(rest)
              .orderBy(primaryKey.fields())
              .limit(BATCH)
              .fetch();
      for (var row : rows) {
        if (Optional.ofNullable(row.value3())
            .or(() -> find(row.value1(), row.value2()).map(StoredResponse::sealed))
            .flatMap(secret::decrypt)
            .filter(response -> !isCampaign(response))
            .filter(
                response ->
                    ID.matcher(response).results().anyMatch(id -> ids.contains(id.group(1))))
            .isPresent()) {
          sql.update(REMEMBERED_ANSWERS)
              .set(REMEMBERED_ANSWERS.SEALED_ANSWER, "")
              .set(REMEMBERED_ANSWERS.REQUEST_SHA256, "")
              .where(primaryKey.eq(row.value1(), row.value2()))
              .execute();
        }
        rest = primaryKey.gt(row.value1(), row.value2());
      }
      if (rows.size() < BATCH) {
        return;
      }
    }
  }

  /** A campaign has a number as its id too. */
  private static boolean isCampaign(String response) {
    return response.startsWith("{")
        && response.contains("\"group\"")
        && Json.read(response).has("group");
  }
}
