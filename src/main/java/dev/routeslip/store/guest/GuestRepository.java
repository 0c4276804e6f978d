package dev.routeslip.store.guest;

import static dev.routeslip.store.schema.Tables.GUEST_LANGUAGES;
import static dev.routeslip.store.schema.Tables.GUEST_SESSIONS;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;

import dev.routeslip.people.Preferences;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.schema.tables.records.GuestLanguagesRecord;
import dev.routeslip.store.schema.tables.records.GuestSessionsRecord;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jooq.DSLContext;

/** Stores guests' sessions and languages, and finds their own submissions. */
public record GuestRepository(DSLContext sql) {
  /**
   * {@code id} is the SHA-256 of the cookie's secret. Until it is {@code proved}, the session only
   * waits for its code.
   */
  public record Session(
      String id, String entrance, String guest, boolean proved, int tries, Instant expiresAt) {}

  public void add(Session session) {
    sql.executeInsert(
        new GuestSessionsRecord(
            session.id(),
            session.entrance(),
            session.guest(),
            session.proved(),
            session.tries(),
            session.expiresAt()));
  }

  public Optional<Session> session(String id, Instant now) {
    return sql.fetchOptional(
            GUEST_SESSIONS, GUEST_SESSIONS.SECRET_SHA256.eq(id), GUEST_SESSIONS.EXPIRES_AT.gt(now))
        .map(
            row ->
                new Session(
                    id,
                    row.getEntrance(),
                    row.getGuest(),
                    row.getProved(),
                    row.getTries(),
                    row.getExpiresAt()));
  }

  public void countTry(String id) {
    sql.update(GUEST_SESSIONS)
        .set(GUEST_SESSIONS.TRIES, GUEST_SESSIONS.TRIES.plus(1))
        .where(GUEST_SESSIONS.SECRET_SHA256.eq(id))
        .execute();
  }

  public void remove(String id) {
    sql.deleteFrom(GUEST_SESSIONS).where(GUEST_SESSIONS.SECRET_SHA256.eq(id)).execute();
  }

  public void removeExpired(Instant now) {
    sql.deleteFrom(GUEST_SESSIONS).where(GUEST_SESSIONS.EXPIRES_AT.le(now)).execute();
  }

  public void setLanguage(String guest, String language, String locale) {
    sql.deleteFrom(GUEST_LANGUAGES).where(GUEST_LANGUAGES.GUEST.eq(guest)).execute();
    sql.executeInsert(new GuestLanguagesRecord(guest, language, locale));
  }

  public Preferences preferences(String guest) {
    return sql.fetchOptional(GUEST_LANGUAGES, GUEST_LANGUAGES.GUEST.eq(guest))
        .map(row -> new Preferences(row.getLanguage(), row.getLocale(), null, false))
        .orElse(Preferences.NONE);
  }

  /** Newest first, drafts included. */
  public List<Long> submissionsOf(String guest, String form, int most) {
    return sql.select(SUBMISSIONS.ID)
        .from(SUBMISSIONS)
        .where(
            SUBMISSIONS.SUBMITTER.eq(guest),
            QueryBranch.withoutIndex(SUBMISSIONS.FORM.eq(form).and(SUBMISSIONS.DELETED.isFalse())))
        .orderBy(SUBMISSIONS.ID.desc())
        .limit(most)
        .fetch(SUBMISSIONS.ID);
  }

  public void forget(String guest) {
    sql.deleteFrom(GUEST_SESSIONS).where(GUEST_SESSIONS.GUEST.eq(guest)).execute();
    sql.deleteFrom(GUEST_LANGUAGES).where(GUEST_LANGUAGES.GUEST.eq(guest)).execute();
  }
}
