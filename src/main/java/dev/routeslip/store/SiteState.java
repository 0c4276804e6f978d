package dev.routeslip.store;

import static dev.routeslip.store.schema.Tables.SITE_STATE;

import dev.routeslip.store.schema.tables.records.SiteStateRecord;
import dev.routeslip.store.sql.Prepared;
import dev.routeslip.store.sql.Session;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The one row of {@code site_state}, as a transaction has it. */
final class SiteState {
  private static final Prepared READ = new Prepared(sql -> sql.selectFrom(SITE_STATE));
  private static final Prepared WRITE =
      new Prepared(sql -> sql.update(SITE_STATE).set(Prepared.arguments(SITE_STATE)));

  private final Session session;
  private final Cache cache;
  private @Nullable SiteStateRecord row;
  private Cache.@Nullable Generation known;

  SiteState(Session session, Cache cache) {
    this.session = session;
    this.cache = cache;
  }

  Session session() {
    return session;
  }

  Cache cache() {
    return cache;
  }

  Cache.Generation known() {
    if (known == null) {
      known = cache.at(row().getGeneration());
    }
    return known;
  }

  /**
   * To be called on changing anything that a {@link Cache.Generation} holds, before reading any.
   */
  void renew() {
    row().setGeneration(ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
    known = null;
    save();
  }

  long lastSubmission() {
    return row().getLastSubmission();
  }

  /** Not a sequence, which would leave gaps, since a gap is how a removed submission shows. */
  long nextSubmission() {
    row().setLastSubmission(lastSubmission() + 1);
    save();
    return lastSubmission();
  }

  Instant overdueCountedAt() {
    return row().getOverdueCountedAt();
  }

  void setOverdueCountedAt(Instant now) {
    row().setOverdueCountedAt(now);
    save();
  }

  /** After part of the transaction was undone. */
  void forget() {
    row = null;
    known = null;
  }

  private SiteStateRecord row() {
    if (row == null) {
      row = session.fetch(READ, found -> Session.into(new SiteStateRecord(), found)).get(0);
    }
    return row;
  }

  private void save() {
    session.store(WRITE, row());
  }
}
