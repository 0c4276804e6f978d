package dev.routeslip.store;

import dev.routeslip.form.stage.Status;
import java.util.Set;

/**
 * Which submissions a list is to hold. An empty text or set leaves that filter out.
 *
 * @param group the one whose queue is wanted, with {@link Shelf#QUEUE}
 */
public record SubmissionQuery(
    Shelf shelf,
    String group,
    String form,
    String stage,
    Set<Status> statuses,
    String words,
    String externalRef,
    boolean overdue) {
  public enum Shelf {
    ALL,
    MINE,
    QUEUE,
    DELETED,
    NEEDS_ADMINISTRATOR
  }

  public static SubmissionQuery of(Shelf shelf) {
    return new SubmissionQuery(shelf, "", "", "", Set.of(), "", "", false);
  }

  public SubmissionQuery withStatuses(Set<Status> wanted) {
    return new SubmissionQuery(shelf, group, form, stage, wanted, words, externalRef, overdue);
  }

  public SubmissionQuery onlyOverdue() {
    return new SubmissionQuery(shelf, group, form, stage, statuses, words, externalRef, true);
  }

  public SubmissionQuery ofForm(String name, String holding) {
    return new SubmissionQuery(shelf, group, name, stage, statuses, holding, externalRef, overdue);
  }
}
