package dev.routeslip.service.mail;

import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.text.LowerCaseEnum;
import java.util.EnumSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The mails that the product sends by itself. Each has a template of the same name. */
public enum BuiltInMail implements LowerCaseEnum {
  ASKED,
  DELEGATED,
  ESCALATED,
  REMINDER,
  OVERDUE,
  GUEST_ASKED,
  GUEST_REMINDER,
  RETURNED,
  APPROVED,
  DENIED,
  COMPLETED,
  BLOCKED,
  OPINION_REQUESTED,
  OPINION_GIVEN,
  FILING_REQUESTED,
  FILING_REMINDER,
  DIGEST,
  INVITATION,
  PASSWORD_RESET,
  TEST;

  /**
   * Whether the mail asks its reader to act, and so is out of date once the submission no longer
   * waits on them.
   */
  boolean asksToAct() {
    return EnumSet.range(ASKED, RETURNED).contains(this);
  }

  /**
   * {@code about} is the submission that the mail concerns; null for an account mail or a digest.
   */
  public OutboxPayload.Mail to(
      String recipient, OutboxPayload.@Nullable SubmissionSnapshotRef about) {
    return new OutboxPayload.Mail(recipient, key(), Map.of(), Map.of(), about, null, null);
  }

  /** A signer's mail says nothing of the answers, since the address may be mistyped. */
  BuiltInMail forGuest() {
    return this == REMINDER || this == OVERDUE
        ? GUEST_REMINDER
        : asksToAct() && this != RETURNED ? GUEST_ASKED : this;
  }

  boolean carriesSignInLink() {
    return this == INVITATION || this == PASSWORD_RESET;
  }
}
