package dev.routeslip.text;

import java.time.Duration;
import java.util.List;

/** A request that the rules turn down. Nothing is stored when one is thrown. */
public class Refusal extends RuntimeException {
  public enum Kind {
    NOT_FOUND,
    FORBIDDEN,
    CONFLICT,
    TOO_LARGE,
    INVALID,
    TOO_MANY
  }

  private final Kind kind;
  private final Message reason;
  private final List<FieldError> errors;

  protected Refusal(Kind kind, Message reason, List<FieldError> errors) {
    // Refusals are answers, not faults, and each page asks for several: skip the stack trace.
    super(null, null, false, false);
    this.kind = kind;
    this.reason = reason;
    this.errors = List.copyOf(errors);
  }

  /** One that will no longer hold after a pause. */
  public static final class TooSoon extends Refusal {
    private final Duration pause;

    public TooSoon(Message reason, Duration pause) {
      super(Kind.TOO_MANY, reason, List.of());
      this.pause = pause;
    }

    /** Rounded up, so that whoever waits this long is let in. */
    public long secondsToWait() {
      return pause.plusMillis(999).toSeconds();
    }
  }

  public static Refusal notFound(String key, Object... arguments) {
    return new Refusal(Kind.NOT_FOUND, Message.of(key, arguments), List.of());
  }

  public static Refusal forbidden(String key, Object... arguments) {
    return new Refusal(Kind.FORBIDDEN, Message.of(key, arguments), List.of());
  }

  public static Refusal conflict(String key, Object... arguments) {
    return new Refusal(Kind.CONFLICT, Message.of(key, arguments), List.of());
  }

  public static Refusal tooLarge(String key, Object... arguments) {
    return new Refusal(Kind.TOO_LARGE, Message.of(key, arguments), List.of());
  }

  public static Refusal invalid(String field, String key, Object... arguments) {
    return invalid(List.of(new FieldError(field, Message.of(key, arguments))));
  }

  public static Refusal invalid(List<FieldError> errors) {
    return new Refusal(Kind.INVALID, errors.get(0).withSubject(), errors);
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
    return Words.ENGLISH.say(reason);
  }
}
