package dev.routeslip.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.expression.MatchRule;
import dev.routeslip.form.table.LookupTable;
import dev.routeslip.journal.Keyring;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.people.Preferences;
import dev.routeslip.store.list.SeatRestrictions;
import dev.routeslip.store.submission.SubmissionLoader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Data that one process caches between transactions. Each transaction checks against the database
 * that the cached data is still current.
 */
public final class ProcessCache {
  private static final int MAX_SUBMISSIONS = 512;

  private final Cache<Long, FormVersion> versions = inCallersThread().softValues().build();
  private final Cache<Long, SubmissionLoader.Rebuilt> submissions =
      inCallersThread().maximumSize(MAX_SUBMISSIONS).build();
  private volatile Generation newest = new Generation(-1);

  /**
   * Query results cached since people, groups, forms or keys last changed. Any such change starts a
   * new, empty generation.
   */
  public static final class Generation {
    public final ByName<Optional<Person>> people = new ByName<>();
    public final ByName<Preferences> preferences = new ByName<>();
    public final ByName<Optional<Group>> groups = new ByName<>();
    public final ByName<List<String>> reviewers = new ByName<>();
    public final ByName<List<String>> covered = new ByName<>();
    public final ByName<Optional<String>> reversed = new ByName<>();
    public final ByName<Optional<String>> settings = new ByName<>();
    public final ByName<Map<String, LookupTable>> lookupTables = new ByName<>();
    public final ByName<Map<MatchRule, Long>> matchRules = new ByName<>();
    public final ByName<List<Long>> versionIds = new ByName<>();
    public final ByName<SeatRestrictions> seatRestrictions = new ByName<>();
    final ByName<Keyring> keys = new ByName<>();
    private final long number;

    private Generation(long number) {
      this.number = number;
    }
  }

  /** Query results by name. A long name is not cached, since requests choose the names. */
  public static final class ByName<V> {
    private static final int MAX_ENTRIES = 20_000;
    private static final int LONGEST_NAME = 300;

    private final Cache<String, V> results = inCallersThread().maximumSize(MAX_ENTRIES).build();

    /** The query runs outside the cache's lock, since it may itself read through the cache. */
    public V get(String name, Supplier<V> query) {
      V value = results.getIfPresent(name);
      if (value == null) {
        value = query.get();
        if (name.length() <= LONGEST_NAME) {
          results.put(name, value);
        }
      }
      return value;
    }
  }

  /**
   * Parsed form versions by id. A published version never changes, so this cache outlives every
   * generation.
   */
  Map<Long, FormVersion> versions() {
    return versions.asMap();
  }

  /**
   * The submission as it was last rebuilt. The caller must check that its rows have not changed
   * since.
   */
  public Optional<SubmissionLoader.Rebuilt> submission(long id) {
    return Optional.ofNullable(submissions.getIfPresent(id));
  }

  public void keep(long id, SubmissionLoader.Rebuilt rebuilt) {
    submissions.put(id, rebuilt);
  }

  public void forget(long id) {
    submissions.invalidate(id);
  }

  Generation at(long number) {
    Generation current = newest;
    if (current.number != number) {
      current = new Generation(number);
      newest = current;
    }
    return current;
  }

  /**
   * Evicts in the thread that adds, so that a burst cannot outgrow the limit while a background
   * thread pool is busy.
   */
  private static Caffeine<Object, Object> inCallersThread() {
    return Caffeine.newBuilder().executor(Runnable::run);
  }
}
