package dev.routeslip.engine.state;

import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.kind.PersonKind;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Guests;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.Message;

/**
 * Why a submission cannot go on.
 *
 * @param subject what the cause is about: comma-separated usernames, a group, a relationship, a
 *     field or an expression
 */
public record BlockReason(Cause cause, String subject) {
  public enum Cause implements LowerCaseEnum {
    HOLDER_GONE,
    GROUP_TOO_SMALL,
    NO_RELATION,
    NOBODY,
    SUBMITTER_GONE,
    SKIP_LOOP,
    EXPRESSION,
    DAMAGED,
    NAMED_ABSENT,
    NAMES_SUBMITTER,
    NOBODY_ABOVE,
    FIELD_EMPTY,
    SIGNER_GONE,
    APPROVED_EARLIER,
    NAMES_SUBJECT,
    CELL_EMPTY,
    UNKNOWN_STAGE,
    UNPLACED_ANSWER
  }

  public Message explain(Submission submission, String stage, Directory directory) {
    Object about =
        switch (cause) {
          case HOLDER_GONE,
              SUBMITTER_GONE,
              SIGNER_GONE,
              NAMES_SUBMITTER,
              NOBODY_ABOVE,
              APPROVED_EARLIER,
              NAMES_SUBJECT ->
              directory.nameOf(subject);
          case NAMED_ABSENT ->
              PersonKind.listedIn(subject).stream().map(directory::nameOf).toList();
          case FIELD_EMPTY, UNPLACED_ANSWER ->
              submission
                  .form()
                  .fields()
                  .named(subject.replaceFirst("\\..*", ""))
                  .map(Field::label)
                  .orElse(LocalizedText.humanised(subject));
          case GROUP_TOO_SMALL,
              NO_RELATION,
              NOBODY,
              SKIP_LOOP,
              EXPRESSION,
              DAMAGED,
              CELL_EMPTY,
              UNKNOWN_STAGE ->
              subject;
        };
    return Message.of(
        isAboutAbsentGuest() ? "blocked.notPublic" : "blocked." + cause.key(),
        submission.labelOf(stage),
        about);
  }

  /** What an administrator can do to unblock the submission. */
  public Message remedy() {
    return Message.of(
        "remedy."
            + switch (cause) {
              case HOLDER_GONE, NAMED_ABSENT -> "reactivate";
              case GROUP_TOO_SMALL -> "addMember";
              case NO_RELATION, NOBODY_ABOVE -> "addRelation";
              case NOBODY,
                  NAMES_SUBMITTER,
                  FIELD_EMPTY,
                  APPROVED_EARLIER,
                  NAMES_SUBJECT,
                  CELL_EMPTY ->
                  "reassign";
              case SUBMITTER_GONE, SIGNER_GONE ->
                  isAboutAbsentGuest() ? "setStage" : "reactivateSubmitter";
              case SKIP_LOOP, EXPRESSION, UNKNOWN_STAGE, UNPLACED_ANSWER -> "setStage";
              case DAMAGED -> "restore";
            });
  }

  private boolean isAboutAbsentGuest() {
    return (cause == Cause.SUBMITTER_GONE || cause == Cause.SIGNER_GONE) && Guests.isGuest(subject);
  }
}
