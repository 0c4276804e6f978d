package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.SEARCH_TEXTS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.value.Value;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Person;
import dev.routeslip.text.Json;
import dev.routeslip.text.Typing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * The full-text index. Words from a field with {@code visible_to} go into a row of their own,
 * marked with its audience, so that they match only for those who may see them.
 */
final class SearchTexts {
  private static final String ANSWERS = "answers";
  private static final String COMMENTS = "comments";
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");
  private static final int MAX_WORDS = 12;

  private final DSLContext sql;

  SearchTexts(DSLContext sql) {
    this.sql = sql;
  }

  /** Submissions that hold every word, or a word that begins so, where the viewer may read it. */
  static Condition matching(String query, Person viewer, List<FormVersion> versions) {
    Set<String> audiences = new HashSet<>(Set.of(ANSWERS, COMMENTS));
    versions.stream()
        .flatMap(version -> version.form().fields().audiences().stream())
        .filter(viewer::isInAudience)
        .forEach(audience -> audiences.add(key(audience)));
    List<Condition> words =
        WORD.matcher(Typing.folded(query))
            .results()
            .limit(MAX_WORDS)
            .map(
                word ->
                    SUBMISSIONS.ID.in(
                        DSL.select(SEARCH_TEXTS.SUBMISSION_ID)
                            .from(SEARCH_TEXTS)
                            .where(SEARCH_TEXTS.AUDIENCE.in(audiences))
                            .and(
                                "{0} in (select rowid from search_index where search_index match {1})",
                                SEARCH_TEXTS.ID, DSL.val("\"" + word.group() + "\"*"))))
            .toList();
    return words.isEmpty() ? DSL.falseCondition() : DSL.and(words);
  }

  void replaceAnswers(Submission submission, Directory directory) {
    Form form = submission.form();
    Map<String, List<String>> texts = new HashMap<>();
    texts.put(
        ANSWERS,
        new ArrayList<>(
            List.of(
                String.valueOf(submission.id()),
                submission.submitter(),
                directory.nameOf(submission.submitter()),
                requireNonNullElse(submission.origin().externalRef(), ""),
                String.join(" ", form.label().byLanguage().values()))));
    form.fields()
        .all()
        .forEach(
            field ->
                submission
                    .answers()
                    .get(field.name())
                    .ifPresent(
                        value ->
                            texts
                                .computeIfAbsent(
                                    key(form.fields().audiences(field.name())),
                                    audience -> new ArrayList<>())
                                .addAll(words(field, value, directory))));
    sql.deleteFrom(SEARCH_TEXTS)
        .where(SEARCH_TEXTS.SUBMISSION_ID.eq(submission.id()), SEARCH_TEXTS.AUDIENCE.ne(COMMENTS))
        .execute();
    texts.forEach((audience, parts) -> add(submission.id(), audience, String.join(" ", parts)));
  }

  void addComment(long submission, String comment) {
    add(submission, COMMENTS, comment);
  }

  private void add(long submission, String audience, String text) {
    // Arabic joins its article to the noun, so the bare noun is indexed beside it.
    String folded = Typing.folded(text).replaceAll("(?<!\\p{L})[وفبك]?ال(\\p{L}{2,})", "$0 $1");
    sql.insertInto(SEARCH_TEXTS)
        .set(SEARCH_TEXTS.SUBMISSION_ID, submission)
        .set(SEARCH_TEXTS.AUDIENCE, audience)
        .set(SEARCH_TEXTS.BODY, folded)
        .execute();
  }

  private static List<String> words(Field field, Value value, Directory directory) {
    return field.namesPerson()
        ? List.of(value.toJson().asText(), directory.nameOf(value.toJson().asText()))
        : field.kind().searchable(value);
  }

  private static String key(Set<Set<String>> audience) {
    return audience.isEmpty()
        ? ANSWERS
        : Json.write(
            audience.stream().map(groups -> Json.write(new TreeSet<>(groups))).sorted().toList());
  }
}
