package dev.routeslip.web.filling;

import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.Json;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.page.FormParams;
import io.javalin.http.Context;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * An idempotency token for filling in a form once, from the first page to signing. If someone goes
 * back and posts the pages again, the token leads to the submission that they already made.
 */
record ResubmitGuard(Context ctx, IdempotencyService idempotencyService) {
  /** {@code answers} is a hash of what was posted. */
  record Outcome(long id, String answers) {}

  /** The posted token, or a new token, for the next page's hidden input. */
  String value() {
    return FormParams.optionalText(ctx, "_once").orElseGet(RandomTokens::token);
  }

  /**
   * The id of the submission already created or changed with this token. Refuses if the posted
   * answers differ from the answers sent then.
   */
  Optional<Long> alreadySent(PostedInputs posted) {
    return key()
        .flatMap(key -> idempotencyService.storedResponse(RequestContext.caller(ctx), key))
        .map(outcome -> idFor(outcome, posted));
  }

  /**
   * Runs {@code sending}, unless another request with this token already has. Returns the
   * submission's id.
   */
  long sendOnce(WriteScope scope, PostedInputs posted, LongSupplier sending) {
    Supplier<String> work = () -> Json.write(new Outcome(sending.getAsLong(), hashOf(posted)));
    return idFor(
        key()
            .map(
                key -> idempotencyService.runOnce(RequestContext.caller(ctx), key, "", scope, work))
            .orElseGet(work),
        posted);
  }

  private Optional<String> key() {
    return FormParams.optionalText(ctx, "_once").map(token -> "filling " + Sha256.of(token));
  }

  private static long idFor(String stored, PostedInputs posted) {
    Outcome outcome = Json.read(stored, Outcome.class);
    if (!outcome.answers().equals(hashOf(posted))) {
      throw RefusedException.conflict("conflict.sentBefore", "#" + outcome.id());
    }
    return outcome.id();
  }

  private static String hashOf(PostedInputs posted) {
    return Sha256.of(Json.write(new TreeMap<>(posted.inputs())).replace("\\r\\n", "\\n"));
  }
}
