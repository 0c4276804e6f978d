package dev.routeslip.form.action;

import dev.routeslip.text.Keyed;

/** The placeholders that every mail about a submission has, beside the form's fields. */
public enum MailFacts implements Keyed {
  RECIPIENT,
  ACTOR,
  SUBMITTER,
  TITLE,
  FORM,
  ID,
  STAGE,
  COMMENT,
  DUE,
  REASON,
  LINK
}
