package dev.routeslip.form;

import dev.routeslip.form.expression.Expression;
import dev.routeslip.text.Label;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A form's own rule for an operation, or a custom button.
 *
 * @param to the stage that a custom button leads to
 */
public record Operation(
    String name, Label label, @Nullable Expression availableWhen, @Nullable String to) {
  public static final Set<String> BUILT_IN =
      Set.of("create", "view", "pdf", "edit", "delete", "restore", "duplicate", "withdraw");

  public boolean isCustom() {
    return !BUILT_IN.contains(name);
  }
}
