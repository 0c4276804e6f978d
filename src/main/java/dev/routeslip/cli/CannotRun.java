package dev.routeslip.cli;

import java.util.Objects;
import java.util.stream.Stream;

/** A command cannot go on, for a reason that whoever runs it can mend. */
final class CannotRun extends RuntimeException {
  CannotRun(String message) {
    super(message);
  }

  CannotRun(String message, Throwable cause) {
    super(
        message
            + ": "
            + Stream.iterate(cause, Objects::nonNull, Throwable::getCause)
                .reduce((outer, inner) -> inner)
                .orElse(cause),
        cause);
  }
}
