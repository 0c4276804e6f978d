package dev.routeslip.store;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.VerificationKey;
import dev.routeslip.people.Person;
import dev.routeslip.store.attachment.AttachmentRepository;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.auth.CredentialRepository;
import dev.routeslip.store.auth.PasskeyRepository;
import dev.routeslip.store.auth.SignInRepository;
import dev.routeslip.store.campaign.CampaignRepository;
import dev.routeslip.store.design.FormDraftRepository;
import dev.routeslip.store.design.FormVersionRepository;
import dev.routeslip.store.design.PdfTemplateRepository;
import dev.routeslip.store.directory.CachedDirectory;
import dev.routeslip.store.directory.DirectoryRepository;
import dev.routeslip.store.directory.ImportMappingRepository;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.evidence.SigningKeyRepository;
import dev.routeslip.store.guest.GuestRepository;
import dev.routeslip.store.libreforms.ImportedDocumentRepository;
import dev.routeslip.store.list.ListIndex;
import dev.routeslip.store.list.SavedViewRepository;
import dev.routeslip.store.list.SearchBacklog;
import dev.routeslip.store.list.SubmissionFinder;
import dev.routeslip.store.mail.MailTemplateRepository;
import dev.routeslip.store.mail.ReminderRepository;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.store.records.HoldRepository;
import dev.routeslip.store.records.RetentionRepository;
import dev.routeslip.store.records.TombstoneRepository;
import dev.routeslip.store.report.StatisticsRepository;
import dev.routeslip.store.scim.ScimGroupRepository;
import dev.routeslip.store.scim.ScimUserRepository;
import dev.routeslip.store.settings.SettingsRepository;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.store.submission.CounterRepository;
import dev.routeslip.store.submission.LoadBudget;
import dev.routeslip.store.submission.MaintenanceQueries;
import dev.routeslip.store.submission.MatchIndex;
import dev.routeslip.store.submission.ReferenceCounter;
import dev.routeslip.store.submission.SubmissionEraser;
import dev.routeslip.store.submission.SubmissionLoader;
import dev.routeslip.store.submission.SubmissionWriter;
import dev.routeslip.store.table.LookupTableRepository;
import dev.routeslip.store.table.LookupTableWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Gives access to every repository within one transaction. */
public final class Repositories {
  private final SqlTransaction transaction;
  private final GlobalStateRow state;
  private final CachedDirectory directory;
  private final FormVersionRepository forms;
  private final KeyFile keyFile;
  private final LoadBudget budget = new LoadBudget();
  private final List<Runnable> afterCommit = new ArrayList<>();

  Repositories(GlobalStateRow state, KeyFile keyFile) {
    this.transaction = state.transaction();
    this.keyFile = keyFile;
    this.state = state;
    this.directory = new CachedDirectory(transaction, state);
    this.forms = new FormVersionRepository(transaction, state, state.cache().versions());
  }

  /** From now on, loading anything large throws {@link HeapPermits.PermitNeededException}. */
  public Repositories withoutHeapPermit() {
    budget.limit();
    return this;
  }

  /**
   * Throws if this transaction runs without a heap permit. Call it before holding something large
   * in memory.
   */
  public void requireHeapPermit() {
    budget.requirePermit();
  }

  public CachedDirectory directory() {
    return directory;
  }

  public DirectoryRepository directoryRepository() {
    return new DirectoryRepository(transaction.sql(), directory);
  }

  public ImportMappingRepository importMappings() {
    return new ImportMappingRepository(transaction.sql());
  }

  public ScimUserRepository scimUsers() {
    return new ScimUserRepository(transaction.sql());
  }

  public ScimGroupRepository scimGroups() {
    return new ScimGroupRepository(transaction.sql());
  }

  public CredentialRepository credentials() {
    return new CredentialRepository(transaction);
  }

  public FormVersionRepository forms() {
    return forms;
  }

  public FormDraftRepository formDrafts() {
    return new FormDraftRepository(transaction.sql());
  }

  public SubmissionLoader submissions() {
    return new SubmissionLoader(transaction, state, forms, keys().secret(), budget);
  }

  public SubmissionWriter submissionWriter() {
    return new SubmissionWriter(this, transaction, state);
  }

  public SubmissionFinder finder(Person viewer, EngineContext engineContext) {
    return new SubmissionFinder(this, transaction, viewer, engineContext);
  }

  public LookupTableRepository lookupTables() {
    return new LookupTableRepository(transaction, state);
  }

  public LookupTableWriter lookupTableWriter() {
    return new LookupTableWriter(transaction.sql(), state);
  }

  public MatchIndex matches() {
    return new MatchIndex(transaction, state);
  }

  public ReferenceCounter referenceCounter() {
    return new ReferenceCounter(transaction.sql());
  }

  public ListIndex listIndex() {
    return new ListIndex(transaction);
  }

  public GuestRepository guests() {
    return new GuestRepository(transaction.sql());
  }

  public RateCountRepository rateCounts() {
    return new RateCountRepository(transaction.sql());
  }

  public PdfTemplateRepository pdfTemplates() {
    return new PdfTemplateRepository(transaction.sql(), files());
  }

  public SavedViewRepository savedViews() {
    return new SavedViewRepository(transaction.sql(), transaction);
  }

  public CampaignRepository campaigns() {
    return new CampaignRepository(transaction.sql(), transaction);
  }

  /** An object that is replaced whenever people, groups, forms or settings change. */
  public Object cacheGeneration() {
    return state.cachedGeneration();
  }

  public SearchBacklog searchBacklog() {
    return new SearchBacklog(transaction);
  }

  public MaintenanceQueries maintenance() {
    return new MaintenanceQueries(transaction.sql());
  }

  public AttachmentRepository files() {
    return new AttachmentRepository(transaction.sql());
  }

  public IdempotencyRepository idempotency() {
    return new IdempotencyRepository(transaction.sql());
  }

  public SigningKeyRepository signingKeys() {
    return new SigningKeyRepository(transaction.sql(), state);
  }

  public SettingsRepository settings() {
    return new SettingsRepository(transaction.sql(), state);
  }

  public SignInRepository signIns() {
    return new SignInRepository(transaction.sql());
  }

  public StatisticsRepository statistics() {
    return new StatisticsRepository(transaction, counters());
  }

  public CounterRepository counters() {
    return new CounterRepository(transaction, state);
  }

  public OutboxRepository outbox() {
    return new OutboxRepository(transaction, keys().secret());
  }

  public ReminderRepository reminders() {
    return new ReminderRepository(transaction);
  }

  public MailTemplateRepository mailTemplates() {
    return new MailTemplateRepository(transaction);
  }

  public SubmissionEraser submissionEraser() {
    return new SubmissionEraser(this, transaction.sql(), state);
  }

  public ImportedDocumentRepository importedDocuments() {
    return new ImportedDocumentRepository(transaction.sql());
  }

  public TombstoneRepository tombstones() {
    return new TombstoneRepository(transaction.sql(), keys());
  }

  public HoldRepository holds() {
    return new HoldRepository(transaction.sql(), keys(), auditLog());
  }

  public RetentionRepository retention() {
    return new RetentionRepository(transaction.sql());
  }

  public PasskeyRepository passkeys() {
    return new PasskeyRepository(transaction.sql(), keys());
  }

  public AuditLogRepository auditLog() {
    return new AuditLogRepository(transaction, keys());
  }

  public Keyring keys() {
    return state.cachedGeneration().keys.get("", () -> keyFile.keysWith(signingKeys().kids()));
  }

  public VerificationKey rotateKey() {
    return keyFile.rotate(signingKeys());
  }

  /** Runs the task after this transaction commits, and never if it rolls back. */
  public void afterCommit(Runnable task) {
    afterCommit.add(task);
  }

  /**
   * Runs work in a savepoint, so that a failure rolls back only that work and its after-commit
   * tasks.
   */
  <T> T withSavepoint(Function<Repositories, T> work) {
    int earlier = afterCommit.size();
    try {
      return transaction.withSavepoint(() -> work.apply(this));
    } catch (RuntimeException undone) {
      state.forget();
      directory.forgetWorkloads();
      afterCommit.subList(earlier, afterCommit.size()).clear();
      throw undone;
    }
  }

  List<Runnable> tasksAfterCommit() {
    return afterCommit;
  }
}
