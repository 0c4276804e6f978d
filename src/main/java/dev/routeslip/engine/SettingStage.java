package dev.routeslip.engine;

import dev.routeslip.form.stage.Stage;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An administrator puts a submission at a stage. It signs for nobody. */
record SettingStage() implements Action {
  @Override
  public void check(Situation situation) {
    situation.requireAdministrator();
    situation.requireSubmitted();
  }

  @Override
  public Set<String> keys() {
    return Set.of("to");
  }

  @Override
  public void perform(Turn turn) {
    List<FieldError> errors = new ArrayList<>();
    Optional<Stage> target =
        turn.situation().submission().settableStages().stream()
            .filter(stage -> stage.name().equals(turn.command().to()))
            .findFirst();
    if (target.isEmpty()) {
      errors.add(new FieldError("to", Message.of("action.chooseStage")));
    }
    if (turn.command().comment().isEmpty()) {
      errors.add(new FieldError("comment", Message.of("action.commentRequired")));
    }
    Refusal.throwIfAny(errors);
    turn.flow().begin(turn.act().leadingTo(turn.command().to()));
    turn.flow().forceTo(target.orElseThrow());
  }
}
