package dev.routeslip.form.field;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.text.FieldError;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What came of applying changes to answers. Fields are named by path, as in {@code items[0].cost}.
 *
 * @param answers all that could be read, even where there are errors
 * @param unshown the fields whose {@code visible_when} is false
 * @param derived the values that the server supplied
 */
public record Filled(
    Answers answers, List<FieldError> errors, Set<String> unshown, Map<String, Derived> derived) {
  public record Derived(Field field, Value value) {}

  /** The field of the form that a path lies in. */
  public static String fieldOf(String path) {
    return path.replaceFirst("\\[.*", "");
  }

  public Set<String> faultyFields() {
    return errors.stream().map(error -> fieldOf(error.field())).collect(toSet());
  }
}
