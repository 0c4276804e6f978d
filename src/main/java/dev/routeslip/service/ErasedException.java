package dev.routeslip.service;

import dev.routeslip.journal.Tombstone;
import dev.routeslip.people.Directory;
import dev.routeslip.text.RefusedException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The submission was erased. Only someone who could read it is told so. */
public final class ErasedException extends RefusedException {
  private final TombstoneView tombstone;

  public record TombstoneView(
      long id,
      String form,
      Instant erasedAt,
      @Nullable String erasedBy,
      Tombstone.Cause cause,
      String comment) {
    public static TombstoneView of(Tombstone tombstone) {
      return new TombstoneView(
          tombstone.erased(),
          tombstone.form(),
          tombstone.at(),
          tombstone.by(),
          tombstone.cause(),
          tombstone.comment());
    }
  }

  public ErasedException(Tombstone tombstone, Directory directory) {
    super(
        Kind.GONE,
        tombstone.explain(tombstone.by() == null ? "" : directory.nameOf(tombstone.by())),
        List.of());
    this.tombstone = TombstoneView.of(tombstone);
  }

  public TombstoneView tombstone() {
    return tombstone;
  }
}
