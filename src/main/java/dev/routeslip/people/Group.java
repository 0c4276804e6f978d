package dev.routeslip.people;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** People who are asked together, and what they may do. Its parent is the next level up. */
public record Group(String name, @Nullable String parent, Set<String> permissions) {
  public static final String EVERYONE = "everyone";
}
