package dev.routeslip.store.sql;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a write may change. On PostgreSQL, writes of different narrow scopes run side by side, and a
 * write to {@link #EVERYTHING} runs alone. A narrow write that reaches past its scope is rolled
 * back and run again alone, so a scope is only ever a guess that saves time.
 */
public record WriteScope(Kind kind, long key) {
  public static final WriteScope EVERYTHING = new WriteScope(Kind.EVERYTHING, 0);

  /** Creations take turns among themselves, since ids have no gaps. */
  public static final WriteScope NEW_SUBMISSIONS = new WriteScope(Kind.NEW_SUBMISSIONS, 0);

  private static final Pattern WRITE =
      Pattern.compile("(?:insert into|update|delete from) \"?(\\w+)");
  private static final Pattern NO_WRITE =
      Pattern.compile("[\\s(]*(?:select|begin|commit|rollback|savepoint|release)\\b");

  /**
   * The tables whose rows belong to one submission, are only added, or are changed by one atomic
   * statement. A table that is read and then written, as for {@code unique} or the audit chain,
   * must not be here. Two digests may be queued for one person, and the second is then dropped as
   * empty.
   */
  private static final Set<String> TABLES_OF_A_SUBMISSION =
      Set.of(
          "submissions",
          "journal",
          "revisions",
          "attachment_uses",
          "seats",
          "asked",
          "exclusions",
          "open_opinions",
          "search_texts",
          "list_values",
          "stays",
          "reminders",
          "deliveries",
          "counters",
          "reference_counters",
          "remembered_answers");

  public enum Kind {
    EVERYTHING,
    NEW_SUBMISSIONS,
    SUBMISSION,
    OUTBOX_LANE
  }

  /** A narrow write needs more than its scope. */
  public static final class ExceededException extends RuntimeException {
    ExceededException() {
      super(null, null, false, false);
    }
  }

  public static WriteScope ofSubmission(long id) {
    return new WriteScope(Kind.SUBMISSION, id);
  }

  public static WriteScope ofLane(String lane) {
    return new WriteScope(Kind.OUTBOX_LANE, lane.hashCode());
  }

  boolean isNarrow() {
    return kind != Kind.EVERYTHING;
  }

  boolean allows(String statement) {
    Matcher write = WRITE.matcher(statement);
    if (!write.lookingAt()) {
      return NO_WRITE.matcher(statement).lookingAt();
    }
    String table = write.group(1);
    return kind == Kind.OUTBOX_LANE
        ? table.equals("deliveries")
        : TABLES_OF_A_SUBMISSION.contains(table)
            || (kind == Kind.NEW_SUBMISSIONS && table.equals("site_state"));
  }
}
