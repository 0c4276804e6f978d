package dev.routeslip.service.view;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.service.Work;
import java.util.Optional;

/** What a submission is called in a list. */
public final class Titles {
  private static final int MAX_LENGTH = 120;

  private Titles() {}

  /** A title field is never a hidden one: publishing refuses that. */
  public static String of(Work work, Submission submission) {
    Form form = submission.form();
    return shortened(
        Optional.ofNullable(form.listing().titleField())
            .flatMap(form.fields()::named)
            .flatMap(field -> field.show(submission.answers(), work.context()))
            .orElseGet(() -> work.words().say(form.label())));
  }

  public static String shortened(String text) {
    String line = text.replace('\n', ' ');
    return line.codePointCount(0, line.length()) <= MAX_LENGTH
        ? line
        : line.substring(0, line.offsetByCodePoints(0, MAX_LENGTH - 1)) + "…";
  }
}
