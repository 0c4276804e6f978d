package dev.routeslip.service.design;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.field.Posted;
import dev.routeslip.form.read.FormFile;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Desk;
import dev.routeslip.service.Forms;
import dev.routeslip.service.Sheets;
import dev.routeslip.service.view.Choice;
import dev.routeslip.service.view.Diagram;
import dev.routeslip.service.view.FormCard;
import dev.routeslip.service.view.HistoryItem;
import dev.routeslip.service.view.Input;
import dev.routeslip.service.view.Step;
import dev.routeslip.service.view.SubmissionRow;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Trying a text with made-up answers. The page holds the moves, and each request plays them again.
 */
public record DryRuns(Desk desk) {
  /** Lets the current stage's deadline come. */
  public static final String WAIT = "wait";

  /** {@code track} is the one that a decision is made in. */
  public record Move(
      String as, String action, @Nullable String track, @Nullable String to, ObjectNode data) {
    /** One that a page hands back may lack any part. */
    public Move {
      Stream.of(as, action, data).forEach(Objects::requireNonNull);
    }
  }

  /**
   * What to show after the moves so far.
   *
   * @param moves those that still hold, since the directory may have changed
   * @param inputs what the next move can fill in
   * @param deciders each value is {@code track/username}
   */
  public record Scene(
      FormCard form,
      List<Move> moves,
      @Nullable SubmissionRow row,
      List<Step> tracker,
      List<HistoryItem> history,
      Diagram diagram,
      List<Input> inputs,
      Sheets.Live live,
      List<Choice> deciders,
      List<String> actions,
      List<Choice> pushbackChoices) {}

  /** {@code posted} is what has been typed for the next move; null if nothing has. */
  public Scene show(
      Caller caller,
      Manuscript manuscript,
      List<Move> moves,
      @Nullable Posted posted,
      Consumer<ObjectNode> edit) {
    return within(caller, manuscript, moves, rehearsal -> rehearsal.scene(posted, edit));
  }

  /** The moves with this one after them, unless the rules refuse it. */
  public List<Move> take(
      Caller caller, Manuscript manuscript, List<Move> moves, Move next, Posted posted) {
    return within(caller, manuscript, moves, rehearsal -> rehearsal.take(next, posted));
  }

  private <T> T within(
      Caller caller, Manuscript manuscript, List<Move> moves, Function<Rehearsal, T> going) {
    desk.read(caller, Forms::requireDesigner);
    FormFile file = manuscript.read();
    return desk.read(
        caller, work -> going.apply(new Rehearsal(work, manuscript.asVersion(work, file), moves)));
  }
}
