package dev.routeslip.store;

import org.jspecify.annotations.Nullable;

/**
 * Which part of a list is wanted.
 *
 * @param sort a column's name; any other text gives the list's own order
 * @param before only the submissions with a lower id
 */
public record Paging(
    String sort, boolean descending, int offset, int limit, @Nullable Long before) {
  public static Paging first(int limit) {
    return new Paging("", false, 0, limit, null);
  }
}
