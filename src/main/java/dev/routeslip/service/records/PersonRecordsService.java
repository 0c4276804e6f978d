package dev.routeslip.service.records;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Exports what is held about one person or guest, and erases their own submissions. */
public record PersonRecordsService(Transactions transactions, AttachmentService attachments) {
  private static final int MOST_LISTED = 50;

  /**
   * {@code username} is {@code guest:} and an address for a guest. {@code held} counts those of
   * their submissions that are on hold.
   */
  public record Summary(
      String username, String name, boolean guest, int submissions, int held, List<Line> listed) {}

  /**
   * One of the newest submissions that would be erased. {@code early} says that it is under way, or
   * within its form's period.
   */
  public record Line(SubmissionSummaryView row, boolean early) {}

  public record Outcome(int erased, List<Long> held) {}

  public Summary summary(Caller caller, String who) {
    return transactions.read(
        caller,
        tx -> {
          String username = resolve(tx, who);
          List<Long> own = tx.repositories().retention().ownedBy(username);
          Set<Long> held = Set.copyOf(tx.repositories().holds().ids());
          return new Summary(
              username,
              tx.directory().nameOf(username),
              Guests.isGuest(username),
              own.size(),
              (int) own.stream().filter(held::contains).count(),
              tx.submissions()
                  .readable(
                      own.stream()
                          .filter(id -> !held.contains(id))
                          .sorted(Comparator.reverseOrder())
                          .limit(MOST_LISTED)
                          .toList(),
                      stored -> line(tx, stored.submission())));
        });
  }

  public PersonExport export(Caller caller, String who) {
    return transactions.write(
        caller,
        tx -> {
          String username = resolve(tx, who);
          tx.audit(
              AuditLogRepository.Action.PERSON_EXPORTED,
              Guests.isGuest(username) ? "a guest" : username,
              "");
          return new PersonExport(transactions, attachments, username, caller.localizer());
        });
  }

  /** Erases in batches. If it is interrupted, asking again erases the rest. */
  public Outcome eraseSubmissions(Caller caller, String who, String comment) {
    String username = transactions.read(caller, tx -> resolve(tx, who));
    String reason = ErasureService.reason(comment);
    List<Long> own =
        transactions.read(caller, tx -> tx.repositories().retention().ownedBy(username));
    int erased = 0;
    for (int first = 0; first < own.size(); first += Erasure.BATCH) {
      List<Long> some = own.subList(first, Math.min(own.size(), first + Erasure.BATCH));
      erased +=
          transactions.write(
              caller,
              tx -> {
                tx.viewer().requireAdministrator();
                return Erasure.onRequest(tx, some, reason).size();
              });
    }
    int count = erased;
    return new Outcome(
        erased,
        transactions.write(
            caller,
            tx -> {
              Repositories repositories = tx.repositories();
              repositories
                  .idempotency()
                  .eraseMentionsOf(
                      List.of(),
                      repositories.files().removeUnusedOf(username),
                      transactions.secret());
              if (Guests.isGuest(username)) {
                repositories.guests().forget(username);
                repositories.outbox().removeCodesFor(username);
              }
              repositories.settings().noteErasure();
              tx.audit(
                  AuditLogRepository.Action.PERSON_ERASED,
                  Guests.isGuest(username) ? "a guest" : username,
                  String.valueOf(count));
              return own.stream().filter(repositories.holds()::isHeld).toList();
            }));
  }

  public List<Long> holds(Caller caller) {
    transactions.requireAdministrator(caller);
    return transactions.database().read(repositories -> repositories.holds().ids());
  }

  private static Line line(Transaction tx, Submission submission) {
    RetentionPeriod keep =
        tx.repositories()
            .forms()
            .latest(submission.form().name())
            .map(newest -> newest.form().keepFor())
            .orElse(null);
    return new Line(
        SubmissionSummaryView.of(tx.viewer(), submission),
        RetentionJob.endOf(submission)
            .filter(end -> keep == null || !keep.after(end).isAfter(tx.now()))
            .isEmpty());
  }

  /** {@code who} is a username or an email. An address that the directory lacks is a guest's. */
  private static String resolve(Transaction tx, String who) {
    tx.viewer().requireAdministrator();
    String address = Guests.isGuest(who) ? Guests.addressOf(who) : who;
    return tx.repositories()
        .directory()
        .find(who)
        .filter(person -> !Guests.isGuest(who))
        .map(Person::username)
        .or(() -> Optional.of(address).filter(TextNormalizer::isEmail).map(Guests::named))
        .orElseThrow(() -> RefusedException.notFound("people.noSuchPerson", who));
  }
}
