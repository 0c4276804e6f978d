package dev.routeslip.plugin;

import java.util.Map;
import java.util.Optional;

/**
 * Code of an organisation's own, found through {@link java.util.ServiceLoader}. For each decision,
 * every plug-in's {@link #before} runs, then the decision is written, then every {@link #on}, and
 * once it is committed every {@link #after}. One instance serves many threads.
 */
public interface Plugin {
  /** What a form's {@code handler} action calls it. */
  String name();

  /** Lower runs first. Ties go by name. */
  default int order() {
    return 0;
  }

  /**
   * Runs inside the transaction, so it must be quick. A deadline's act does not ask.
   *
   * @return a message for the person, to refuse; nothing, to let it go on
   */
  default Optional<String> before(Happening happening) {
    return Optional.empty();
  }

  /** Runs inside the transaction, so it must be quick. If it throws, the decision still stands. */
  default void on(Happening happening) {}

  /** Runs in the background, at least once. If it throws, it is tried again later. */
  default void after(Happening happening) throws Exception {}

  /** Runs like {@link #after}, for a {@code handler} action that names this plug-in. */
  default void handle(Happening happening, Map<String, Object> parameters) throws Exception {
    throw new UnsupportedOperationException(name() + " is no handler");
  }
}
