package dev.routeslip.store.auth;

import static dev.routeslip.store.schema.Tables.CREDENTIALS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.sql.CachedSql.argument;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.journal.Authentication;
import dev.routeslip.store.schema.tables.records.CredentialsRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.Sha256;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Stores password hashes, sign-in sessions, API tokens and one-time links. */
public final class CredentialRepository {
  private static final CachedSql BY_SECRET =
      new CachedSql(
          sql ->
              sql.selectFrom(CREDENTIALS)
                  .where(CREDENTIALS.SECRET_SHA256.eq(argument(0, CREDENTIALS.SECRET_SHA256))));

  private final SqlTransaction transaction;

  public enum Kind implements LowerCaseEnum {
    SESSION,
    /** A sign-in that waits for its second factor. */
    PENDING,
    TOKEN,
    LINK
  }

  /** {@code username} is null for the link that creates the first administrator. */
  public record Credential(
      Kind kind,
      @Nullable String username,
      Authentication authentication,
      String label,
      Instant createdAt,
      Instant expiresAt) {}

  /** A session or a token as it is stored. Only a session has an address and a browser. */
  public record Stored(
      long id, Credential credential, Instant usedAt, String address, String browser) {}

  public CredentialRepository(SqlTransaction transaction) {
    this.transaction = transaction;
  }

  /** Returns the new secret. Only its SHA-256 is stored. */
  public String issue(Credential credential) {
    return issue(credential, "", "");
  }

  public String issue(Credential credential, String address, String browser) {
    String secret = (credential.kind() == Kind.TOKEN ? "rs_" : "") + RandomTokens.token();
    transaction
        .sql()
        .insertInto(CREDENTIALS)
        .set(CREDENTIALS.SECRET_SHA256, Sha256.of(secret))
        .set(CREDENTIALS.KIND, credential.kind().key())
        .set(CREDENTIALS.USERNAME, credential.username())
        .set(CREDENTIALS.METHOD, credential.authentication().method().key())
        .set(CREDENTIALS.ISSUED_BY, credential.authentication().issuedBy())
        .set(CREDENTIALS.LABEL, credential.label())
        .set(CREDENTIALS.ADDRESS, address)
        .set(CREDENTIALS.BROWSER, browser)
        .set(CREDENTIALS.CREATED_AT, credential.createdAt())
        .set(CREDENTIALS.EXPIRES_AT, credential.expiresAt())
        .execute();
    return secret;
  }

  public Optional<Credential> find(Kind kind, String secret, Instant now) {
    return findStored(kind, secret, now).map(Stored::credential);
  }

  public Optional<Stored> findStored(Kind kind, String secret, Instant now) {
    return transaction
        .fetch(
            BY_SECRET,
            row -> toStored(SqlTransaction.into(new CredentialsRecord(), row)),
            Sha256.of(secret))
        .stream()
        .filter(
            found ->
                found.credential().kind() == kind && found.credential().expiresAt().isAfter(now))
        .findFirst();
  }

  /** Newest first. */
  public List<Stored> sessionsOf(String username, Instant now, int most) {
    return transaction
        .sql()
        .selectFrom(CREDENTIALS)
        .where(
            CREDENTIALS.USERNAME.eq(username),
            CREDENTIALS.KIND.eq(Kind.SESSION.key()),
            CREDENTIALS.EXPIRES_AT.gt(now))
        .orderBy(CREDENTIALS.ID.desc())
        .limit(most)
        .fetch(CredentialRepository::toStored);
  }

  public void markUsed(long id, Instant at) {
    transaction
        .sql()
        .update(CREDENTIALS)
        .set(CREDENTIALS.USED_AT, at)
        .where(CREDENTIALS.ID.eq(id), CREDENTIALS.USED_AT.isNull().or(CREDENTIALS.USED_AT.lt(at)))
        .execute();
  }

  /** A person's API tokens by id, newest first. */
  public Map<Long, Credential> tokensOf(String username) {
    return transaction
        .sql()
        .selectFrom(CREDENTIALS)
        .where(CREDENTIALS.USERNAME.eq(username), CREDENTIALS.KIND.eq(Kind.TOKEN.key()))
        .orderBy(CREDENTIALS.ID.desc())
        .fetchMap(CREDENTIALS.ID, CredentialRepository::toCredential);
  }

  public void revoke(String secret) {
    transaction
        .sql()
        .deleteFrom(CREDENTIALS)
        .where(CREDENTIALS.SECRET_SHA256.eq(Sha256.of(secret)))
        .execute();
  }

  /** Returns the revoked credential's label, or empty if the person has no such credential. */
  public Optional<String> revoke(String username, Kind kind, long id) {
    return transaction
        .sql()
        .deleteFrom(CREDENTIALS)
        .where(
            CREDENTIALS.ID.eq(id),
            CREDENTIALS.USERNAME.eq(username),
            CREDENTIALS.KIND.eq(kind.key()))
        .returningResult(CREDENTIALS.LABEL)
        .fetchOptional(CREDENTIALS.LABEL);
  }

  public void revokeAll(String username, Kind... kinds) {
    transaction
        .sql()
        .deleteFrom(CREDENTIALS)
        .where(
            CREDENTIALS.USERNAME.eq(username),
            CREDENTIALS.KIND.in(Arrays.stream(kinds).map(Kind::key).toList()))
        .execute();
  }

  /**
   * Ends what an administrator made in other people's names. A service account's tokens stay, since
   * programs depend on them.
   */
  public void revokeIssuedToPeopleBy(String administrator) {
    transaction
        .sql()
        .deleteFrom(CREDENTIALS)
        .where(
            CREDENTIALS.ISSUED_BY.eq(administrator),
            CREDENTIALS.USERNAME.in(
                DSL.select(PEOPLE.USERNAME).from(PEOPLE).where(PEOPLE.SERVICE.isFalse())))
        .execute();
  }

  public void removeExpired(Instant now) {
    transaction.sql().deleteFrom(CREDENTIALS).where(CREDENTIALS.EXPIRES_AT.le(now)).execute();
  }

  public Optional<String> passwordHash(String username) {
    return transaction
        .sql()
        .select(PEOPLE.PASSWORD_HASH)
        .from(PEOPLE)
        .where(PEOPLE.USERNAME.eq(username))
        .fetchOptional(PEOPLE.PASSWORD_HASH);
  }

  /**
   * Also revokes the person's sessions, pending sign-ins and links, which may stem from the old
   * password or its loss.
   */
  public void setPasswordHash(String username, String hash) {
    replaceHash(username, hash);
    revokeAll(username, Kind.SESSION, Kind.PENDING, Kind.LINK);
  }

  /** For another hash of the same password. */
  public void replaceHash(String username, String hash) {
    transaction
        .sql()
        .update(PEOPLE)
        .set(PEOPLE.PASSWORD_HASH, hash)
        .where(PEOPLE.USERNAME.eq(username))
        .execute();
  }

  private static Credential toCredential(CredentialsRecord row) {
    Authentication how =
        new Authentication(
            LowerCaseEnum.find(Authentication.Method.class, row.getMethod()).orElseThrow(),
            row.getIssuedBy());
    return new Credential(
        LowerCaseEnum.find(Kind.class, row.getKind()).orElseThrow(),
        row.getUsername(),
        how,
        row.getLabel(),
        row.getCreatedAt(),
        row.getExpiresAt());
  }

  private static Stored toStored(CredentialsRecord row) {
    return new Stored(
        row.getId(),
        toCredential(row),
        requireNonNullElse(row.getUsedAt(), row.getCreatedAt()),
        row.getAddress(),
        row.getBrowser());
  }
}
