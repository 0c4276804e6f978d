package dev.routeslip.service.view;

import dev.routeslip.text.Keyed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A form on a page, with what has been typed into it.
 *
 * @param id 0 until it has been saved
 * @param leftovers a draft's answers to questions that the form no longer asks
 */
public record Sheet(
    FormCard form,
    long id,
    String seen,
    Purpose purpose,
    boolean keepsDrafts,
    List<Input> inputs,
    List<Choice> leftovers,
    @Nullable HistoryItem returnNote) {
  public enum Purpose implements Keyed {
    NEW,
    DRAFT,
    RESUBMIT,
    EDIT,
    REVIEW
  }

  public boolean hasFiles() {
    return inputs.stream().anyMatch(Input::takesFiles);
  }

  /** Whether the server has anything to say as the person types. */
  public boolean isLive() {
    return inputs.stream().anyMatch(Input::reactsToOthers);
  }
}
