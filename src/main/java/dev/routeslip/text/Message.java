package dev.routeslip.text;

import java.util.List;

/** Something to tell a person, before their language is known: a bundle key and its arguments. */
public record Message(String key, List<Object> arguments) {
  public static Message of(String key, Object... arguments) {
    return new Message(key, List.of(arguments));
  }

  /** Words that need no translation, such as a form author's. */
  public static Message verbatim(Object words) {
    return of("common.verbatim", words);
  }
}
