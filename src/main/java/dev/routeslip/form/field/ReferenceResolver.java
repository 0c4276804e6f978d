package dev.routeslip.form.field;

import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Value;
import java.util.List;
import java.util.Optional;

/**
 * Looks up the people, groups, submissions and files that answers refer to, as far as one person
 * may see them.
 */
public interface ReferenceResolver {
  /** The username of a person who can be asked, found by username, email or unique full name. */
  Optional<String> person(String typed);

  String nameOf(String username);

  /** Everyone in the group who can be asked. */
  List<Option> people(String group);

  List<Option> groups();

  /** The newest submissions of a form. */
  List<Option> submissions(String form);

  /** A summary of a submission of that form: its {@code displayFields}, or else its title. */
  Optional<String> submission(String form, long id, List<String> displayFields);

  Optional<Value.Attachment> attachment(String id);

  boolean isOneOf(Value.Attachment file, List<FileType> types);

  /** The status of a submission that the person may read. */
  Optional<Status> statusOf(long id);

  /**
   * Whether the person reads the submission only to give an opinion. A new link to it could change
   * its answers, so they may make none.
   */
  boolean isOnlyConsultedOn(long id);

  /** The id of the form's submission that has this reference. */
  Optional<Long> withReference(String form, String reference);

  /** A detail of a person's profile, such as {@code email}. */
  Optional<String> profile(String username, String detail);

  boolean inGroup(String username, String group);

  /** Whether the answers come from a program: a service account, or a form's action. */
  boolean isServiceAccount();

  /** Whether the submission was erased, and the caller could read it before. */
  default boolean wasErased(long id) {
    return false;
  }
}
