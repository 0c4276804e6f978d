package dev.routeslip.store.list;

import static dev.routeslip.store.schema.Tables.SEARCH_TEXTS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.ViewerRules;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Person;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.text.Json;
import dev.routeslip.text.SearchWords;
import dev.routeslip.text.Sha256;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/**
 * Writes and queries the full-text index. A word from a field with {@code visible_to} is prefixed
 * with a hash of its audience, which nobody can type, so that it matches only for people who may
 * see the field.
 */
public final class SearchIndex {
  private static final int MAX_WORDS = 12;

  /** PostgreSQL can index at most a megabyte of text for each row. */
  private static final int MAX_CHARACTERS = 200_000;

  private static final CachedSql PUT =
      new CachedSql(
          sql ->
              sql.insertInto(SEARCH_TEXTS)
                  .set(CachedSql.arguments(SEARCH_TEXTS))
                  .onConflict(SEARCH_TEXTS.SUBMISSION_ID)
                  .doUpdate()
                  .set(SEARCH_TEXTS.BODY, DSL.excluded(SEARCH_TEXTS.BODY)));

  private static final int MOST_COMPLETIONS = 24;

  /**
   * Lists the distinct indexed words in a range. It skips from each word to the next, because the
   * table has a row for every occurrence.
   */
  private static final CachedSql WORDS_BETWEEN =
      new CachedSql(
          sql ->
              sql.resultQuery(
                  """
            with recursive words (word) as (
              select (select term from search_index_words where term >= {0} and term <= {1} limit 1)
              union all
              select (select term from search_index_words where term >= word || char(1) and term <= {1} limit 1)
              from words where word is not null limit {2})
            select word from words where word is not null""",
                  CachedSql.argument(0, SEARCH_TEXTS.BODY),
                  CachedSql.argument(1, SEARCH_TEXTS.BODY),
                  DSL.inline(MOST_COMPLETIONS + 1)));

  private SearchIndex() {}

  /**
   * For each typed word, the prefixes to match: the word alone, and with each audience hash that
   * the viewer may see.
   */
  record Search(List<List<String>> words) {
    boolean isEmpty() {
      return words.isEmpty();
    }

    /** Tests one submission's text without using the index. */
    Condition holds() {
      return isEmpty()
          ? DSL.falseCondition()
          : DSL.exists(
              DSL.selectOne()
                  .from(SEARCH_TEXTS)
                  .where(SEARCH_TEXTS.SUBMISSION_ID.eq(SUBMISSIONS.ID))
                  .and(
                      DSL.and(
                          words.stream()
                              .map(
                                  prefixes ->
                                      DSL.or(
                                          prefixes.stream()
                                              .map(
                                                  prefix ->
                                                      DSL.position(SEARCH_TEXTS.BODY, " " + prefix)
                                                          .gt(0))
                                              .toList()))
                              .toList())));
    }

    QueryBranch inIndex(SqlTransaction transaction, Condition rest) {
      return transaction.isSqlite()
          ? new QueryBranch(
              DSL.table(DSL.name("search_index")),
              DSL.field("search_index.rowid", Long.class),
              DSL.condition(
                  "search_index match ?",
                  toMatchQuery(prefix -> expandPrefix(transaction, prefix), " OR ", " AND ")),
              rest,
              false)
          : new QueryBranch(
              SEARCH_TEXTS,
              SEARCH_TEXTS.SUBMISSION_ID,
              DSL.condition(
                  "array_to_tsvector(string_to_array(ltrim({0}), ' ')) @@ cast({1} as tsquery)",
                  SEARCH_TEXTS.BODY,
                  DSL.inline(toMatchQuery(prefix -> "'" + prefix + "':*", " | ", " & "))),
              rest,
              false);
    }

    private String toMatchQuery(UnaryOperator<String> asPrefix, String or, String and) {
      return words.stream()
          .map(prefixes -> prefixes.stream().map(asPrefix).collect(joining(or, "(", ")")))
          .collect(joining(and));
    }
  }

  /**
   * Expands a prefix with few completions into those whole words. SQLite reads every match of a
   * prefix before it returns the first, but reads the matches of a whole word lazily.
   */
  private static String expandPrefix(SqlTransaction transaction, String prefix) {
    List<String> words =
        transaction.fetch(
            WORDS_BETWEEN,
            row -> row.getString(1),
            prefix,
            prefix + Character.toString(Character.MAX_CODE_POINT));
    if (words.size() > MOST_COMPLETIONS) {
      return quoted(prefix) + "*";
    }
    return words.isEmpty()
        ? quoted(prefix)
        : words.stream().map(SearchIndex::quoted).collect(joining(" OR "));
  }

  private static String quoted(String word) {
    return "\"" + word + "\"";
  }

  static Search searchFor(String typed, Person viewer, List<FormVersion> versions) {
    List<String> audiencePrefixes =
        Stream.concat(
                Stream.of(""),
                versions.stream()
                    .flatMap(version -> version.form().fields().audiences().stream())
                    .distinct()
                    .filter(viewer::isInAudience)
                    .map(SearchIndex::audiencePrefix))
            .distinct()
            .toList();
    return new Search(
        SearchWords.toFind(typed)
            .limit(MAX_WORDS)
            .map(
                word ->
                    audiencePrefixes.stream().map(audiencePrefix -> audiencePrefix + word).toList())
            .toList());
  }

  public static void put(SqlTransaction transaction, Submission submission, Directory directory) {
    Form form = submission.form();
    Set<String> words = new LinkedHashSet<>();
    add(
        words,
        "",
        String.join(
            " ",
            String.valueOf(submission.id()),
            submission.workflowState().reference().orElse(""),
            submission.submitter(),
            directory.nameOf(submission.submitter()),
            requireNonNullElse(submission.origin().externalRef(), ""),
            String.join(" ", form.label().byLanguage().values())));
    // Fields with a viewer rule are left out, since the index cannot know who will search, or at
    // which stage.
    Answers answers = ViewerRules.withoutViewerDependent(form.fields(), submission.answers());
    form.fields()
        .all()
        .forEach(
            field ->
                answers
                    .get(field.name())
                    .ifPresent(
                        value ->
                            add(
                                words,
                                audiencePrefix(form.fields().audiences(field.name())),
                                String.join(" ", texts(field, value, directory)))));
    submission.workflowState().history().stream()
        .flatMap(event -> Stream.ofNullable(event.act().said().comment()))
        .forEach(comment -> add(words, "", comment));
    submission
        .workflowState()
        .imported()
        .ifPresent(
            history -> {
              add(words, "", history.documentId());
              history.steps().forEach(step -> add(words, "", step.comment()));
            });
    String body = " " + String.join(" ", words);
    transaction.execute(
        PUT,
        submission.id(),
        body.length() <= MAX_CHARACTERS
            ? body
            : body.substring(0, body.lastIndexOf(' ', MAX_CHARACTERS)));
  }

  private static void add(Set<String> words, String audiencePrefix, String text) {
    SearchWords.toIndex(text).forEach(word -> words.add(audiencePrefix + word));
  }

  private static List<String> texts(Field field, Value value, Directory directory) {
    return field.namesPerson()
        ? (value instanceof Value.Choices many
                ? many.chosen().stream()
                : Stream.of(value.toJson().asText()))
            .flatMap(username -> Stream.of(username, directory.nameOf(username)))
            .toList()
        : field.kind().searchable(value);
  }

  private static String audiencePrefix(Set<Set<String>> audience) {
    return audience.isEmpty()
        ? ""
        : "_"
            + Sha256.of(
                    Json.write(
                        audience.stream()
                            .map(groups -> Json.write(new TreeSet<>(groups)))
                            .sorted()
                            .toList()))
                .substring(0, 24)
            + "_";
  }
}
