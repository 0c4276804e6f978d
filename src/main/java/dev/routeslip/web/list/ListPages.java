package dev.routeslip.web.list;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.stage.Status;
import dev.routeslip.service.campaign.CampaignService;
import dev.routeslip.service.list.FormListView;
import dev.routeslip.service.list.ListService;
import dev.routeslip.service.list.SavedViewService;
import dev.routeslip.service.list.SuggestionService;
import dev.routeslip.service.list.TotalsService;
import dev.routeslip.service.maintenance.UpkeepService;
import dev.routeslip.service.view.FormCardView;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.list.ListFilters;
import dev.routeslip.store.list.SubmissionFinder;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.ListAddress;
import dev.routeslip.web.page.PageRenderer;
import dev.routeslip.web.page.Pagination;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Serves the home page, the queue, the lists of submissions, and type-ahead suggestions. */
public record ListPages(
    ListService listService,
    SuggestionService suggestionService,
    TotalsService totalsService,
    SavedViewService views,
    CampaignService campaigns,
    UpkeepService upkeep,
    PageRenderer pages) {
  private static final int MOST_BARS = 30;

  public void register(RoutesConfig routes) {
    routes.get("/", this::home, RouteAccess.SIGNED_IN);
    routes.get(
        "/queue",
        ctx -> list(ctx, "queue", SubmissionQuery.ListScope.QUEUE, SubmissionFinder.BY_URGENCY),
        RouteAccess.SIGNED_IN);
    routes.get(
        "/my-submissions",
        ctx -> list(ctx, "submissions", SubmissionQuery.ListScope.MINE, ""),
        RouteAccess.SIGNED_IN);
    routes.get(
        "/submissions",
        ctx -> list(ctx, "submissions", SubmissionQuery.ListScope.ALL, ""),
        RouteAccess.SIGNED_IN);
    routes.get(
        "/admin/blocked",
        ctx -> list(ctx, "blocked", SubmissionQuery.ListScope.NEEDS_ADMINISTRATOR, "submitted"),
        RouteAccess.ADMINISTRATOR);
    routes.get("/suggest/people", this::suggestPeople, RouteAccess.SIGNED_IN);
    routes.get("/suggest/submissions/{form}", this::suggestSubmissions, RouteAccess.SIGNED_IN);
  }

  private void home(Context ctx) {
    ListService.Home home = listService.home(RequestContext.caller(ctx));
    List<String> departments =
        home.forms().stream()
            .map(FormCardView::department)
            .filter(name -> !name.isEmpty())
            .distinct()
            .sorted()
            .toList();
    String department = RequestContext.query(ctx, "department");
    if (home.administrator()) {
      PageRenderer.addVariable(ctx, "upkeep", upkeep.forHome(RequestContext.caller(ctx)));
    }
    pages.render(
        ctx,
        "list/home",
        Map.of(
            "tasks",
            campaigns.tasks(RequestContext.caller(ctx)),
            "views",
            SavedViewPages.pinned(views.list(RequestContext.caller(ctx))),
            "home",
            home,
            "departments",
            departments,
            "department",
            departments.contains(department) ? department : ""));
  }

  private void list(
      Context ctx, String template, SubmissionQuery.ListScope scope, String defaultSort) {
    SubmissionQuery query = RequestContext.submissionQuery(ctx, scope);
    PageRequest paging = Pagination.paging(ctx, defaultSort);
    try {
      render(
          ctx,
          template,
          query,
          paging,
          listService.listing(RequestContext.caller(ctx), query, paging));
    } catch (RefusedException refusal) {
      if (refusal.kind() != RefusedException.Kind.INVALID) {
        throw refusal;
      }
      // Keep the filters on the page, so that the wrong one can be mended.
      ListService.Listing all =
          listService.listing(
              RequestContext.caller(ctx), query.with(ListFilters.NONE), PageRequest.first(1));
      pages.showRefused(
          ctx,
          refusal,
          again ->
              render(
                  again,
                  template,
                  query,
                  paging,
                  new ListService.Listing(
                      new ResultPage<>(List.of(), 0), all.forms(), all.groups(), all.ofForm())));
    }
  }

  private void render(
      Context ctx,
      String template,
      SubmissionQuery query,
      PageRequest paging,
      ListService.Listing listing) {
    Map<String, Object> model =
        new HashMap<>(
            Map.of(
                "listing",
                listing,
                "page",
                new Pagination(paging, listing.rows().total(), listing.rows().more()),
                "filtered",
                !query.equals(SubmissionQuery.of(query.scope())),
                "mine",
                ctx.path().equals("/my-submissions"),
                "statuses",
                LowerCaseEnum.keys(Status.class)));
    if (template.equals("submissions")) {
      List<String> chosen = ListAddress.columnsOf(ctx);
      FormListView ofForm = listing.ofForm();
      model.putAll(
          Map.of(
              "columns",
              ofForm.columns().stream()
                  .filter(column -> chosen.isEmpty() || chosen.contains(column.name()))
                  .toList(),
              "narrowed",
              !query.filters().isEmpty() || !chosen.isEmpty() || !query.stage().isEmpty(),
              "periods",
              ListFilters.PERIODS,
              "address",
              ListAddress.of(ctx).query(),
              "views",
              views.list(RequestContext.caller(ctx))));
      String by = RequestContext.query(ctx, "by");
      // Groups of a table's rows can add up only a column of that table.
      String table =
          ofForm.tables().stream()
              .map(choice -> choice.value() + ".")
              .filter(by::startsWith)
              .findFirst()
              .orElse("");
      String sum =
          Optional.of(RequestContext.query(ctx, "sum"))
              .filter(given -> !given.isEmpty())
              .orElse(
                  ofForm.sums().stream()
                      .map(SelectOption::value)
                      .filter(name -> name.startsWith(table))
                      .findFirst()
                      .orElse(""));

      model.put("sum", sum);
      // A total reads every match, so a long list gets one only when it is asked for.
      boolean isWanted =
          !(by + RequestContext.query(ctx, "sum")).isEmpty()
              || (!sum.isEmpty()
                  && !listing.rows().more()
                  && listing.rows().total() <= PageRequest.COUNTED_AHEAD);
      if (isWanted && !query.form().isEmpty() && listing.rows().total() > 0) {
        model.put(
            "totals", totalsService.view(RequestContext.caller(ctx), query, sum, by, MOST_BARS));
      }
    }
    pages.render(ctx, "list/" + template, model);
  }

  private void suggestPeople(Context ctx) {
    RequestContext.json(
        ctx,
        suggestionService.suggestPeople(
            RequestContext.caller(ctx), RequestContext.query(ctx, "q")));
  }

  private void suggestSubmissions(Context ctx) {
    RequestContext.json(
        ctx,
        suggestionService.suggestSubmissions(
            RequestContext.caller(ctx),
            ctx.pathParam("form"),
            ctx.queryParams("show"),
            ctx.queryParams("status").stream()
                .flatMap(key -> LowerCaseEnum.find(Status.class, key).stream())
                .filter(status -> status != Status.DRAFT)
                .collect(toSet()),
            RequestContext.query(ctx, "q")));
  }
}
