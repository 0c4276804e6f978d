package dev.routeslip.text;

import java.time.Duration;
import java.util.List;

/** A request that breaks a rule. Nothing is stored when this exception is thrown. */
public class RefusedException extends RuntimeException {
  public enum Kind {
    NOT_FOUND,
    FORBIDDEN,
    CONFLICT,
    GONE,
    TOO_LARGE,
    INVALID,
    TOO_MANY,
    UNAVAILABLE
  }

  private final Kind kind;
  private final Message reason;
  private final List<FieldError> errors;

  protected RefusedException(Kind kind, Message reason, List<FieldError> errors) {
    // Skip the stack trace: refusals are expected, and rendering one page provokes several.
    super(null, null, false, false);
    this.kind = kind;
    this.reason = reason;
    this.errors = List.copyOf(errors);
  }

  /** A temporary refusal, such as a rate limit: the caller may retry after a pause. */
  public static final class TooSoonException extends RefusedException {
    private final Duration pause;

    public TooSoonException(Message reason, Duration pause) {
      super(Kind.TOO_MANY, reason, List.of());
      this.pause = pause;
    }

    /** Rounded up, so that a caller who waits this long does not retry too early. */
    public long secondsToWait() {
      return pause.plusMillis(999).toSeconds();
    }
  }

  public static RefusedException notFound(String key, Object... arguments) {
    return new RefusedException(Kind.NOT_FOUND, Message.of(key, arguments), List.of());
  }

  public static RefusedException forbidden(String key, Object... arguments) {
    return new RefusedException(Kind.FORBIDDEN, Message.of(key, arguments), List.of());
  }

  public static RefusedException conflict(String key, Object... arguments) {
    return new RefusedException(Kind.CONFLICT, Message.of(key, arguments), List.of());
  }

  public static RefusedException gone(String key, Object... arguments) {
    return new RefusedException(Kind.GONE, Message.of(key, arguments), List.of());
  }

  public static RefusedException tooLarge(String key, Object... arguments) {
    return new RefusedException(Kind.TOO_LARGE, Message.of(key, arguments), List.of());
  }

  public static RefusedException unavailable(String key) {
    return new RefusedException(Kind.UNAVAILABLE, Message.of(key), List.of());
  }

  public static RefusedException invalid(String field, String key, Object... arguments) {
    return invalid(List.of(new FieldError(field, Message.of(key, arguments))));
  }

  public static RefusedException invalid(List<FieldError> errors) {
    return new RefusedException(Kind.INVALID, errors.get(0).withSubject(), errors);
  }

  public static void throwIfAny(List<FieldError> errors) {
    if (!errors.isEmpty()) {
      throw invalid(errors);
    }
  }

  public Kind kind() {
    return kind;
  }

  public Message reason() {
    return reason;
  }

  public List<FieldError> errors() {
    return errors;
  }

  @Override
  public String getMessage() {
    return Localizer.ENGLISH.say(reason);
  }
}
