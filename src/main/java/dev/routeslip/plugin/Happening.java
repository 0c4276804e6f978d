package dev.routeslip.plugin;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a plug-in is told. Later releases may add methods, so plug-ins do not implement it. */
public interface Happening {
  /**
   * {@code approve}, {@code deny}, {@code pushback}, {@code delegate}, {@code escalate} or {@code
   * final_approval}; for a handler, the name of the form's event.
   */
  String type();

  long submission();

  /** The journal entry. With the submission and the type, it tells a repeat from a new call. */
  int seq();

  String form();

  /** Where it happened. */
  String stage();

  /** The submission's, afterwards. */
  String status();

  String submitter();

  /** Null for the system. */
  @Nullable String by();

  /** Whom a seat went to. */
  @Nullable String to();

  @Nullable String comment();

  @Nullable String externalRef();

  /** Every answer, hidden ones too, as strings, booleans, big decimals, lists and maps. */
  Map<String, Object> data();
}
