package dev.routeslip.service;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.journal.AuditEntry;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RefusedException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One open database transaction, and the caller on whose behalf it runs. */
public final class Transaction {
  private static final Person SYSTEM =
      Person.named("").with(new Person.AccountFlags(true, true, true));

  private final Repositories repositories;
  private final Caller caller;
  private final SiteConfig site;
  private final Viewer viewer;
  private final SubmissionReader submissions;

  Transaction(Repositories repositories, Caller caller, SiteConfig site, Instant now) {
    this(
        repositories,
        caller,
        site,
        now,
        caller.isSystem()
            ? SYSTEM
            : repositories
                .directory()
                .principal(caller.username())
                .filter(Person::isActive)
                .orElseThrow(() -> RefusedException.forbidden("account.inactive")));
  }

  private Transaction(
      Repositories repositories, Caller caller, SiteConfig site, Instant now, Person person) {
    EngineContext engineContext =
        new EngineContext(
            new ViewersDirectory(
                repositories.directory(), person, caller.localizer(), site.saved().name()),
            now,
            site.calendar(),
            form -> repositories.forms().latest(form).orElseThrow(),
            new DatabaseData(repositories));
    this.repositories = repositories;
    this.caller = caller;
    this.site = site;
    this.submissions = new SubmissionReader(repositories, person, engineContext);
    this.viewer =
        new Viewer(
            person,
            engineContext,
            new StoredReferenceResolver(
                repositories, submissions, caller.localizer(), StoredReferenceResolver.Mode.PLAIN),
            new RevisionReader(repositories));
  }

  /**
   * The repositories check no permission. Read submissions for a caller through {@link
   * #submissions}.
   */
  public Repositories repositories() {
    return repositories;
  }

  public Caller caller() {
    return caller;
  }

  public Viewer viewer() {
    return viewer;
  }

  public SubmissionReader submissions() {
    return submissions;
  }

  public Directory directory() {
    return viewer.directory();
  }

  public SiteConfig site() {
    return site;
  }

  /** The time at which the transaction began. */
  public Instant now() {
    return viewer.engineContext().now();
  }

  public void audit(AuditLogRepository.Action action, String subject, String detail) {
    repositories.auditLog().addAll(List.of(auditEntry(action, subject, detail)));
  }

  public AuditEntry auditEntry(AuditLogRepository.Action action, String subject, String detail) {
    return new AuditEntry(
        now(),
        caller.username(),
        caller.authentication().issuedBy(),
        caller.client().address(),
        action.key(),
        subject,
        detail,
        null);
  }

  /** Audits an act of someone who is signing in, and so is not the caller yet. */
  public void auditAs(
      String username, Authentication how, AuditLogRepository.Action action, String detail) {
    repositories
        .auditLog()
        .addAll(
            List.of(
                new AuditEntry(
                    now(),
                    username,
                    how.issuedBy(),
                    caller.client().address(),
                    action.key(),
                    username,
                    detail,
                    null)));
  }

  /** The language and formats of a person who is not the caller, such as a mail's recipient. */
  public Localizer localizerOf(String username) {
    return site.localizerFor(
        Guests.isGuest(username)
            ? repositories.guests().preferences(username)
            : repositories.directory().preferences(username),
        List.of());
  }

  /**
   * This transaction as a webhook or an outside mailbox sees it: in no group, and able to open no
   * submission.
   */
  public Transaction asOutsider() {
    return new Transaction(
        repositories,
        new Caller("", Authentication.SYSTEM, localizerOf("")),
        site,
        now(),
        Viewer.OUTSIDER);
  }

  /** This transaction as a mail's recipient sees it. Empty if the recipient is no longer active. */
  public Optional<Transaction> asReader(String recipient) {
    Optional<Person> reader = directory().principal(recipient);
    return reader.isEmpty()
        ? Optional.of(asOutsider())
        : reader
            .filter(Person::isActive)
            .map(
                active ->
                    new Transaction(
                        repositories,
                        new Caller(
                            recipient,
                            new Authentication(Authentication.Method.LINK, null),
                            localizerOf(recipient)),
                        site,
                        now()));
  }
}
