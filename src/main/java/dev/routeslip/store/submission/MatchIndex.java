package dev.routeslip.store.submission;

import static dev.routeslip.store.schema.Tables.MATCH_ENTRIES;
import static dev.routeslip.store.schema.Tables.MATCH_RULES;
import static dev.routeslip.store.schema.Tables.MATCH_TOTALS;
import static dev.routeslip.store.sql.CachedSql.argument;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.expression.FactNeeds;
import dev.routeslip.form.expression.FactReader;
import dev.routeslip.form.expression.MatchRule;
import dev.routeslip.form.expression.Scope;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.field.Recalculation;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jooq.impl.DSL;

/**
 * Keeps each live submission's key and amount under its form's {@code unique} and {@code TOTAL}
 * rules, and a running sum for each key. Checking a rule therefore reads one row, however many
 * submissions there are.
 */
public final class MatchIndex {
  private static final CachedSql ENTRIES_OF =
      new CachedSql(
          sql ->
              sql.select(MATCH_ENTRIES.RULE_ID, MATCH_ENTRIES.KEY_SHA256, MATCH_ENTRIES.AMOUNT)
                  .from(MATCH_ENTRIES)
                  .where(MATCH_ENTRIES.SUBMISSION_ID.eq(argument(0, MATCH_ENTRIES.SUBMISSION_ID))));
  private static final CachedSql ADD_ENTRY = CachedSql.insertInto(MATCH_ENTRIES);
  private static final CachedSql REMOVE_ENTRY =
      new CachedSql(
          sql ->
              sql.deleteFrom(MATCH_ENTRIES)
                  .where(
                      MATCH_ENTRIES.SUBMISSION_ID.eq(argument(0, MATCH_ENTRIES.SUBMISSION_ID)),
                      MATCH_ENTRIES.RULE_ID.eq(argument(1, MATCH_ENTRIES.RULE_ID))));
  private static final CachedSql OTHER =
      new CachedSql(
          sql ->
              sql.select(MATCH_ENTRIES.SUBMISSION_ID)
                  .from(MATCH_ENTRIES)
                  .where(
                      MATCH_ENTRIES.RULE_ID.eq(argument(0, MATCH_ENTRIES.RULE_ID)),
                      MATCH_ENTRIES.KEY_SHA256.eq(argument(1, MATCH_ENTRIES.KEY_SHA256)),
                      MATCH_ENTRIES.SUBMISSION_ID.ne(argument(2, MATCH_ENTRIES.SUBMISSION_ID)))
                  .orderBy(MATCH_ENTRIES.SUBMISSION_ID)
                  .limit(DSL.inline(1)));
  private static final CachedSql SUM =
      new CachedSql(
          sql ->
              sql.select(MATCH_TOTALS.AMOUNT)
                  .from(MATCH_TOTALS)
                  .where(
                      MATCH_TOTALS.RULE_ID.eq(argument(0, MATCH_TOTALS.RULE_ID)),
                      MATCH_TOTALS.KEY_SHA256.eq(argument(1, MATCH_TOTALS.KEY_SHA256))));
  private static final CachedSql SET_SUM =
      new CachedSql(
          sql ->
              sql.insertInto(MATCH_TOTALS)
                  .set(CachedSql.arguments(MATCH_TOTALS))
                  .onConflict(MATCH_TOTALS.RULE_ID, MATCH_TOTALS.KEY_SHA256)
                  .doUpdate()
                  .set(MATCH_TOTALS.AMOUNT, DSL.excluded(MATCH_TOTALS.AMOUNT)));

  private final SqlTransaction transaction;
  private final GlobalStateRow state;

  private record Entry(long rule, String key, BigDecimal amount) {}

  public MatchIndex(SqlTransaction transaction, GlobalStateRow state) {
    this.transaction = transaction;
    this.state = state;
  }

  /**
   * Starts keeping a rule. The submissions that exist already must then be passed to {@link
   * #update}; see {@link #takeUnread}.
   */
  public void register(String form, MatchRule rule) {
    if (!rulesOf(form).containsKey(rule)) {
      transaction
          .sql()
          .insertInto(MATCH_RULES)
          .set(MATCH_RULES.FORM, form)
          .set(MATCH_RULES.NAME, rule.name())
          .set(MATCH_RULES.UNREAD_BELOW, state.lastSubmission() + 1)
          .execute();
      state.invalidateCaches();
    }
  }

  /**
   * The next of the form's submissions that some rule has not read yet. They count as read from now
   * on.
   */
  public List<Long> takeUnread(String form, int most) {
    long below =
        transaction
            .sql()
            .select(DSL.max(MATCH_RULES.UNREAD_BELOW))
            .from(MATCH_RULES)
            .where(MATCH_RULES.FORM.eq(form))
            .fetchOptional(0, Long.class)
            .orElse(0L);
    List<Long> ids = new MaintenanceQueries(transaction.sql()).idsBelow(form, below, most);
    long rest = ids.isEmpty() ? 0 : ids.get(ids.size() - 1);
    transaction
        .sql()
        .update(MATCH_RULES)
        .set(MATCH_RULES.UNREAD_BELOW, rest)
        .where(MATCH_RULES.FORM.eq(form), MATCH_RULES.UNREAD_BELOW.gt(rest))
        .execute();
    return ids;
  }

  /** {@code newest} is the form's newest version, which may be about to be published. */
  public void update(Submission submission, Supplier<Form> newest) {
    Map<MatchRule, Long> rules = rulesOf(submission.form().name());
    if (rules.isEmpty()) {
      return;
    }
    List<Entry> stored = entriesOf(submission.id());
    List<Entry> wanted = entriesFor(submission, valuesOf(submission, newest.get()), rules);
    for (Entry entry : stored) {
      if (!wanted.contains(entry)) {
        transaction.execute(REMOVE_ENTRY, submission.id(), entry.rule());
        addToSum(entry, entry.amount().negate());
      }
    }
    for (Entry entry : wanted) {
      if (!stored.contains(entry)) {
        transaction.execute(
            ADD_ENTRY, submission.id(), entry.rule(), entry.key(), entry.amount().toPlainString());
        addToSum(entry, entry.amount());
      }
    }
  }

  /** Also removes a sum that is back at zero, since its key is a hash of answers. */
  void remove(long submission) {
    for (Entry entry : entriesOf(submission)) {
      transaction.execute(REMOVE_ENTRY, submission, entry.rule());
      addToSum(entry, entry.amount().negate());
      if (sum(entry.rule(), entry.key()).signum() == 0) {
        transaction
            .sql()
            .deleteFrom(MATCH_TOTALS)
            .where(MATCH_TOTALS.RULE_ID.eq(entry.rule()), MATCH_TOTALS.KEY_SHA256.eq(entry.key()))
            .execute();
      }
    }
  }

  /**
   * The sum over the live submissions with this key, without {@code exceptId}. Zero for a rule that
   * is not kept.
   */
  public BigDecimal total(String form, MatchRule rule, String key, long exceptId) {
    Long id = rulesOf(form).get(rule);
    return id == null
        ? BigDecimal.ZERO
        : (exceptId == 0 ? List.<Entry>of() : entriesOf(exceptId))
            .stream()
                .filter(own -> own.rule() == id && own.key().equals(key))
                .map(Entry::amount)
                .reduce(sum(id, key), BigDecimal::subtract);
  }

  /** The oldest live submission with this key, besides {@code exceptId}. */
  public Optional<Long> other(String form, MatchRule rule, String key, long exceptId) {
    return Optional.ofNullable(rulesOf(form).get(rule))
        .flatMap(
            id ->
                transaction.fetch(OTHER, row -> row.getLong(1), id, key, exceptId).stream()
                    .findFirst());
  }

  /**
   * A submission's values by name. A field that only the newest version has is calculated from the
   * submission's answers, unless that reads a hidden field or the site.
   */
  public static Function<String, Optional<Value>> valuesOf(Submission submission, Form newest) {
    Fields own = submission.form().fields();
    if (newest.matchRules().stream().flatMap(rule -> rule.fields().stream()).allMatch(own::has)) {
      return submission::matchedValue;
    }
    Scope scope =
        Scope.of(submission.submitter(), (person, group) -> false)
            .with(new FactReader(FactNeeds.NONE, submission.answers().facts(), null, false));
    Answers added =
        new Recalculation(scope)
            .without(
                Set.of(),
                newest.fields(),
                newest
                    .fields()
                    .restore(
                        submission
                            .answers()
                            .only(name -> !own.isHiddenFromSome(name))
                            .toStoredJson()));
    return name ->
        own.has(name) || name.equals(Scope.SUBMITTER)
            ? submission.matchedValue(name)
            : added.get(name);
  }

  /** A total leaves out a submission whose own version hides a field that the total reads. */
  private static List<Entry> entriesFor(
      Submission submission, Function<String, Optional<Value>> values, Map<MatchRule, Long> rules) {
    return rules.entrySet().stream()
        .filter(
            rule ->
                submission.isLive()
                    && !(rule.getKey().isTotal()
                        && rule.getKey().fields().stream()
                            .anyMatch(submission.form().fields()::isHiddenFromSome)))
        .flatMap(
            rule ->
                rule
                    .getKey()
                    .keyOf(values)
                    .map(key -> new Entry(rule.getValue(), key, rule.getKey().amountOf(values)))
                    .stream())
        .toList();
  }

  private List<Entry> entriesOf(long submission) {
    return transaction.fetch(
        ENTRIES_OF,
        row -> new Entry(row.getLong(1), row.getString(2), new BigDecimal(row.getString(3))),
        submission);
  }

  private void addToSum(Entry entry, BigDecimal amount) {
    if (amount.signum() != 0) {
      transaction.execute(
          SET_SUM,
          entry.rule(),
          entry.key(),
          sum(entry.rule(), entry.key()).add(amount).toPlainString());
    }
  }

  private BigDecimal sum(long rule, String key) {
    return transaction.fetch(SUM, row -> new BigDecimal(row.getString(1)), rule, key).stream()
        .findFirst()
        .orElse(BigDecimal.ZERO);
  }

  private Map<MatchRule, Long> rulesOf(String form) {
    return state
        .cachedGeneration()
        .matchRules
        .get(
            form,
            () ->
                transaction
                    .sql()
                    .select(MATCH_RULES.NAME, MATCH_RULES.ID)
                    .from(MATCH_RULES)
                    .where(MATCH_RULES.FORM.eq(form))
                    .fetchMap(row -> MatchRule.parse(row.value1()), row -> row.value2()));
  }
}
