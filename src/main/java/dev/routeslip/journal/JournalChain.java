package dev.routeslip.journal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One submission's entries, oldest first, each naming the hash of the one before. */
public record JournalChain(long submission, List<Jws> entries) {
  private static final int LONGEST_CACHED = 2_048;

  /**
   * A page reads its submission's entries several times, and each act reads all the earlier ones
   * again.
   */
  private static final Cache<Jws, Optional<JournalEntry>> PARSED =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(1_000).build();

  public @Nullable String head() {
    return entries.isEmpty() ? null : entries.get(entries.size() - 1).sha256();
  }

  public List<JournalEntry> payloads() {
    return entries.stream().flatMap(entry -> parsed(entry).stream()).toList();
  }

  /**
   * Whether there is a payload for every entry, and each payload holds the hash of the entry before
   * it.
   */
  public boolean isLinkedBy(List<JournalEntry> payloads) {
    return payloads.size() == entries.size()
        && IntStream.range(0, entries.size())
            .allMatch(
                index ->
                    Objects.equals(
                        payloads.get(index).prev(),
                        index == 0 ? null : entries.get(index - 1).sha256()));
  }

  public JournalChain followedBy(Jws entry) {
    return new JournalChain(submission, Stream.concat(entries.stream(), Stream.of(entry)).toList());
  }

  /**
   * Checks each entry's signature and position, and the content that it signs.
   *
   * @param hasData whether the revision that an entry names is present and unchanged
   * @param hasForm whether the form version that an entry names is present and unchanged
   */
  public List<IntegrityFault> verify(
      List<VerificationKey> keys,
      Predicate<JournalEntry> hasData,
      Predicate<JournalEntry> hasForm) {
    List<IntegrityFault> faults = new ArrayList<>();
    String previous = null;
    for (int seq = 1; seq <= entries.size(); seq++) {
      Jws signed = entries.get(seq - 1);
      JournalEntry entry = signed.isSignedByOneOf(keys) ? parsed(signed).orElse(null) : null;
      if (entry == null) {
        faults.add(new IntegrityFault(IntegrityFault.Kind.SIGNATURE, seq));
      } else if (entry.submission() != submission
          || entry.seq() != seq
          || !Objects.equals(entry.prev(), previous)) {
        faults.add(new IntegrityFault(IntegrityFault.Kind.ORDER, seq));
      } else if (!hasData.test(entry)) {
        faults.add(new IntegrityFault(IntegrityFault.Kind.DATA, seq));
      } else if (!hasForm.test(entry)) {
        faults.add(new IntegrityFault(IntegrityFault.Kind.FORM, seq));
      }
      previous = signed.sha256();
    }
    return faults;
  }

  private static Optional<JournalEntry> parsed(Jws entry) {
    return entry.compact().length() <= LONGEST_CACHED
        ? PARSED.get(entry, unknown -> entry.payload(JournalEntry.class))
        : entry.payload(JournalEntry.class);
  }
}
