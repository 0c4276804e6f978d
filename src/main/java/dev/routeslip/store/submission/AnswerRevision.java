package dev.routeslip.store.submission;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Facts;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * The stored JSON of one set of answers. It includes a secret salt, so that the answers cannot be
 * guessed from their hash.
 */
public record AnswerRevision(String body) {
  public static final int LARGE = 65_536;

  /** Whether a list page full of revisions of this size would take too much memory. */
  public boolean isLarge() {
    return body.length() > LARGE;
  }

  static AnswerRevision of(Answers answers, String salt, @Nullable JsonNode imported) {
    ObjectNode body = Json.object().put("salt", salt).set("data", answers.toStoredJson());
    if (imported != null) {
      body.set("imported", imported);
    }
    return new AnswerRevision(
        Json.write(
            answers.facts().equals(Facts.NONE)
                ? body
                : body.set("facts", Json.tree(answers.facts()))));
  }

  public String sha256() {
    return Sha256.of(body);
  }

  /** A draft's revision, which also holds the input that could not be parsed as answers yet. */
  static AnswerRevision ofDraft(Answers answers, ObjectNode unread) {
    return new AnswerRevision(
        Json.write(
            Json.object().<ObjectNode>set("data", answers.toStoredJson()).set("unread", unread)));
  }

  public JsonNode data() {
    return part("data");
  }

  /** The answers and their facts, as far as these fields can hold them. */
  public Answers restore(Fields fields) {
    JsonNode whole = whole();
    try {
      return fields.restore(
          whole.path("data"),
          whole.has("facts")
              ? Json.MAPPER.convertValue(whole.get("facts"), Facts.class)
              : Facts.NONE);
    } catch (IllegalArgumentException damaged) {
      return fields.restore(whole.path("data"));
    }
  }

  /**
   * In an imported submission's first revision: its {@code document} as libreForms stored it, and
   * its signers' {@code public_keys}.
   */
  public JsonNode imported() {
    return part("imported");
  }

  public JsonNode unread() {
    return part("unread");
  }

  private JsonNode part(String name) {
    return whole().path(name);
  }

  /** Returns an empty object if the stored JSON is damaged. */
  private JsonNode whole() {
    try {
      return Json.read(body);
    } catch (UncheckedIOException damaged) {
      return Json.object();
    }
  }
}
