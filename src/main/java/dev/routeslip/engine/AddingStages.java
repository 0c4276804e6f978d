package dev.routeslip.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.read.AddedStages;
import dev.routeslip.form.read.Mention;
import dev.routeslip.people.Directory;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Inserts stages after the current one, for this submission alone. */
record AddingStages() implements Action {
  private static final int MAX_ADDED = 50;

  @Override
  public void check(Situation situation) {
    if (!situation.person().isAdmin()) {
      situation.requireHeldSeats();
    }
    Submission submission = situation.submission();
    if (submission.stage().forward().isEmpty() || submission.course().visit().exit() != null) {
      throw Refusal.conflict("stages.nowhere");
    }
  }

  @Override
  public Set<String> keys() {
    return Set.of("stages", "for", "track");
  }

  @Override
  public void perform(Turn turn) {
    turn.flow().begin(turn.act());
    add(turn);
  }

  static void add(Turn turn) {
    new AddingStages().check(turn.situation());
    Submission submission = turn.situation().submission();
    JsonNode stages = turn.command().stages();
    if (stages == null || !stages.isObject() || stages.isEmpty()) {
      throw Refusal.invalid("stages", "stages.missing");
    } else if (stages.size() + submission.addedStages().values().stream().mapToInt(List::size).sum()
        > MAX_ADDED) {
      throw Refusal.invalid("stages", "stages.tooMany", MAX_ADDED);
    }
    AddedStages added = AddedStages.read(stages, submission.form());
    Directory directory = turn.situation().world().directory();
    Refusal.throwIfAny(
        Stream.of(
                added.problems().stream().map(problem -> Message.verbatim(problem.message())),
                added.stages().stream()
                    .filter(stage -> submission.stageNamed(stage.name()).isPresent())
                    .map(stage -> Message.of("stages.exists", stage.name())),
                added.mentions().stream().flatMap(mention -> lacking(mention, directory).stream()))
            .flatMap(messages -> messages)
            .distinct()
            .map(message -> new FieldError("stages", message))
            .toList());
    turn.flow().make(new Change.StagesAdded(submission.stage().name(), stages));
  }

  private static Optional<Message> lacking(Mention mention, Directory directory) {
    boolean group = mention.kind() == Mention.Kind.GROUP;
    boolean known =
        group
            ? directory.group(mention.name()).isPresent()
            : directory.find(mention.name()).isPresent();
    return known
        ? Optional.empty()
        : Optional.of(
            Message.of(group ? "people.noSuchGroup" : "people.noSuchPerson", mention.name()));
  }
}
