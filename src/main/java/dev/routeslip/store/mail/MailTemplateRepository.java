package dev.routeslip.store.mail;

import static dev.routeslip.store.schema.Tables.MAIL_TEMPLATES;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.store.schema.tables.records.MailTemplatesRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import java.util.List;
import java.util.Map;

/** Stores the mail templates that administrators have written or changed. */
public final class MailTemplateRepository {
  private static final CachedSql NAMED =
      new CachedSql(
          sql ->
              sql.select(MAIL_TEMPLATES.LANGUAGE, MAIL_TEMPLATES.SUBJECT, MAIL_TEMPLATES.BODY)
                  .from(MAIL_TEMPLATES)
                  .where(MAIL_TEMPLATES.NAME.eq(CachedSql.argument(0, MAIL_TEMPLATES.NAME))));

  private final SqlTransaction transaction;

  public record Wording(String subject, String body) {}

  public MailTemplateRepository(SqlTransaction transaction) {
    this.transaction = transaction;
  }

  public List<String> names() {
    return transaction
        .sql()
        .selectDistinct(MAIL_TEMPLATES.NAME)
        .from(MAIL_TEMPLATES)
        .orderBy(MAIL_TEMPLATES.NAME)
        .fetch(MAIL_TEMPLATES.NAME);
  }

  /** The template's wordings, by language. */
  public Map<String, Wording> named(String name) {
    return transaction
        .fetch(
            NAMED,
            row -> Map.entry(row.getString(1), new Wording(row.getString(2), row.getString(3))),
            name)
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public void replace(String name, Map<String, Wording> byLanguage) {
    transaction.sql().deleteFrom(MAIL_TEMPLATES).where(MAIL_TEMPLATES.NAME.eq(name)).execute();
    byLanguage.forEach(
        (language, wording) ->
            transaction
                .sql()
                .executeInsert(
                    new MailTemplatesRecord(name, language, wording.subject(), wording.body())));
  }
}
