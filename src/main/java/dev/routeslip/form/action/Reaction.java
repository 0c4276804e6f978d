package dev.routeslip.form.action;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.text.Keyed;
import dev.routeslip.text.Label;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One item of a form's {@code actions}. */
public sealed interface Reaction {
  /** A value written in the form file, or the name of the field to take it from. */
  record Source(JsonNode value, boolean fromField) {
    public static final String SUBMITTER = "__metadata__created_by";
    public static final String ID = "__metadata__document_id";
    public static final String STAGE = "__metadata__form_stage";
    public static final Set<String> METADATA = Set.of(SUBMITTER, ID, STAGE);
  }

  enum Addressing implements Keyed {
    STATIC,
    GROUP,
    RELATIONSHIP,
    FROM_USER_FIELD
  }

  /** Either {@code template} is given, or {@code subject} and {@code body} are. */
  record SendMail(
      Addressing method,
      List<String> targets,
      boolean reciprocal,
      @Nullable String template,
      Label subject,
      Label body)
      implements Reaction {}

  /** The mail that the event would send if no level listed it. */
  record DefaultMail() implements Reaction {}

  record Webhook(String url) implements Reaction {}

  record Request(
      String method,
      String url,
      Map<String, Source> headers,
      Map<String, Source> params,
      Map<String, Source> data,
      Map<String, Source> json)
      implements Reaction {}

  record SetValue(String form, String field, Source submission, Source value) implements Reaction {}

  record CreateSubmission(String form, Map<String, Source> values) implements Reaction {}

  record Handler(String name, JsonNode parameters) implements Reaction {}
}
