package dev.routeslip.cli;

import dev.routeslip.text.TemplateRenderer;
import dev.routeslip.web.AccessFilter;
import dev.routeslip.web.Cookies;
import dev.routeslip.web.ErrorHandlers;
import dev.routeslip.web.RequestAuthenticator;
import dev.routeslip.web.RequestRate;
import dev.routeslip.web.WebServer;
import dev.routeslip.web.api.ApiDocument;
import dev.routeslip.web.api.ApiResponses;
import dev.routeslip.web.api.QueryCheck;
import dev.routeslip.web.attachment.AttachmentsApi;
import dev.routeslip.web.audit.AuditApi;
import dev.routeslip.web.audit.AuditPages;
import dev.routeslip.web.auth.AccountPages;
import dev.routeslip.web.auth.OpenIdClient;
import dev.routeslip.web.auth.PasskeyPages;
import dev.routeslip.web.auth.SessionPages;
import dev.routeslip.web.auth.SignInPages;
import dev.routeslip.web.auth.SsoAdminApi;
import dev.routeslip.web.auth.SsoAdminPages;
import dev.routeslip.web.auth.SsoPages;
import dev.routeslip.web.auth.TwoFactorPages;
import dev.routeslip.web.builder.BuilderPages;
import dev.routeslip.web.builder.BuilderRenderer;
import dev.routeslip.web.builder.QuestionPreviews;
import dev.routeslip.web.campaign.CampaignPages;
import dev.routeslip.web.campaign.CampaignsApi;
import dev.routeslip.web.design.DesignPages;
import dev.routeslip.web.design.DryRunPages;
import dev.routeslip.web.design.EditorPages;
import dev.routeslip.web.design.FormsApi;
import dev.routeslip.web.design.PdfTemplatePages;
import dev.routeslip.web.directory.DirectoryApi;
import dev.routeslip.web.directory.GroupAdminPages;
import dev.routeslip.web.directory.PeopleAdminPages;
import dev.routeslip.web.directory.PeopleImportApi;
import dev.routeslip.web.directory.PeopleImportPages;
import dev.routeslip.web.evidence.EvidenceApi;
import dev.routeslip.web.evidence.EvidencePages;
import dev.routeslip.web.filling.FormFillingPages;
import dev.routeslip.web.guest.GuestGate;
import dev.routeslip.web.guest.GuestPages;
import dev.routeslip.web.libreforms.DocumentApi;
import dev.routeslip.web.libreforms.DocumentListApi;
import dev.routeslip.web.list.CalendarPages;
import dev.routeslip.web.list.ListPages;
import dev.routeslip.web.list.SavedViewPages;
import dev.routeslip.web.mail.MailApi;
import dev.routeslip.web.mail.MailPages;
import dev.routeslip.web.outbox.DeliveriesApi;
import dev.routeslip.web.outbox.DeliveryPages;
import dev.routeslip.web.page.PageRenderer;
import dev.routeslip.web.records.RecordsApi;
import dev.routeslip.web.records.RecordsPages;
import dev.routeslip.web.report.ReportsApi;
import dev.routeslip.web.scim.ScimApi;
import dev.routeslip.web.settings.SettingsApi;
import dev.routeslip.web.settings.SettingsPages;
import dev.routeslip.web.submission.BulkActionPages;
import dev.routeslip.web.submission.BulkButtonPages;
import dev.routeslip.web.submission.SubmissionPages;
import dev.routeslip.web.submission.SubmissionsApi;
import dev.routeslip.web.submission.VersionUpgradePages;
import dev.routeslip.web.table.TableImportPages;
import dev.routeslip.web.table.TablePages;
import dev.routeslip.web.table.TablesApi;
import io.javalin.config.RoutesConfig;
import java.util.function.Supplier;

/** Builds the web server: every page and API class, each with the services that it uses. */
public final class WebWiring {
  private final Installation app;
  private final WebServer.Address address;
  private final Cookies cookies;
  private final RequestAuthenticator authenticator;
  private final TemplateRenderer templates = new TemplateRenderer();
  private final PageRenderer pages;

  private WebWiring(Installation app, WebServer.Address address) {
    this.app = app;
    this.address = address;
    this.cookies = new Cookies(address.isSecure());
    this.authenticator = new RequestAuthenticator(app.signInService(), cookies);
    this.pages =
        new PageRenderer(
            app.listService(),
            app.clock(),
            app.siteConfig(),
            cookies,
            templates,
            address.provider());
  }

  /** Builds the server without starting it. */
  public static WebServer server(Installation app, WebServer.Address address) {
    return new WebServer(
        address, app.siteConfig(), app.healthService(), new WebWiring(app, address)::register);
  }

  private void register(RoutesConfig routes, Supplier<String> siteUrl) {
    SignInPages signIn =
        new SignInPages(
            app.siteConfig(),
            app.directoryService(),
            app.listService(),
            app.signInService(),
            app.twoFactorService(),
            app.passkeyService(),
            app.accountMailService(),
            pages,
            authenticator,
            cookies,
            siteUrl);
    routes.beforeMatched(
        new AccessFilter(
                app.siteConfig()::get,
                authenticator,
                cookies,
                new RequestRate(app.clock(), app.siteConfig()::get),
                signIn::askToSignIn)
            ::checkAccess);
    routes.beforeMatched(QueryCheck::validate);
    new ErrorHandlers(pages).register(routes);
    // Javalin tries the routes in this order, so the pages that are opened most come first.
    registerPages(routes, siteUrl);
    signIn.register(routes);
    registerApi(routes, siteUrl);
  }

  private void registerApi(RoutesConfig routes, Supplier<String> siteUrl) {
    ApiResponses responses = new ApiResponses(app.idempotencyService());
    new FormsApi(app.formService(), app.pdfTemplateService(), responses).register(routes);
    new DirectoryApi(
            app.directoryService(), app.bulkActionService(), app.apiTokenService(), responses)
        .register(routes);
    new SubmissionsApi(
            app.submissionService(),
            app.listService(),
            app.bulkActionService(),
            app.bulkButtonService(),
            app.versionUpgradeService(),
            app.signInService(),
            responses)
        .register(routes);
    new AttachmentsApi(app.attachmentService(), responses).register(routes);
    new DeliveriesApi(app.outboxAdminService(), responses).register(routes);
    new MailApi(app.accountMailService(), app.mailTemplateService(), responses).register(routes);
    new ApiDocument(pages).register(routes);
    evidenceApi().register(routes);
    new SsoAdminApi(app.ssoAdminService()).register(routes);
    new ScimApi(app.scimUserService(), app.scimGroupService(), siteUrl).register(routes);
    new AuditApi(app.auditService()).register(routes);
    new DocumentApi(app.documentService(), app.guestKeyService(), address.proxies(), app.clock())
        .register(routes);
    new DocumentListApi(app.documentListService(), app.clock()).register(routes);
    new RecordsApi(app.erasureService(), app.personRecordsService()).register(routes);
    new ReportsApi(app.insightsService(), app.exportService(), app.totalsService(), pages)
        .register(routes);
    new CampaignsApi(app.campaignService(), responses).register(routes);
    new TablesApi(app.lookupTableService()).register(routes);
    new SettingsApi(app.settingsService()).register(routes);
    new PeopleImportApi(app.peopleImportService(), app.importMappingService(), responses)
        .register(routes);
  }

  private void registerPages(RoutesConfig routes, Supplier<String> siteUrl) {
    OpenIdClient.Provider provider = address.provider();
    if (provider != null) {
      new SsoPages(
              app.clock(),
              app.singleSignOnService(),
              app.signInService(),
              app.installationKey(),
              new OpenIdClient(provider, siteUrl),
              cookies)
          .register(routes);
    }
    new SsoAdminPages(app.ssoAdminService(), app.directoryService(), app.settingsService(), pages)
        .register(routes);
    new TwoFactorPages(app.twoFactorService(), app.signInService(), pages).register(routes);
    new PasskeyPages(app.passkeyService(), pages, siteUrl).register(routes);
    new SessionPages(app.sessionService(), app.signInService(), pages, cookies).register(routes);
    new TablePages(app.lookupTableService(), pages).register(routes);
    new TableImportPages(app.lookupTableService(), app.attachmentService(), pages).register(routes);
    new SettingsPages(app.settingsService(), pages).register(routes);
    new PeopleImportPages(
            app.peopleImportService(), app.importMappingService(), app.attachmentService(), pages)
        .register(routes);
    new ListPages(
            app.listService(),
            app.suggestionService(),
            app.totalsService(),
            app.savedViewService(),
            app.campaignService(),
            app.upkeepService(),
            pages)
        .register(routes);
    new SavedViewPages(app.savedViewService(), pages).register(routes);
    new CalendarPages(app.calendarService(), pages).register(routes);
    new BulkButtonPages(app.bulkButtonService(), pages).register(routes);
    new CampaignPages(app.campaignService(), app.idempotencyService(), pages).register(routes);
    registerSubmissionPages(routes);
    new BulkActionPages(app.bulkActionService(), app.signInService(), pages).register(routes);
    new DeliveryPages(app.outboxAdminService(), app.plugins(), app.accountMailService(), pages)
        .register(routes);
    new MailPages(app.accountMailService(), app.mailTemplateService(), pages).register(routes);
    new EvidencePages(app.evidenceService(), app.idempotencyService(), pages).register(routes);
    new AuditPages(app.auditService(), pages).register(routes);
    new RecordsPages(app.erasureService(), app.personRecordsService(), pages).register(routes);
    new VersionUpgradePages(app.versionUpgradeService(), pages).register(routes);
    new AccountPages(
            app.directoryService(),
            app.apiTokenService(),
            app.twoFactorService(),
            app.signInService(),
            app.idempotencyService(),
            pages,
            cookies)
        .register(routes);
    new DesignPages(
            app.formEditorService(), app.formDraftService(), app.versionUpgradeService(), pages)
        .register(routes);
    DryRunPages dryRunPages = new DryRunPages(app.dryRunService(), pages);
    new EditorPages(
            app.formEditorService(),
            app.formDraftService(),
            app.impactPreviewService(),
            dryRunPages,
            pages)
        .register(routes);
    dryRunPages.register(routes);
    new PdfTemplatePages(
            app.pdfTemplateService(),
            app.formDraftService(),
            app.builderService(),
            app.formEditorService(),
            pages)
        .register(routes);
    new BuilderPages(
            app.builderService(),
            app.formDraftService(),
            app.formEditorService(),
            app.savedScenarioService(),
            dryRunPages,
            new BuilderRenderer(
                app.builderViewService(),
                app.dryRunService(),
                app.impactPreviewService(),
                new QuestionPreviews(templates),
                pages),
            pages)
        .register(routes);
    new PeopleAdminPages(
            app.directoryService(),
            app.twoFactorService(),
            app.apiTokenService(),
            app.accountMailService(),
            app.idempotencyService(),
            app.signInService(),
            app.bulkActionService(),
            app.settingsService(),
            pages,
            siteUrl)
        .register(routes);
    new GroupAdminPages(app.directoryService(), app.formService(), app.lookupTableService(), pages)
        .register(routes);
  }

  private void registerSubmissionPages(RoutesConfig routes) {
    FormFillingPages filling =
        new FormFillingPages(
            app.attachmentService(),
            app.formFillingService(),
            app.submissionDetailService(),
            app.idempotencyService(),
            pages);
    SubmissionPages submissions =
        new SubmissionPages(
            app.submissionDetailService(),
            app.formFillingService(),
            app.directoryService(),
            app.listService(),
            app.attachmentService(),
            app.signInService(),
            app.idempotencyService(),
            pages);
    filling.register(routes);
    submissions.register(routes);
    new GuestPages(
            new GuestGate(app.guestSignInService(), cookies, address.proxies(), pages),
            app.guestPageService(),
            app.attachmentService())
        .register(routes, filling, submissions, evidenceApi()::pdf);
  }

  private EvidenceApi evidenceApi() {
    return new EvidenceApi(app.evidenceService(), app.pdfService());
  }
}
