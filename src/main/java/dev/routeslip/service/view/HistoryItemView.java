package dev.routeslip.service.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.SystemActions;
import dev.routeslip.engine.state.Change;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.EventDetails;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormOperation;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Viewer;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Message;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the journal, as a sentence in the viewer's language.
 *
 * @param action the entry's action, which selects its icon
 */
public record HistoryItemView(
    int seq, String action, String text, @Nullable String comment, Instant at) {
  /** No name of a button has a space. */
  public static final String IMPORTED = "imported ";

  public static List<HistoryItemView> listOf(Viewer viewer, Submission submission) {
    return Stream.concat(
            submission.workflowState().imported().stream()
                .flatMap(history -> history.steps().stream())
                .map(step -> of(viewer, submission, step)),
            submission.workflowState().history().stream()
                .filter(event -> !viewer.person().isGuest() || concernsGuest(viewer, event))
                .map(event -> of(viewer, submission, event)))
        .toList();
  }

  /**
   * Whether this is a step that libreForms recorded. It belongs to the first entry, which imported
   * it.
   */
  public boolean isImported() {
    return action.startsWith(IMPORTED);
  }

  public boolean isImportedApproval() {
    return action.equals(IMPORTED + ImportedHistory.Act.APPROVE.key());
  }

  private static HistoryItemView of(
      Viewer viewer, Submission submission, ImportedHistory.Step step) {
    Localizer localizer = viewer.localizer();
    String text =
        localizer.say(
            "imported." + step.act().key(),
            step.by().isEmpty()
                ? localizer.say("imported.someone")
                : viewer.directory().nameOf(step.by()),
            submission.labelOf(step.stage()),
            submission.labelOf(step.nextStage()));
    boolean showsComment =
        !step.comment().isEmpty() && !viewer.isOutsider() && !viewer.person().isGuest();
    return new HistoryItemView(
        1,
        IMPORTED + step.act().key(),
        step.signature() == null
            ? text
            : text + " " + localizer.say("imported.signature." + step.signature().key()),
        showsComment ? step.comment() : null,
        step.at());
  }

  /**
   * Of other people's comments, a guest reads only why their own submission was sent back or
   * denied.
   */
  public static @Nullable String commentOf(Viewer viewer, Submission submission, Event event) {
    String reader = viewer.person().username();
    boolean isReason =
        reader.equals(submission.submitter())
            && event.made(Change.Entered.class)
            && Set.of("pushback", "deny").contains(event.act().action())
            && Set.of(Status.RETURNED, Status.DENIED).contains(event.result().status());
    return !viewer.person().isGuest() || reader.equals(event.act().by()) || isReason
        ? event.act().said().comment()
        : null;
  }

  /** A guest reads of decisions and changes, and not of how the work went round the office. */
  private static boolean concernsGuest(Viewer viewer, Event event) {
    return viewer.person().username().equals(event.act().by())
        || event.made(Change.Voted.class)
        || (event.made(Change.Revised.class) && event.act().by() != null)
        || (event.made(Change.Entered.class) && !event.act().action().equals("skip"));
  }

  private static boolean sendsLinkAgain(Event event) {
    return event.made(Change.SeatMoved.class)
        && Guests.isGuest(event.act().to())
        && Objects.equals(event.act().to(), event.act().onBehalfOf());
  }

  /**
   * The history item that returned the submission to its submitter. Null unless the submission is
   * returned now.
   */
  public static @Nullable HistoryItemView returnNote(Viewer viewer, Submission submission) {
    return submission.workflowState().history().stream()
        .filter(event -> submission.isAt(Stage.RETURNED) && event.made(Change.Entered.class))
        .reduce((earlier, later) -> later)
        .map(event -> of(viewer, submission, event))
        .orElse(null);
  }

  private static HistoryItemView of(Viewer viewer, Submission submission, Event event) {
    String text = viewer.localizer().say(sentence(viewer, submission, event));
    boolean restarted =
        Set.of("edit", "migrate", SystemActions.SET_VALUE).contains(event.act().action())
            && event.restarted();
    List<Message> asides = new ArrayList<>();
    if (restarted) {
      asides.add(Message.of("history.restarted"));
    } else if (event.made(Change.Voted.class) && event.made(Change.Revised.class)) {
      asides.add(Message.of("history.withChanges"));
    }
    if (event.made(Change.VotesReopened.class)) {
      asides.add(Message.of("history.askedAgain"));
    }
    if (event.made(Change.Voted.class) && event.made(Change.StagesAdded.class)) {
      asides.add(Message.of("history.alsoAdded", added(submission, event)));
    }
    return new HistoryItemView(
        event.seq(),
        event.made(Change.Consulted.class)
            ? "comment"
            : sendsLinkAgain(event) ? "delegate" : event.act().action(),
        Stream.concat(Stream.of(text), asides.stream().map(viewer.localizer()::say))
            .collect(joining(" ")),
        viewer.isOutsider() ? null : commentOf(viewer, submission, event),
        event.at());
  }

  private static Message sentence(Viewer viewer, Submission submission, Event event) {
    EventDetails act = event.act();
    Directory directory = viewer.directory();
    String by = directory.nameOf(requireNonNullElse(act.by(), ""));
    String holder = directory.nameOf(requireNonNullElse(act.onBehalfOf(), ""));
    String to = directory.nameOf(requireNonNullElse(act.to(), ""));
    Object who = act.onBehalfOf() == null ? by : Message.of("history.byFor", by, holder);
    Object stage =
        act.track() == null
            ? submission.labelOf(event.stage())
            : Message.of(
                "history.inTrack",
                submission.labelOf(event.stage()),
                trackLabel(submission, event));
    LocalizedText next = submission.labelOf(event.result().stage());
    // A form's own button may have one of these names, but a person presses that.
    if (event.made(Change.Imported.class)) {
      return Message.of("imported.event");
    } else if (act.by() == null && act.action().equals("carry_over")) {
      return Message.of("history.carry_over", to, stage);
    } else if (sendsLinkAgain(event)) {
      return Message.of("history.linkSent", by, to);
    } else if (event.made(Change.Consulted.class)) {
      return Message.of("history.consulted", by, to);
    } else if (act.by() == null && act.action().equals("on_timeout")) {
      return Message.of(
          "history.on_timeout", stage, submission.labelOf(requireNonNullElse(act.to(), "")));
    }
    return switch (act.action()) {
      case "submit" ->
          Message.of(
              Guests.isGuest(act.by())
                  ? "history.submitAsGuest"
                  : event.seq() == 1 ? "history.submit" : "history.resubmit",
              by);
      case "approve" ->
          Message.of(
              submission.submitter().equals(act.by()) && act.said().statement() != null
                  ? "history.signed"
                  : "history.approve",
              who,
              stage);
      case "confirm", "deny", "check_in" -> Message.of("history." + act.action(), who, stage);
      case "pushback" ->
          Message.of(
              event.result().status() == Status.RETURNED ? "history.returned" : "history.pushback",
              who,
              stage,
              next);
      case "delegate", "escalate" ->
          act.by() == null
              ? Message.of("history.timeoutMoved", stage, holder, to)
              : Message.of("history." + act.action(), who, to);
      case "reassign" ->
          Message.of(
              act.onBehalfOf() == null ? "history.assign" : "history.reassign", by, to, holder);
      case "fallback" ->
          Message.of(
              act.onBehalfOf() == null ? "history.fallback" : "history.fallbackFor",
              stage,
              to,
              holder);
      case "set_stage" ->
          Message.of("history.set_stage", by, submission.labelOf(requireNonNullElse(act.to(), "")));
      case "unsign" ->
          Message.of("history.unsign", by, submission.labelOf(requireNonNullElse(act.to(), "")));
      case SystemActions.SET_VALUE, SystemActions.CREATE ->
          Message.of("history." + act.action(), to);
      case "migrate" -> Message.of("history.migrate", by, next);
      case "add_stages" -> Message.of("history.add_stages", by, added(submission, event));
      case "edit" ->
          act.by() == null ? Message.of("history.answersReset") : Message.of("history.edit", by);
      case "withdraw", "comment", "delete", "restore" -> Message.of("history." + act.action(), by);
      case "skip", "resume", "restaff", "auto_approve", "reject", "overdue" ->
          Message.of("history." + act.action(), stage);
      case "block" ->
          Message.of(
              "history.block",
              event.changes().stream()
                  .flatMap(
                      change ->
                          change instanceof Change.Blocked blocked
                              ? Stream.of(blocked.reason())
                              : Stream.empty())
                  .map(reason -> reason.explain(submission, event.stage(), directory))
                  .toList());
      default ->
          Message.of(
              "history.button",
              by,
              Optional.ofNullable(submission.form().operations().get(act.action()))
                  .map(FormOperation::label)
                  .orElse(LocalizedText.humanised(act.action())),
              next);
    };
  }

  private static LocalizedText trackLabel(Submission submission, Event event) {
    String name = requireNonNull(event.act().track());
    return submission.stageNamed(event.stage()).stream()
        .flatMap(stage -> stage.review().tracks().stream())
        .filter(track -> track.name().equals(name))
        .map(Track::label)
        .findFirst()
        .orElse(LocalizedText.humanised(name));
  }

  private static List<LocalizedText> added(Submission submission, Event event) {
    return requireNonNull(event.act().said().stages())
        .propertyStream()
        .map(stage -> submission.labelOf(stage.getKey()))
        .toList();
  }
}
