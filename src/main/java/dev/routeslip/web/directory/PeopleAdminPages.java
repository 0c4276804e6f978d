package dev.routeslip.web.directory;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toMap;

import dev.routeslip.form.field.kind.PersonKind;
import dev.routeslip.people.Attributes;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.auth.ApiTokenService;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.auth.TwoFactorService;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.service.mail.AccountMailService;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.service.submission.BulkActionService;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.text.TextNormalizer;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import dev.routeslip.web.page.Pagination;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The administrator's pages for people and their relationships.
 *
 * @param siteUrl the base URL for sign-in links
 */
public record PeopleAdminPages(
    DirectoryService directoryService,
    TwoFactorService twoFactorService,
    ApiTokenService apiTokenService,
    AccountMailService accountMailService,
    IdempotencyService idempotencyService,
    SignInService signInService,
    BulkActionService bulkActionService,
    SettingsService settingsService,
    PageRenderer pages,
    Supplier<String> siteUrl) {
  private static final String ATTRIBUTE_INPUT = "attributes.";

  public void register(RoutesConfig routes) {
    routes.get("/admin/people", this::list, RouteAccess.ADMINISTRATOR);
    routes.get("/admin/new-person", this::showNew, RouteAccess.ADMINISTRATOR);
    routes.post("/admin/new-person", this::add, RouteAccess.ADMINISTRATOR);
    routes.get("/admin/people/{username}", ctx -> show(ctx, Map.of()), RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}", ctx -> change(ctx, this::save), RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/link",
        ctx -> change(ctx, this::issueLink),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/tokens",
        ctx -> change(ctx, this::issueToken),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/tokens/{id}/revoke",
        ctx -> change(ctx, this::revokeToken),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/second-factor",
        ctx -> change(ctx, this::removeSecondFactor),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/sessions",
        ctx -> change(ctx, this::signOut),
        RouteAccess.ADMINISTRATOR);
    routes.post(
        "/admin/people/{username}/reassign",
        ctx -> change(ctx, this::reassign),
        RouteAccess.ADMINISTRATOR);
  }

  private void list(Context ctx) {
    Caller caller = RequestContext.caller(ctx);
    PageRequest paging = Pagination.paging(ctx, "name");
    ResultPage<Person> people =
        directoryService.people(
            caller, RequestContext.query(ctx, "q"), RequestContext.query(ctx, "group"), paging);
    Map<String, String> names =
        directoryService.names(
            caller, people.items().stream().flatMap(person -> managers(person).stream()).toList());
    Map<String, String> managers =
        people.items().stream()
            .collect(
                toMap(
                    Person::username,
                    person -> managers(person).stream().map(names::get).collect(joining(", "))));
    pages.render(
        ctx,
        "directory/people",
        Map.of(
            "people",
            people.items(),
            "page",
            new Pagination(paging, people.total()),
            "managers",
            managers,
            "groups",
            groups(caller)));
  }

  private void showNew(Context ctx) {
    render(ctx, Person.named(""), Map.of("isNew", true));
  }

  private void add(Context ctx) {
    pages.runOrShowErrors(
        ctx,
        () ->
            PageRenderer.redirectWithNotice(
                ctx,
                page(
                    directoryService
                        .add(
                            RequestContext.caller(ctx),
                            read(ctx, FormParams.text(ctx, "username")),
                            password(ctx))
                        .username()),
                "personAdded"),
        this::showNew);
  }

  private void show(Context ctx, Map<String, Object> justIssued) {
    Caller caller = RequestContext.caller(ctx);
    DirectoryService.Profile profile = directoryService.profile(caller, ctx.pathParam("username"));
    Map<String, Object> model = new HashMap<>(justIssued);
    model.putAll(
        Map.of(
            "isNew",
            false,
            "profile",
            profile,
            "standing",
            twoFactorService.signInMethods(caller, profile.person().username()),
            "tokens",
            apiTokenService.list(caller, profile.person().username()),
            "reports",
            directoryService.names(caller, profile.reports()).values().stream().sorted().toList()));
    render(ctx, profile.person(), model);
  }

  private void change(Context ctx, BiConsumer<Context, String> change) {
    pages.runOrShowErrors(
        ctx, () -> change.accept(ctx, ctx.pathParam("username")), again -> show(again, Map.of()));
  }

  private void save(Context ctx, String username) {
    Person person = read(ctx, username);
    if (person.attributes().isEmpty()) {
      directoryService.putKeepingAttributes(RequestContext.caller(ctx), person, password(ctx));
    } else {
      directoryService.put(RequestContext.caller(ctx), person, password(ctx));
    }
    PageRenderer.redirectWithNotice(ctx, page(username), "saved");
  }

  private void issueLink(Context ctx, String username) {
    if (FormParams.optionalText(ctx, "invite").isPresent()) {
      accountMailService.invite(RequestContext.caller(ctx), username);
      PageRenderer.redirectWithNotice(ctx, page(username), "invited");
      return;
    }
    show(
        ctx,
        Map.of(
            "newLink",
            siteUrl.get()
                + "/link/"
                + FormParams.runOnce(
                    ctx,
                    idempotencyService,
                    () -> signInService.issueLink(RequestContext.caller(ctx), username))));
  }

  private void removeSecondFactor(Context ctx, String username) {
    twoFactorService.remove(RequestContext.caller(ctx), username);
    PageRenderer.redirectWithNotice(ctx, page(username), "factorRemoved");
  }

  private void signOut(Context ctx, String username) {
    signInService.signOutEverywhere(RequestContext.caller(ctx), username);
    PageRenderer.redirectWithNotice(ctx, page(username), "sessionsEnded");
  }

  private void issueToken(Context ctx, String username) {
    show(
        ctx,
        Map.of(
            "newToken",
            FormParams.runOnce(
                ctx,
                idempotencyService,
                () ->
                    apiTokenService.issue(
                        RequestContext.caller(ctx),
                        username,
                        FormParams.text(ctx, "label"),
                        FormParams.tokenDays(ctx)))));
  }

  private void revokeToken(Context ctx, String username) {
    apiTokenService.revoke(RequestContext.caller(ctx), username, RequestContext.id(ctx));
    PageRenderer.redirectWithNotice(ctx, page(username), "revoked");
  }

  private void reassign(Context ctx, String username) {
    List<BulkActionService.ItemResult> results =
        bulkActionService.reassignAll(
            RequestContext.caller(ctx),
            username,
            FormParams.person(ctx, "to").orElse(""),
            FormParams.multilineText(ctx, "comment"));
    pages.render(
        ctx,
        "submission/bulk-results",
        Map.of("results", results, "kind", "reassigned", "back", page(username)));
  }

  private void render(Context ctx, Person person, Map<String, Object> more) {
    Caller caller = RequestContext.caller(ctx);
    List<SelectOption> relationships = new ArrayList<>();
    if (ctx.method().equals(HandlerType.POST) && FormParams.text(ctx, "_form").equals("person")) {
      relationships.addAll(relationshipRows(ctx));
    } else {
      person
          .relationships()
          .forEach(
              (kind, others) ->
                  others.forEach(
                      other ->
                          relationships.add(
                              new SelectOption(
                                  AwayInputs.picked(directoryService, caller, other), kind))));
    }
    if (relationships.stream().noneMatch(row -> row.label().equals(Person.MANAGER))) {
      relationships.add(0, new SelectOption("", Person.MANAGER));
    }
    relationships.add(new SelectOption("", ""));
    SettingsService.Values settings = settingsService.get(caller);
    Map<String, Object> model = new HashMap<>(more);
    model.putAll(
        Map.of(
            "person",
            person,
            "groups",
            groups(caller),
            "relationships",
            relationships,
            "types",
            settings.relationshipTypes(),
            "attributes",
            Stream.concat(Attributes.BUILT_IN.stream(), settings.attributes().stream())
                .map(name -> new SelectOption(name, caller.localizer().say(Attributes.label(name))))
                .toList(),
            "away",
            AwayInputs.of(directoryService, caller, person)));
    pages.render(ctx, "directory/person", model);
  }

  private List<String> groups(Caller caller) {
    return directoryService.groupNames(caller).stream()
        .filter(group -> !group.equals(Group.EVERYONE))
        .toList();
  }

  private static Person read(Context ctx, String username) {
    Map<String, List<String>> relationships =
        relationshipRows(ctx).stream()
            .collect(
                groupingBy(
                    row -> row.label().toLowerCase(Locale.ROOT),
                    mapping(row -> PersonKind.usernameFrom(row.value()), Collectors.toList())));
    Person.AccountFlags standing =
        new Person.AccountFlags(
            ctx.formParam("active") != null,
            ctx.formParam("admin") != null,
            ctx.formParam("service") != null);
    return new Person(
        username,
        FormParams.text(ctx, "name"),
        FormParams.text(ctx, "email"),
        Set.copyOf(ctx.formParams("groups")),
        relationships,
        standing,
        FormParams.away(ctx),
        ctx.formParamMap().keySet().stream()
            .filter(input -> input.startsWith(ATTRIBUTE_INPUT))
            .collect(
                toMap(
                    input -> input.substring(ATTRIBUTE_INPUT.length()),
                    input -> FormParams.text(ctx, input))));
  }

  /**
   * The posted relationship rows that name a person. Each option's value is the person, and its
   * label is the relationship.
   */
  private static List<SelectOption> relationshipRows(Context ctx) {
    List<String> kinds = ctx.formParams("relationship");
    List<String> others = ctx.formParams("related");
    return IntStream.range(0, Math.min(kinds.size(), others.size()))
        .mapToObj(
            row ->
                new SelectOption(
                    TextNormalizer.trimmedLine(others.get(row)),
                    TextNormalizer.trimmedLine(kinds.get(row))))
        .filter(row -> !row.value().isEmpty())
        .toList();
  }

  private static @Nullable String password(Context ctx) {
    return FormParams.newPassword(ctx).orElse(null);
  }

  private static List<String> managers(Person person) {
    return person.relationships().getOrDefault(Person.MANAGER, List.of());
  }

  private static String page(String username) {
    return "/admin/people/" + Links.encoded(username);
  }
}
