package dev.routeslip.service.view;

import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.rules.Router;
import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.rules.SeatEntitlement;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.form.stage.Route;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.StageAction;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Track;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Viewer;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Message;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the decision panel needs beyond the list of actions.
 *
 * @param seats the seats that the person could decide; a value is {@code track/holder}
 * @param seatNeedsNaming whether a seat is someone else's, or is in a parallel track
 * @param pushbackChoices empty unless the reviewer chooses where a pushback goes
 */
public record DecisionPanelView(
    List<SelectOption> seats,
    boolean seatNeedsNaming,
    StageAction action,
    String statement,
    String commentHint,
    String pushbackTo,
    List<SelectOption> pushbackChoices,
    String escalatesTo,
    boolean hasFields,
    boolean needsPassword,
    boolean needsPasskey,
    boolean lacksPasskey) {
  public static @Nullable DecisionPanelView of(Viewer viewer, Submission submission) {
    SeatAccess seatAccess = new SeatAccess(submission, viewer.engineContext());
    List<SeatEntitlement> entitlements = seatAccess.entitlementsOf(viewer.person());
    if (entitlements.isEmpty() || submission.origin().altered()) {
      return null;
    }
    Localizer localizer = viewer.localizer();
    Stage stage = submission.stage();
    Router router = new Router(submission, viewer.engineContext());
    String target = router.pushbackTarget().orElse(Route.SUBMITTER);
    String submitter = viewer.directory().nameOf(submission.submitter());
    List<SelectOption> choices =
        target.equals(Route.CHOOSE) ? pushbackChoices(viewer, submission) : List.of();
    Stage back = router.pushbackTo(target);
    List<String> escalations =
        entitlements.stream()
            .flatMap(entitlement -> seatAccess.escalationOf(entitlement.seat()).stream())
            .distinct()
            .map(holder -> HolderNames.name(viewer, holder))
            .toList();
    return new DecisionPanelView(
        entitlements.stream()
            .map(entitlement -> choice(viewer, entitlement, seatAccess))
            .distinct()
            .toList(),
        entitlements.stream()
            .anyMatch(
                entitlement ->
                    !entitlement.isOwn() || !entitlement.seat().track().equals(Track.MAIN)),
        stage.action(),
        localizer.say(stage.review().duties().statement()),
        commentHint(stage, localizer) + guestHint(viewer, submission),
        back.status() == Status.RETURNED ? submitter : localizer.say(back.label()),
        choices,
        String.join(" / ", escalations),
        !viewer.rights(submission).reviewerFields().isEmpty(),
        stage.review().duties().reauthenticate() == ReviewPolicy.Reauthentication.PASSWORD,
        stage.review().duties().reauthenticate() == ReviewPolicy.Reauthentication.PASSKEY,
        stage.review().duties().reauthenticate() == ReviewPolicy.Reauthentication.PASSKEY
            && viewer
                .references()
                .repositories()
                .passkeys()
                .of(viewer.person().username())
                .isEmpty());
  }

  public static List<SelectOption> pushbackChoices(Viewer viewer, Submission submission) {
    return Stream.concat(
            Stream.of(
                new SelectOption(
                    Route.SUBMITTER, viewer.directory().nameOf(submission.submitter()))),
            new Router(submission, viewer.engineContext())
                .passedStages().stream()
                    .map(
                        name ->
                            new SelectOption(
                                name, viewer.localizer().say(submission.labelOf(name)))))
        .toList();
  }

  public boolean isSigning() {
    return action == StageAction.SIGN;
  }

  public boolean needsCheckIn() {
    return action == StageAction.CHECK_IN_VERIFY;
  }

  public static String key(Track track, String holder) {
    return track.name() + "/" + holder;
  }

  public static String inTrack(Localizer localizer, Track track, String text) {
    return track.label().isBlank() ? text : localizer.say("common.about", track.label(), text);
  }

  private static String commentHint(Stage stage, Localizer localizer) {
    List<Message> needing =
        Arrays.stream(Decision.values())
            .filter(
                decision ->
                    stage.route(decision).isPresent()
                        && stage.review().duties().commentsRequired().contains(decision))
            .map(decision -> Message.of("decide.verb." + decision.key()))
            .toList();
    return needing.isEmpty()
        ? localizer.say("decide.commentOptional")
        : localizer.say("decide.commentNeeded", localizer.alternatives(needing));
  }

  private static SelectOption choice(
      Viewer viewer, SeatEntitlement entitlement, SeatAccess seatAccess) {
    Track track = seatAccess.trackOf(entitlement.seat());
    Localizer localizer = viewer.localizer();
    String own =
        track.label().isBlank() ? localizer.say("decide.asMyself") : localizer.say(track.label());
    return new SelectOption(
        key(track, entitlement.seat().holder().name()),
        entitlement.isOwn()
            ? own
            : inTrack(
                localizer,
                track,
                localizer.say(
                    "decide.for", HolderNames.name(viewer, entitlement.seat().holder()))));
  }

  private static String guestHint(Viewer viewer, Submission submission) {
    boolean isStaff = !viewer.person().isGuest();
    return Stream.of(
            Guests.isGuest(submission.submitter())
                ? (isStaff ? "guest.readsReason" : "guest.submitterReadsReason")
                : "",
            isStaff
                    && submission.workflowState().asked().stream()
                        .anyMatch(
                            holder ->
                                Guests.isGuest(holder.name())
                                    && !holder.name().equals(submission.submitter()))
                ? "guest.signersReadNothing"
                : "")
        .filter(key -> !key.isEmpty())
        .map(key -> " " + viewer.localizer().say(key))
        .collect(joining());
  }
}
