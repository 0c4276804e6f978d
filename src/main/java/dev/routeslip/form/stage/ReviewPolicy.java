package dev.routeslip.form.stage;

import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.LowerCaseEnum;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Who decides a stage, and on what terms.
 *
 * @param required false if the stage is skipped when it has too few reviewers
 */
public record ReviewPolicy(
    List<Track> tracks,
    @Nullable Reviewers fallback,
    boolean required,
    Voting voting,
    Duties duties,
    @Nullable Deadline deadline,
    @Nullable StageDuration remindEvery) {
  public static final ReviewPolicy NONE =
      new ReviewPolicy(List.of(), null, true, Voting.USUAL, Duties.USUAL, null, null);

  public record Voting(
      boolean oneDenialDecides,
      boolean allowsSelfApproval,
      boolean allowsHigherLevel,
      SamePerson ifSamePerson) {
    public static final Voting USUAL = new Voting(true, false, false, SamePerson.ASK);
  }

  /** What happens when a seat falls to someone whose approval at an earlier stage stands. */
  public enum SamePerson implements LowerCaseEnum {
    ASK,
    SKIP,
    EXCLUDE,
    ESCALATE;

    public boolean excludes() {
      return this == EXCLUDE || this == ESCALATE;
    }
  }

  /** What a reviewer must prove themselves with again, before they approve or confirm. */
  public enum Reauthentication {
    NONE,
    PASSWORD,
    PASSKEY
  }

  /**
   * {@code statement} is the text that a reviewer agrees to by signing. {@code editable} is the
   * submitter's fields that the reviewer may change.
   */
  public record Duties(
      StageAction action,
      LocalizedText statement,
      Set<Decision> commentsRequired,
      Set<String> editable,
      Reauthentication reauthenticate) {
    public static final Duties USUAL =
        new Duties(
            StageAction.APPROVE,
            LocalizedText.NONE,
            Set.of(Decision.DENY, Decision.PUSHBACK),
            Set.of(),
            Reauthentication.NONE);

    /** Whether an earlier approval cannot stand in for the reviewer here. */
    public boolean needsThePerson() {
      return reauthenticate != Reauthentication.NONE
          || !statement.isBlank()
          || action == StageAction.SUBMIT
          || action == StageAction.CHECK_IN_VERIFY;
    }
  }

  public Track track(String name) {
    return tracks.stream().filter(track -> track.name().equals(name)).findFirst().orElseThrow();
  }

  /**
   * Whether the submitter may hold a seat in the track. Without self-approval, only a seat that is
   * opened for the submitter is allowed.
   */
  public boolean admitsSubmitter(Track track) {
    return voting.allowsSelfApproval() || track.asksSubmitter();
  }

  /**
   * Some of the tracks. If none of those is required, they all are, since a stage never closes
   * without a decision.
   */
  public List<Track> tracksAmong(Predicate<Track> wanted) {
    List<Track> some = tracks.stream().filter(wanted).toList();
    return some.stream().anyMatch(Track::required)
        ? some
        : some.stream().map(Track::asRequired).toList();
  }
}
