package dev.routeslip.service.view;

import dev.routeslip.engine.rules.Rights;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Person;
import dev.routeslip.service.Work;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What has changed, field by field, since a reviewer last decided. */
public final class Differences {
  public record Difference(Answer before, Answer after) {}

  private Differences() {}

  /** The revision that this person last decided on, if the answers have been revised since. */
  public static Optional<Integer> revisionLastDecided(Submission submission, Person person) {
    return submission.course().history().stream()
        .filter(
            event -> person.username().equals(event.act().by()) && event.made(Change.Voted.class))
        .map(event -> event.result().revision())
        .reduce((earlier, later) -> later)
        .filter(revision -> revision != submission.course().revision());
  }

  static List<Difference> between(Work work, Answers before, Submission submission) {
    Set<String> changed = submission.answers().differencesFrom(before);
    Rights rights = work.rights(submission);
    return submission.form().fields().all().stream()
        .filter(field -> changed.contains(field.name()) && rights.maySee(field.name()))
        .map(
            field ->
                difference(
                    Answer.of(work, field, before, false),
                    Answer.of(work, field, submission.answers(), false)))
        .toList();
  }

  /** Of a table, only the rows that differ, unless all that changed is their order. */
  private static Difference difference(Answer before, Answer after) {
    Answer gone = before.withoutRowsOf(after);
    Answer come = after.withoutRowsOf(before);
    return gone.rows().isEmpty() && come.rows().isEmpty()
        ? new Difference(before, after)
        : new Difference(gone, come);
  }
}
