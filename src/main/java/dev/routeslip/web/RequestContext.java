package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.DateParser;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Preferences;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.GuestEntrance;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.store.list.ListFilters;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RefusedException;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the caller, language, request id and common parameters from a request, and writes JSON
 * responses and refusal statuses.
 */
public final class RequestContext {
  public static final int MAX_BODY = 2 << 20;

  private static final Pattern PLAIN_ID = Pattern.compile("[\\w-]{8,64}");
  private static final String REQUEST_ID = "requestId";
  private static final String ENTRANCE = "entrance";
  private static final String CALLER = "caller";
  private static final String ADDRESS = "address";
  private static final String LOCALIZER = "words";

  private RequestContext() {}

  public static Caller caller(Context ctx) {
    return callerIfAny(ctx).orElseThrow();
  }

  public static Optional<Caller> callerIfAny(Context ctx) {
    return Optional.ofNullable(ctx.attribute(CALLER));
  }

  public static Localizer localizer(Context ctx) {
    return Optional.<Localizer>ofNullable(ctx.attribute(LOCALIZER)).orElse(Localizer.ENGLISH);
  }

  /**
   * Reuses the proxy's {@code X-Request-Id} if it is well formed, so that the proxy's log can be
   * matched with ours. Otherwise generates an id.
   */
  public static String requestId(Context ctx) {
    String id = ctx.attribute(REQUEST_ID);
    if (id == null) {
      String given = ctx.header("X-Request-Id");
      id =
          given != null && PLAIN_ID.matcher(given).matches()
              ? given
              : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      ctx.attribute(REQUEST_ID, id);
    }
    return id;
  }

  public static long id(Context ctx) {
    return number(ctx, "id");
  }

  public static long number(Context ctx, String pathParameter) {
    String id = ctx.pathParam(pathParameter);
    if (!id.matches("[1-9]\\d{0,17}")) {
      throw new NotFoundResponse();
    }
    return Long.parseLong(id);
  }

  public static String query(Context ctx, String name) {
    return requireNonNullElse(ctx.queryParam(name), "").strip();
  }

  /** A date in the query; null if there is none. */
  public static @Nullable LocalDate day(Context ctx, String name) {
    try {
      return query(ctx, name).isEmpty() ? null : DateParser.date(query(ctx, name), localizer(ctx));
    } catch (InvalidValueException bad) {
      throw RefusedException.invalid(List.of(new FieldError(name, bad.reason())));
    }
  }

  public static Client client(Context ctx) {
    return new Client(
        requestId(ctx),
        requireNonNullElse(ctx.attribute(ADDRESS), ""),
        BrowserNames.of(requireNonNullElse(ctx.userAgent(), "")));
  }

  static void setClientAddress(Context ctx, String address) {
    ctx.attribute(ADDRESS, address);
  }

  /**
   * Whether the request is for one of libreForms' routes, which have their own key header, query
   * options and errors.
   */
  public static boolean isForLibreForms(Context ctx) {
    return ctx.path().startsWith("/api/form/") || ctx.path().startsWith("/api/validate/");
  }

  public static boolean isForApi(Context ctx) {
    return ctx.path().startsWith("/api/");
  }

  /** Sets the refusal's HTTP status, and {@code Retry-After} if the waiting time is known. */
  public static Context setRefusalStatus(Context ctx, RefusedException refusal) {
    if (refusal instanceof RefusedException.TooSoonException tooSoon) {
      ctx.header("Retry-After", String.valueOf(tooSoon.secondsToWait()));
    }
    return ctx.status(statusOf(refusal));
  }

  public static int statusOf(RefusedException refusal) {
    return switch (refusal.kind()) {
      case FORBIDDEN -> 403;
      case NOT_FOUND -> 404;
      case CONFLICT -> 409;
      case GONE -> 410;
      case TOO_LARGE -> 413;
      case INVALID -> 422;
      case TOO_MANY -> 429;
      case UNAVAILABLE -> 503;
    };
  }

  public static void json(Context ctx, Object body) {
    ctx.contentType("application/json").result(Json.write(body).getBytes(UTF_8));
  }

  /** Parses the list filters that the API and the pages share. */
  public static SubmissionQuery submissionQuery(Context ctx, SubmissionQuery.ListScope scope) {
    String status = query(ctx, "status");
    boolean deleted =
        scope != SubmissionQuery.ListScope.QUEUE
            && (query(ctx, "deleted").equals("true") || status.equals("deleted"));
    Set<Status> statuses =
        status.isEmpty() || status.equals("deleted")
            ? Set.of()
            : Set.of(
                LowerCaseEnum.find(Status.class, status)
                    .orElseThrow(
                        () ->
                            RefusedException.invalid(
                                "status",
                                "api.oneOf",
                                "status",
                                String.join(", ", LowerCaseEnum.keys(Status.class)))));
    return new SubmissionQuery(
        deleted ? SubmissionQuery.ListScope.DELETED : scope,
        scope == SubmissionQuery.ListScope.QUEUE ? query(ctx, "group") : "",
        query(ctx, "form"),
        query(ctx, "stage"),
        statuses,
        query(ctx, "q"),
        query(ctx, "external_ref"),
        query(ctx, "overdue").equals("true"),
        ListFilters.of(
            ctx.queryParamMap().keySet().stream()
                .collect(toMap(name -> name, name -> query(ctx, name))),
            localizer(ctx)));
  }

  /** The entrance that a guest's request came through; empty for any other request. */
  public static Optional<GuestEntrance> entrance(Context ctx) {
    return Optional.ofNullable(ctx.attribute(ENTRANCE));
  }

  public static void setEntrance(Context ctx, GuestEntrance entrance) {
    ctx.attribute(ENTRANCE, entrance);
  }

  public static void setGuest(Context ctx, String guest) {
    ctx.attribute(
        CALLER,
        new Caller(
            guest,
            new Authentication(Authentication.Method.EMAIL_CODE, null),
            localizer(ctx),
            client(ctx),
            false,
            ""));
  }

  static void chooseLocalizer(Context ctx, SiteConfig site, Preferences preferences) {
    ctx.attribute(LOCALIZER, site.localizerFor(preferences, browserLocales(ctx)));
  }

  static void setCaller(Context ctx, SiteConfig site, SignInService.Identity identity) {
    chooseLocalizer(ctx, site, identity.preferences());
    ctx.attribute(
        CALLER,
        new Caller(
            identity.person().username(),
            identity.authentication(),
            localizer(ctx),
            client(ctx),
            identity.signedInLongAgo(),
            ""));
  }

  private static List<Locale> browserLocales(Context ctx) {
    return Arrays.stream(requireNonNullElse(ctx.header("Accept-Language"), "").split(",", -1))
        .map(range -> range.replaceFirst(";.*", "").strip())
        .filter(tag -> tag.matches("[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,4}){0,2}"))
        .limit(10)
        .map(Locale::forLanguageTag)
        .toList();
  }
}
