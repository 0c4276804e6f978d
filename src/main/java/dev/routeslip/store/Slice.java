package dev.routeslip.store;

import java.util.List;
import java.util.function.Function;

/** One page of a list, and the length of the whole. */
public record Slice<T>(List<T> items, int total) {
  public <U> Slice<U> map(Function<T, U> change) {
    return new Slice<>(items.stream().map(change).toList(), total);
  }
}
