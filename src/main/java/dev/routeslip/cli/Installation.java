package dev.routeslip.cli;

import dev.routeslip.delivery.BackgroundScheduler;
import dev.routeslip.journal.InstallationKey;
import dev.routeslip.pdf.PdfSettings;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.SiteConfigProvider;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.attachment.VirusScanner;
import dev.routeslip.service.audit.AuditService;
import dev.routeslip.service.auth.ApiTokenService;
import dev.routeslip.service.auth.PasskeyService;
import dev.routeslip.service.auth.SessionIssuer;
import dev.routeslip.service.auth.SessionService;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.auth.SignInThrottle;
import dev.routeslip.service.auth.SingleSignOnService;
import dev.routeslip.service.auth.SsoAdminService;
import dev.routeslip.service.auth.TotpSecrets;
import dev.routeslip.service.auth.TwoFactorService;
import dev.routeslip.service.automation.FormActionListener;
import dev.routeslip.service.automation.FormActionRunner;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.builder.BuilderService;
import dev.routeslip.service.builder.BuilderViewService;
import dev.routeslip.service.campaign.CampaignJob;
import dev.routeslip.service.campaign.CampaignService;
import dev.routeslip.service.design.DryRunService;
import dev.routeslip.service.design.FormDraftService;
import dev.routeslip.service.design.FormEditorService;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.design.ImpactPreviewService;
import dev.routeslip.service.design.SavedScenarioService;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.service.directory.ImportMappingService;
import dev.routeslip.service.directory.PeopleImportService;
import dev.routeslip.service.directory.PersonSaver;
import dev.routeslip.service.evidence.EvidenceService;
import dev.routeslip.service.filling.FormFillingService;
import dev.routeslip.service.guest.GuestCodeSender;
import dev.routeslip.service.guest.GuestPageService;
import dev.routeslip.service.guest.GuestSignInService;
import dev.routeslip.service.libreforms.DocumentListService;
import dev.routeslip.service.libreforms.DocumentService;
import dev.routeslip.service.libreforms.GuestKeyService;
import dev.routeslip.service.libreforms.InstanceImportService;
import dev.routeslip.service.list.CalendarService;
import dev.routeslip.service.list.ListIndexJob;
import dev.routeslip.service.list.ListService;
import dev.routeslip.service.list.SavedViewService;
import dev.routeslip.service.list.SuggestionService;
import dev.routeslip.service.list.TotalsService;
import dev.routeslip.service.mail.AccountMailService;
import dev.routeslip.service.mail.MailSender;
import dev.routeslip.service.mail.MailTemplateService;
import dev.routeslip.service.mail.NotificationListener;
import dev.routeslip.service.mail.ReminderService;
import dev.routeslip.service.maintenance.CleanupJob;
import dev.routeslip.service.maintenance.HealthService;
import dev.routeslip.service.maintenance.SearchBacklogJob;
import dev.routeslip.service.maintenance.UpkeepService;
import dev.routeslip.service.outbox.OutboxAdminService;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.pdf.PdfFolderWriter;
import dev.routeslip.service.pdf.PdfService;
import dev.routeslip.service.pdfimport.PdfTemplateService;
import dev.routeslip.service.records.ErasureService;
import dev.routeslip.service.records.PersonRecordsService;
import dev.routeslip.service.records.RetentionJob;
import dev.routeslip.service.records.WipeJob;
import dev.routeslip.service.report.ExportService;
import dev.routeslip.service.report.InsightsService;
import dev.routeslip.service.report.OverdueCountJob;
import dev.routeslip.service.scim.ScimGroupService;
import dev.routeslip.service.scim.ScimUserService;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.service.submission.BulkActionService;
import dev.routeslip.service.submission.BulkButtonService;
import dev.routeslip.service.submission.DeadlineJob;
import dev.routeslip.service.submission.EventLogger;
import dev.routeslip.service.submission.SubmissionDetailService;
import dev.routeslip.service.submission.SubmissionService;
import dev.routeslip.service.submission.VersionUpgradeService;
import dev.routeslip.service.table.LookupTableService;
import dev.routeslip.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * An open database with all the services that use it. The constructor is the only place where
 * services are built and wired together.
 */
public final class Installation implements AutoCloseable {
  private final Transactions transactions;
  private final PluginRunner plugins;
  private final SubmissionSaver saver;
  private final SubmissionService submissionService;
  private final BulkActionService bulkActionService;
  private final VersionUpgradeService versionUpgradeService;
  private final SubmissionDetailService submissionDetailService;
  private final DeadlineJob deadlineJob;
  private final FormFillingService formFillingService;
  private final ListService listService;
  private final SuggestionService suggestionService;
  private final AttachmentService attachmentService;
  private final EvidenceService evidenceService;
  private final DirectoryService directoryService;
  private final PeopleImportService peopleImportService;
  private final ImportMappingService importMappingService;
  private final SignInService signInService;
  private final SessionService sessionService;
  private final PasskeyService passkeyService;
  private final ApiTokenService apiTokenService;
  private final TwoFactorService twoFactorService;
  private final SingleSignOnService singleSignOnService;
  private final SsoAdminService ssoAdminService;
  private final ScimUserService scimUserService;
  private final ScimGroupService scimGroupService;
  private final FormService formService;
  private final FormEditorService formEditorService;
  private final DryRunService dryRunService;
  private final BulkButtonService bulkButtonService;
  private final CampaignJob campaignJob;
  private final CampaignService campaignService;
  private final ListIndexJob listIndexJob;
  private final SavedViewService savedViewService;
  private final CalendarService calendarService;
  private final TotalsService totalsService;
  private final BuilderViewService builderViewService;
  private final BuilderService builderService;
  private final SavedScenarioService savedScenarioService;
  private final FormDraftService formDraftService;
  private final ImpactPreviewService impactPreviewService;
  private final OutboxAdminService outboxAdminService;
  private final AccountMailService accountMailService;
  private final MailTemplateService mailTemplateService;
  private final ReminderService reminderService;
  private final InsightsService insightsService;
  private final ExportService exportService;
  private final OverdueCountJob overdueCountJob;
  private final SettingsService settingsService;
  private final AuditService auditService;
  private final IdempotencyService idempotencyService;
  private final HealthService healthService;
  private final CleanupJob cleanupJob;
  private final PdfSettings pdfSettings;
  private final PdfService pdfService;
  private final PdfTemplateService pdfTemplateService;
  private final GuestSignInService guestSignInService;
  private final GuestPageService guestPageService;
  private final SearchBacklogJob searchBacklogJob;
  private final LookupTableService lookupTableService;
  private final InstanceImportService instanceImportService;
  private final DocumentService documentService;
  private final DocumentListService documentListService;
  private final GuestKeyService guestKeyService;

  private final ErasureService erasureService;
  private final RetentionJob retentionJob;
  private final WipeJob wipeJob;
  private final PersonRecordsService personRecordsService;
  private final UpkeepService upkeepService;

  Installation(
      Transactions transactions,
      Consumer<String> eventLog,
      PluginRunner plugins,
      PdfSettings pdfSettings,
      VirusScanner scanner) {
    this.transactions = transactions;
    this.pdfSettings = pdfSettings;
    this.plugins = plugins;
    if (!plugins.all().isEmpty()) {
      // Plug-ins may rely on no other write running beside their calls.
      transactions.database().keepWritesInTurn();
    }
    reminderService = new ReminderService(transactions);
    // The outbox delivers in the order in which these listeners queue their items.
    saver =
        new SubmissionSaver(
            List.of(
                new EventLogger(eventLog),
                plugins,
                new FormActionListener(),
                reminderService,
                new NotificationListener()));
    PersonSaver personSaver = new PersonSaver(saver);
    SignInThrottle throttle = new SignInThrottle(transactions);
    TotpSecrets totpSecrets = new TotpSecrets(transactions);
    SessionIssuer sessions = new SessionIssuer(totpSecrets);
    sessionService = new SessionService(transactions);
    passkeyService = new PasskeyService(transactions, sessions);

    submissionService = new SubmissionService(transactions, saver);
    bulkActionService = new BulkActionService(transactions, saver);
    versionUpgradeService = new VersionUpgradeService(transactions, bulkActionService);
    submissionDetailService = new SubmissionDetailService(transactions, submissionService);
    deadlineJob = new DeadlineJob(transactions, saver);
    formFillingService = new FormFillingService(transactions, submissionService, saver);
    listService = new ListService(transactions);
    suggestionService = new SuggestionService(transactions);
    attachmentService = new AttachmentService(transactions, scanner);
    evidenceService = new EvidenceService(transactions);
    pdfService = new PdfService(transactions, evidenceService, pdfSettings);
    pdfTemplateService = new PdfTemplateService(transactions, scanner);
    directoryService = new DirectoryService(transactions, personSaver, saver);
    peopleImportService = new PeopleImportService(transactions, personSaver);
    importMappingService = new ImportMappingService(transactions);
    signInService =
        new SignInService(transactions, throttle, sessions, sessionService, personSaver);
    apiTokenService = new ApiTokenService(transactions);
    twoFactorService = new TwoFactorService(transactions, throttle, sessions, totpSecrets);
    singleSignOnService = new SingleSignOnService(transactions, sessions, personSaver);
    ssoAdminService = new SsoAdminService(transactions);
    scimUserService = new ScimUserService(transactions, personSaver);
    scimGroupService = new ScimGroupService(transactions, personSaver);
    formService = new FormService(transactions, plugins, pdfSettings);
    formEditorService = new FormEditorService(transactions, formService);
    dryRunService = new DryRunService(transactions);
    bulkButtonService = new BulkButtonService(transactions, bulkActionService);
    campaignJob = new CampaignJob(transactions);
    campaignService = new CampaignService(transactions);
    listIndexJob = new ListIndexJob(transactions);
    savedViewService = new SavedViewService(transactions);
    calendarService = new CalendarService(transactions);
    totalsService = new TotalsService(transactions);
    builderViewService = new BuilderViewService(transactions, formService);
    builderService = new BuilderService(transactions);
    savedScenarioService = new SavedScenarioService(transactions);
    formDraftService = new FormDraftService(transactions);
    impactPreviewService = new ImpactPreviewService(transactions);
    outboxAdminService = new OutboxAdminService(transactions);
    accountMailService = new AccountMailService(transactions);
    mailTemplateService = new MailTemplateService(transactions);
    insightsService = new InsightsService(transactions);
    exportService = new ExportService(transactions);
    overdueCountJob = new OverdueCountJob(transactions);
    settingsService = new SettingsService(transactions, saver);
    auditService = new AuditService(transactions);
    idempotencyService = new IdempotencyService(transactions);
    healthService = new HealthService(transactions);
    cleanupJob = new CleanupJob(transactions);
    guestSignInService = new GuestSignInService(transactions);
    guestPageService = new GuestPageService(transactions);
    searchBacklogJob = new SearchBacklogJob(transactions);
    lookupTableService = new LookupTableService(transactions);
    instanceImportService =
        new InstanceImportService(transactions, personSaver, formService, reminderService);
    documentService = new DocumentService(transactions, submissionService);
    documentListService = new DocumentListService(transactions);
    guestKeyService = new GuestKeyService(transactions, documentService);

    erasureService = new ErasureService(transactions);
    retentionJob = new RetentionJob(transactions);
    wipeJob = new WipeJob(transactions);
    personRecordsService = new PersonRecordsService(transactions, attachmentService);
    upkeepService = new UpkeepService(transactions);
  }

  /** {@code eventLog} receives one line for each workflow event, after the event is committed. */
  public static Installation open(
      DataFolder folder,
      SiteConfig site,
      InstantSource clock,
      Consumer<String> eventLog,
      PluginRunner plugins) {
    return open(folder, site, clock, eventLog, plugins, PdfSettings.USUAL, VirusScanner.NONE);
  }

  public static Installation open(
      DataFolder folder,
      SiteConfig site,
      InstantSource clock,
      Consumer<String> eventLog,
      PluginRunner plugins,
      PdfSettings pdfSettings,
      VirusScanner scanner) {
    Database database = folder.open();
    SiteConfigProvider siteConfig = new SiteConfigProvider(site, database);
    siteConfig.refresh();
    if (database.read(repositories -> repositories.auditLog().awaitsSealing())) {
      database.update(
          repositories ->
              repositories
                  .auditLog()
                  .sealEarlierEntries(clock.instant().truncatedTo(ChronoUnit.MILLIS)));
    }
    return new Installation(
        new Transactions(database, clock, siteConfig), eventLog, plugins, pdfSettings, scanner);
  }

  public OutboxDispatcher dispatcher(Transport transport) {
    return new OutboxDispatcher(
        transactions,
        transport,
        List.of(
            new MailSender(transactions, signInService, pdfService, transport),
            new PdfFolderWriter(transactions, pdfService, pdfSettings.folder()),
            new GuestCodeSender(transactions, transport),
            new FormActionRunner(transactions, saver, plugins, transport)));
  }

  public BackgroundScheduler startBackgroundJobs(
      Transport transport, BackgroundScheduler.Job... more) {
    return new BackgroundScheduler(
        dispatcher(transport),
        Stream.concat(
                Stream.of(more),
                Stream.of(
                    new BackgroundScheduler.Job(Duration.ofMillis(250), deadlineJob::fireDeadlines),
                    new BackgroundScheduler.Job(Duration.ofSeconds(1), siteConfig()::refresh),
                    new BackgroundScheduler.Job(Duration.ofMillis(500), reminderService::sendDue),
                    new BackgroundScheduler.Job(
                        Duration.ofSeconds(1), searchBacklogJob::reindexSome),
                    new BackgroundScheduler.Job(Duration.ofSeconds(1), listIndexJob::run),
                    new BackgroundScheduler.Job(Duration.ofMillis(500), campaignJob::run),
                    new BackgroundScheduler.Job(Duration.ofSeconds(5), sessionService::storeUses),
                    new BackgroundScheduler.Job(
                        Duration.ofSeconds(30), overdueCountJob::countOverdue),
                    new BackgroundScheduler.Job(Duration.ofHours(1), cleanupJob::removeExpired),
                    new BackgroundScheduler.Job(Duration.ofMinutes(10), retentionJob::run),
                    new BackgroundScheduler.Job(Duration.ofMillis(500), wipeJob::run)))
            .toList());
  }

  public Transactions transactions() {
    return transactions;
  }

  public SiteConfigProvider siteConfig() {
    return transactions.siteConfig();
  }

  public InstantSource clock() {
    return transactions::now;
  }

  public InstallationKey installationKey() {
    return transactions.secret();
  }

  public SubmissionSaver submissionSaver() {
    return saver;
  }

  public PluginRunner plugins() {
    return plugins;
  }

  public SubmissionService submissionService() {
    return submissionService;
  }

  public BulkActionService bulkActionService() {
    return bulkActionService;
  }

  public VersionUpgradeService versionUpgradeService() {
    return versionUpgradeService;
  }

  public SubmissionDetailService submissionDetailService() {
    return submissionDetailService;
  }

  public DeadlineJob deadlineJob() {
    return deadlineJob;
  }

  public FormFillingService formFillingService() {
    return formFillingService;
  }

  public ListService listService() {
    return listService;
  }

  public SuggestionService suggestionService() {
    return suggestionService;
  }

  public AttachmentService attachmentService() {
    return attachmentService;
  }

  public EvidenceService evidenceService() {
    return evidenceService;
  }

  public DirectoryService directoryService() {
    return directoryService;
  }

  public PeopleImportService peopleImportService() {
    return peopleImportService;
  }

  public ImportMappingService importMappingService() {
    return importMappingService;
  }

  public SignInService signInService() {
    return signInService;
  }

  public SessionService sessionService() {
    return sessionService;
  }

  public PasskeyService passkeyService() {
    return passkeyService;
  }

  public ApiTokenService apiTokenService() {
    return apiTokenService;
  }

  public TwoFactorService twoFactorService() {
    return twoFactorService;
  }

  public SingleSignOnService singleSignOnService() {
    return singleSignOnService;
  }

  public SsoAdminService ssoAdminService() {
    return ssoAdminService;
  }

  public ScimUserService scimUserService() {
    return scimUserService;
  }

  public ScimGroupService scimGroupService() {
    return scimGroupService;
  }

  public LookupTableService lookupTableService() {
    return lookupTableService;
  }

  public SearchBacklogJob searchBacklogJob() {
    return searchBacklogJob;
  }

  public FormService formService() {
    return formService;
  }

  public FormEditorService formEditorService() {
    return formEditorService;
  }

  public FormDraftService formDraftService() {
    return formDraftService;
  }

  public SavedScenarioService savedScenarioService() {
    return savedScenarioService;
  }

  public BuilderService builderService() {
    return builderService;
  }

  public BuilderViewService builderViewService() {
    return builderViewService;
  }

  public TotalsService totalsService() {
    return totalsService;
  }

  public CalendarService calendarService() {
    return calendarService;
  }

  public SavedViewService savedViewService() {
    return savedViewService;
  }

  public ListIndexJob listIndexJob() {
    return listIndexJob;
  }

  public CampaignService campaignService() {
    return campaignService;
  }

  public CampaignJob campaignJob() {
    return campaignJob;
  }

  public BulkButtonService bulkButtonService() {
    return bulkButtonService;
  }

  public DryRunService dryRunService() {
    return dryRunService;
  }

  public ImpactPreviewService impactPreviewService() {
    return impactPreviewService;
  }

  public OutboxAdminService outboxAdminService() {
    return outboxAdminService;
  }

  public AccountMailService accountMailService() {
    return accountMailService;
  }

  public MailTemplateService mailTemplateService() {
    return mailTemplateService;
  }

  public ReminderService reminderService() {
    return reminderService;
  }

  public InsightsService insightsService() {
    return insightsService;
  }

  public ExportService exportService() {
    return exportService;
  }

  public OverdueCountJob overdueCountJob() {
    return overdueCountJob;
  }

  public SettingsService settingsService() {
    return settingsService;
  }

  public AuditService auditService() {
    return auditService;
  }

  public IdempotencyService idempotencyService() {
    return idempotencyService;
  }

  public HealthService healthService() {
    return healthService;
  }

  public GuestSignInService guestSignInService() {
    return guestSignInService;
  }

  public GuestPageService guestPageService() {
    return guestPageService;
  }

  public PdfService pdfService() {
    return pdfService;
  }

  public PdfTemplateService pdfTemplateService() {
    return pdfTemplateService;
  }

  public ErasureService erasureService() {
    return erasureService;
  }

  public RetentionJob retentionJob() {
    return retentionJob;
  }

  public WipeJob wipeJob() {
    return wipeJob;
  }

  public PersonRecordsService personRecordsService() {
    return personRecordsService;
  }

  public UpkeepService upkeepService() {
    return upkeepService;
  }

  public InstanceImportService instanceImportService() {
    return instanceImportService;
  }

  public DocumentService documentService() {
    return documentService;
  }

  public DocumentListService documentListService() {
    return documentListService;
  }

  public GuestKeyService guestKeyService() {
    return guestKeyService;
  }

  public CleanupJob cleanupJob() {
    return cleanupJob;
  }

  @Override
  public void close() {
    transactions.database().close();
  }
}
