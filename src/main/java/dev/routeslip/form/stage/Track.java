package dev.routeslip.form.stage;

import dev.routeslip.text.Label;
import java.util.Optional;

/** One line of review in a stage. A stage without {@code parallel} has one, with an empty name. */
public record Track(
    String name, Label label, Reviewers reviewers, Strategy strategy, boolean required) {
  public static final String MAIN = "";

  /** The group that it asks, if it asks one. */
  public Optional<String> group() {
    return reviewers.method() == Reviewers.Method.GROUP
        ? Optional.of(reviewers.target())
        : Optional.empty();
  }

  public boolean asksSubmitter() {
    return reviewers.method() == Reviewers.Method.SELF
        || (strategy instanceof Strategy.Hierarchy hierarchy && hierarchy.includesBase());
  }
}
