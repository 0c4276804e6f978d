package dev.routeslip.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.service.IdempotencyService;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.web.RequestContext;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the API's paged lists, and the responses to its idempotent POSTs. */
public record ApiResponses(IdempotencyService idempotencyService) {
  private static final int DEFAULT_LIMIT = 50;
  private static final int MAX_LIMIT = 200;

  /** {@code next} is what to send as {@code after} for the following page; null on the last. */
  record Listed(List<?> items, int total, @Nullable String next) {}

  public static void unpagedList(Context ctx, List<?> items) {
    RequestContext.json(ctx, new Listed(items, items.size(), null));
  }

  /**
   * Writes one page of a list. Fetches one extra item to learn whether there is a next page.
   *
   * @param cursor computes the next page's {@code after} value from this page's items
   */
  public static <T> void page(
      Context ctx, IntFunction<ResultPage<T>> fetch, Function<List<T>, Object> cursor) {
    int limit = (int) Math.min(MAX_LIMIT, number(ctx, "limit", 1).orElse((long) DEFAULT_LIMIT));
    ResultPage<T> found = fetch.apply(limit + 1);
    List<T> items = found.items().stream().limit(limit).toList();
    RequestContext.json(
        ctx,
        new Listed(
            items,
            found.total(),
            found.items().size() > limit ? cursor.apply(items).toString() : null));
  }

  public static Optional<Long> number(Context ctx, String name, long minimum) {
    String text = RequestContext.query(ctx, name);
    if (!text.isEmpty() && (!text.matches("\\d{1,18}") || Long.parseLong(text) < minimum)) {
      throw RefusedException.invalid(name, "api.atLeast", name, minimum);
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(Long.parseLong(text));
  }

  public void post(Context ctx, HttpStatus status, Supplier<Object> work) {
    post(ctx, status, WriteScope.EVERYTHING, work);
  }

  public void post(Context ctx, HttpStatus status, WriteScope scope, Supplier<Object> work) {
    post(ctx, status, Sha256.of(ctx.bodyAsBytes()), scope, work);
  }

  public void post(Context ctx, HttpStatus status, String content, Supplier<Object> work) {
    post(ctx, status, content, WriteScope.EVERYTHING, work);
  }

  /**
   * Runs {@code work}, or replays the stored response if the {@code Idempotency-Key} was used
   * before.
   */
  private void post(
      Context ctx, HttpStatus status, String content, WriteScope scope, Supplier<Object> work) {
    String key = ctx.header("Idempotency-Key");
    Supplier<String> answering = () -> Json.write(work.get());
    String answer =
        key == null
            ? answering.get()
            : idempotencyService.runOnce(
                RequestContext.caller(ctx), key, ctx.path() + " " + content, scope, answering);
    ctx.status(status).contentType("application/json").result(answer.getBytes(UTF_8));
  }
}
