package dev.routeslip.service.list;

import dev.routeslip.engine.Engine;
import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Group;
import dev.routeslip.people.Permissions;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.view.FormCardView;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.service.view.SubmissionJson;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.list.SubmissionFinder;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/**
 * Lists of submissions for the home page, the list pages and the API, and the counts in the
 * navigation.
 */
public record ListService(Transactions transactions) {
  private static final int ON_HOME = 5;
  private static final int MOST_OPINIONS = 25;
  private static final int SCAN = 1_000;
  private static final SubmissionQuery QUEUE = SubmissionQuery.of(SubmissionQuery.ListScope.QUEUE);

  /**
   * The person, counts and permissions that the navigation shows. {@code mailProblem} is empty if
   * there is none.
   */
  public record NavigationView(
      Person person,
      int waiting,
      int needAdministrator,
      int failedDeliveries,
      String mailProblem,
      boolean designs,
      boolean oversees,
      boolean keepsTables) {}

  public record Home(
      ResultPage<SubmissionSummaryView> waiting,
      ResultPage<SubmissionSummaryView> open,
      List<SubmissionSummaryView> opinions,
      List<FormCardView> forms,
      boolean anyForms,
      boolean administrator) {}

  /** {@code groups} are the groups whose queues the person may read. */
  public record Listing(
      ResultPage<SubmissionSummaryView> rows,
      List<SelectOption> forms,
      List<String> groups,
      FormListView ofForm) {}

  public NavigationView navigation(Caller caller) {
    return transactions.read(
        caller,
        tx ->
            new NavigationView(
                tx.viewer().person(),
                tx.submissions().finder().count(QUEUE),
                tx.viewer().person().isAdmin()
                    ? tx.submissions()
                        .finder()
                        .count(SubmissionQuery.of(SubmissionQuery.ListScope.NEEDS_ADMINISTRATOR))
                    : 0,
                tx.viewer().person().isAdmin() ? tx.repositories().outbox().failures() : 0,
                tx.viewer().person().isAdmin() && tx.site().sendsMail()
                    ? tx.repositories().settings().mailProblem().orElse("")
                    : "",
                !tx.viewer().permissions().forms(Permissions.OnForm.DESIGN).isEmpty(),
                !tx.viewer().permissions().forms(Permissions.OnForm.READ_ALL).isEmpty(),
                keepsTables(tx)));
  }

  /** An administrator finds the tables under Forms until there is one. */
  private static boolean keepsTables(Transaction tx) {
    return tx.viewer().person().isAdmin()
        ? !tx.repositories().lookupTables().all().isEmpty()
        : !tx.viewer().permissions().tables().isEmpty();
  }

  public Home home(Caller caller) {
    SubmissionQuery open =
        SubmissionQuery.of(SubmissionQuery.ListScope.MINE)
            .withStatuses(Set.of(Status.DRAFT, Status.IN_REVIEW, Status.RETURNED, Status.BLOCKED));
    return transactions.read(
        caller,
        tx -> {
          List<FormVersion> forms = tx.repositories().forms().latestOfEach();
          return new Home(
              rows(tx, QUEUE, byUrgency(ON_HOME)),
              rows(tx, open, PageRequest.first(ON_HOME)),
              tx.submissions()
                  .readable(
                      tx.submissions().finder().awaitingOpinion(MOST_OPINIONS),
                      stored -> row(tx, stored.submission())),
              forms.stream()
                  .filter(
                      version ->
                          SubmissionRights.mayCreate(
                              version, tx.viewer().person(), tx.viewer().engineContext()))
                  .map(version -> FormCardView.of(tx.viewer(), version))
                  .toList(),
              !forms.isEmpty(),
              tx.viewer().person().isAdmin());
        });
  }

  public Listing listing(Caller caller, SubmissionQuery query, PageRequest paging) {
    return transactions.read(
        caller,
        tx -> {
          AtomicBoolean offersButtons = new AtomicBoolean();
          ResultPage<SubmissionSummaryView> rows =
              authorised(
                  tx,
                  query,
                  paging,
                  stored -> {
                    Submission submission = stored.submission();
                    if (!query.form().isEmpty()
                        && !offersButtons.get()
                        && !submission.form().operations().isEmpty()) {
                      offersButtons.set(
                          Engine.offered(
                                  submission, tx.viewer().person(), tx.viewer().engineContext())
                              .stream()
                              .map(submission.form().operations()::get)
                              .anyMatch(button -> button != null && button.isCustom()));
                    }
                    return row(tx, submission);
                  });
          Permissions permissions = tx.viewer().permissions();
          return new Listing(
              rows,
              tx.repositories().forms().latestOfEach().stream()
                  .map(
                      version ->
                          new SelectOption(
                              version.form().name(),
                              tx.viewer().localizer().say(version.form().label())))
                  .toList(),
              permissions.groups(Permissions.OnGroup.READ_ACTIONS_NEEDED).isEmpty()
                  ? List.of()
                  : tx.repositories().directoryRepository().groups().stream()
                      .map(Group::name)
                      .filter(
                          group ->
                              permissions.allows(Permissions.OnGroup.READ_ACTIONS_NEEDED, group))
                      .toList(),
              Optional.of(query.form())
                  .filter(form -> !form.isEmpty())
                  .flatMap(form -> knownForm(tx, form))
                  .map(newest -> FormListView.of(tx, newest, offersButtons.get()))
                  .orElse(FormListView.NONE));
        });
  }

  /** The form's newest version, if the viewer may read the form or any of its submissions. */
  static Optional<FormVersion> knownForm(Transaction tx, String form) {
    return tx.repositories()
        .forms()
        .latest(form)
        .filter(
            newest ->
                tx.viewer().mayReadForm(newest)
                    || !tx.submissions()
                        .finder()
                        .ids(
                            SubmissionQuery.of(SubmissionQuery.ListScope.ALL).ofForm(form, ""),
                            PageRequest.first(1))
                        .isEmpty());
  }

  /** The most urgent submission in the caller's queue, other than {@code after}. */
  public Optional<SubmissionSummaryView> nextInQueue(Caller caller, long after) {
    return transactions.read(
        caller,
        tx ->
            rows(tx, QUEUE, byUrgency(2)).items().stream()
                .filter(row -> row.id() != after)
                .findFirst());
  }

  private static ResultPage<SubmissionSummaryView> rows(
      Transaction tx, SubmissionQuery query, PageRequest paging) {
    return authorised(tx, query, paging, stored -> row(tx, stored.submission()));
  }

  static SubmissionSummaryView row(Transaction tx, Submission submission) {
    return SubmissionSummaryView.of(
        tx.viewer(),
        submission,
        tx.repositories()
            .forms()
            .latest(submission.form().name())
            .map(newest -> newest.form().listing().listFields())
            .orElse(List.of()));
  }

  private static PageRequest byUrgency(int limit) {
    return new PageRequest(SubmissionFinder.BY_URGENCY, false, 0, limit, null);
  }

  public ResultPage<SubmissionJson> list(Caller caller, SubmissionQuery query, PageRequest paging) {
    return transactions.read(
        caller,
        tx ->
            authorised(
                tx,
                query,
                paging,
                stored ->
                    SubmissionJson.of(
                        tx.viewer(), stored.submission(), !stored.revision().isLarge())));
  }

  private static <T> ResultPage<T> authorised(
      Transaction tx,
      SubmissionQuery query,
      PageRequest paging,
      Function<StoredSubmission, T> viewing) {
    if (query.scope() == SubmissionQuery.ListScope.NEEDS_ADMINISTRATOR) {
      tx.viewer().requireAdministrator();
    } else if (!query.group().isEmpty()
        && !tx.viewer()
            .permissions()
            .allows(Permissions.OnGroup.READ_ACTIONS_NEEDED, query.group())) {
      throw RefusedException.forbidden("queue.mayNotRead", query.group());
    } else if (!query.group().isEmpty() && tx.directory().group(query.group()).isEmpty()) {
      throw RefusedException.notFound("people.noSuchGroup", query.group());
    }
    return query.scope() == SubmissionQuery.ListScope.DELETED
        ? restorable(tx, query, paging, viewing)
        : tx.submissions().list(query, paging, viewing);
  }

  /** A form's rule for restoring can read the answers, so this list is narrowed in memory. */
  private static <T> ResultPage<T> restorable(
      Transaction tx,
      SubmissionQuery query,
      PageRequest paging,
      Function<StoredSubmission, T> viewing) {
    if (tx.viewer().person().isAdmin()
        && tx.repositories().forms().all().stream()
            .allMatch(version -> version.form().ruleFor("restore").isEmpty())) {
      return tx.submissions().list(query, paging, viewing);
    }
    List<Long> page = new ArrayList<>();
    int total = 0;
    int toSkip = paging.offset();
    for (int scanned = 0; ; scanned += SCAN) {
      List<Long> ids =
          tx.submissions()
              .finder()
              .ids(query, new PageRequest(paging.sort(), paging.descending(), scanned, SCAN, null));
      for (long id : tx.submissions().readable(ids, stored -> stored.submission().id())) {
        total++;
        if ((paging.before() == null || id < paging.before())
            && toSkip-- <= 0
            && page.size() < paging.limit()) {
          page.add(id);
        }
      }
      if (ids.size() < SCAN) {
        return new ResultPage<>(tx.submissions().readable(page, viewing), total);
      }
    }
  }
}
