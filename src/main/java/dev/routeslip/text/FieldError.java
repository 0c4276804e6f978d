package dev.routeslip.text;

import org.jspecify.annotations.Nullable;

/**
 * What is wrong with one input.
 *
 * @param field its name, or a path such as {@code items[2].cost}
 * @param subject what the person knows it as; null where the message says so itself
 */
public record FieldError(String field, @Nullable Message subject, Message message) {
  public FieldError(String field, Message message) {
    this(field, null, message);
  }

  /** The message, readable away from its input. */
  public Message withSubject() {
    return subject == null ? message : Message.of("error.about", subject, message);
  }
}
