package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;

import dev.routeslip.form.stage.Status;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.OrderField;
import org.jooq.impl.DSL;

/** Lists the submissions that one person may read. */
public final class SubmissionFinder {
  /** The order of a queue: overdue first, then soonest due, then longest waiting. */
  public static final String BY_URGENCY = "due";

  private final DSLContext sql;
  private final Visibility visibility;

  SubmissionFinder(DSLContext sql, Visibility visibility) {
    this.sql = sql;
    this.visibility = visibility;
  }

  public Slice<Long> find(SubmissionQuery query, Paging paging) {
    Condition wanted = condition(query);
    return new Slice<>(ids(wanted, paging), sql.fetchCount(SUBMISSIONS, wanted));
  }

  public List<Long> ids(SubmissionQuery query, Paging paging) {
    return ids(condition(query), paging);
  }

  private List<Long> ids(Condition wanted, Paging paging) {
    return sql.select(SUBMISSIONS.ID)
        .from(SUBMISSIONS)
        .where(
            wanted,
            paging.before() == null ? DSL.noCondition() : SUBMISSIONS.ID.lt(paging.before()))
        .orderBy(order(paging))
        .limit(paging.limit())
        .offset(paging.offset())
        .fetch(SUBMISSIONS.ID);
  }

  public int count(SubmissionQuery query) {
    return sql.fetchCount(SUBMISSIONS, condition(query));
  }

  private Condition condition(SubmissionQuery query) {
    return DSL.and(
        shelf(query),
        SUBMISSIONS.DELETED.eq(query.shelf() == SubmissionQuery.Shelf.DELETED),
        unless(query.form(), SUBMISSIONS.FORM::eq),
        unless(query.stage(), SUBMISSIONS.STAGE::eq),
        unless(query.externalRef(), SUBMISSIONS.EXTERNAL_REF::eq),
        unless(query.words(), visibility::matching),
        query.statuses().isEmpty()
            ? DSL.noCondition()
            : SUBMISSIONS.STATUS.in(query.statuses().stream().map(Status::key).toList()),
        query.overdue() ? SUBMISSIONS.DUE_AT.le(visibility.now()) : DSL.noCondition());
  }

  private Condition shelf(SubmissionQuery query) {
    return switch (query.shelf()) {
      case ALL, DELETED -> visibility.readable();
      case MINE -> visibility.own().and(visibility.readable());
      case QUEUE ->
          query.group().isEmpty()
              ? visibility.inQueue()
              : Visibility.waitingOnGroups(Set.of(query.group())).and(visibility.readable());
      case NEEDS_ADMINISTRATOR -> Backlog.NEEDS_ADMINISTRATOR.and(visibility.readable());
    };
  }

  private static Condition unless(String filter, Function<String, Condition> condition) {
    return filter.isBlank() ? DSL.noCondition() : condition.apply(filter);
  }

  private static List<OrderField<?>> order(Paging paging) {
    org.jooq.Field<?> column =
        switch (paging.sort()) {
          case "title" -> SUBMISSIONS.TITLE;
          case "stage" -> SUBMISSIONS.STAGE;
          case "submitter" ->
              DSL.field(
                  DSL.select(PEOPLE.SEARCH_TEXT)
                      .from(PEOPLE)
                      .where(PEOPLE.USERNAME.eq(SUBMISSIONS.SUBMITTER)));
          case "submitted" -> SUBMISSIONS.SUBMITTED_AT;
          case "updated" -> SUBMISSIONS.UPDATED_AT;
          case BY_URGENCY -> SUBMISSIONS.DUE_AT;
          default -> null;
        };
    if (column == null) {
      return List.of(SUBMISSIONS.ID.desc());
    }
    return paging.descending()
        ? List.of(column.desc().nullsLast(), SUBMISSIONS.ID.desc())
        : List.of(column.asc().nullsLast(), SUBMISSIONS.ID.asc());
  }
}
