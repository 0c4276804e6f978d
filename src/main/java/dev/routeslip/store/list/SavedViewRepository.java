package dev.routeslip.store.list;

import static dev.routeslip.store.schema.Tables.SAVED_VIEWS;
import static dev.routeslip.store.schema.Tables.VIEW_PINS;

import dev.routeslip.people.Person;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Stores the lists that people have named, and who has pinned which. */
public record SavedViewRepository(DSLContext sql, SqlTransaction transaction) {
  private static final CachedSql NEWEST =
      new CachedSql(query -> query.select(DSL.max(SAVED_VIEWS.ID)).from(SAVED_VIEWS));

  /** {@code pinned} is by the person for whom it was read. */
  public record SavedView(
      long id,
      String owner,
      String name,
      String query,
      @Nullable String sharedWith,
      boolean pinned) {}

  /** The person's own views and those shared with one of their groups, by name. */
  public List<SavedView> openTo(Person person, int most) {
    // Every home page asks, and most sites have none.
    if (transaction.fetch(NEWEST, row -> row.getObject(1) == null).get(0)) {
      return List.of();
    }
    return sql.select(
            SAVED_VIEWS.ID,
            SAVED_VIEWS.OWNER,
            SAVED_VIEWS.NAME,
            SAVED_VIEWS.QUERY,
            SAVED_VIEWS.SHARED_WITH,
            VIEW_PINS.USERNAME)
        .from(SAVED_VIEWS)
        .leftJoin(VIEW_PINS)
        .on(VIEW_PINS.VIEW_ID.eq(SAVED_VIEWS.ID), VIEW_PINS.USERNAME.eq(person.username()))
        .where(
            SAVED_VIEWS
                .OWNER
                .eq(person.username())
                .or(SAVED_VIEWS.SHARED_WITH.in(person.groupsWithEveryone())))
        .orderBy(
            DSL.when(SAVED_VIEWS.OWNER.eq(person.username()).or(VIEW_PINS.USERNAME.isNotNull()), 0)
                .otherwise(1),
            SAVED_VIEWS.NAME,
            SAVED_VIEWS.ID)
        .limit(most)
        .fetch(
            row ->
                new SavedView(
                    row.value1(),
                    row.value2(),
                    row.value3(),
                    row.value4(),
                    row.value5(),
                    row.value6() != null));
  }

  /** Replaces the owner's view of that name, which keeps its id and its pins. */
  public long put(String owner, String name, String query, @Nullable String sharedWith) {
    sql.insertInto(
            SAVED_VIEWS,
            SAVED_VIEWS.OWNER,
            SAVED_VIEWS.NAME,
            SAVED_VIEWS.QUERY,
            SAVED_VIEWS.SHARED_WITH)
        .values(owner, name, query, sharedWith)
        .onConflict(SAVED_VIEWS.OWNER, SAVED_VIEWS.NAME)
        .doUpdate()
        .set(SAVED_VIEWS.QUERY, query)
        .set(SAVED_VIEWS.SHARED_WITH, sharedWith)
        .execute();
    return sql.select(SAVED_VIEWS.ID)
        .from(SAVED_VIEWS)
        .where(SAVED_VIEWS.OWNER.eq(owner), SAVED_VIEWS.NAME.eq(name))
        .fetchSingle()
        .value1();
  }

  public void setPinned(String username, long id, boolean pinned) {
    sql.deleteFrom(VIEW_PINS)
        .where(VIEW_PINS.USERNAME.eq(username), VIEW_PINS.VIEW_ID.eq(id))
        .execute();
    if (pinned) {
      sql.insertInto(VIEW_PINS).values(username, id).execute();
    }
  }

  public void remove(long id) {
    sql.deleteFrom(VIEW_PINS).where(VIEW_PINS.VIEW_ID.eq(id)).execute();
    sql.deleteFrom(SAVED_VIEWS).where(SAVED_VIEWS.ID.eq(id)).execute();
  }
}
