package dev.routeslip.service.design;

import static java.util.Objects.requireNonNull;

import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.ReferencePattern;
import dev.routeslip.form.read.ExternalReference;
import dev.routeslip.form.read.FormFile;
import dev.routeslip.form.read.FormFormat;
import dev.routeslip.form.read.FormSourceSplitter;
import dev.routeslip.form.table.LookupTable;
import dev.routeslip.form.table.SiteSchema;
import dev.routeslip.form.yaml.Position;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.pdf.PdfOutline;
import dev.routeslip.pdf.PdfSettings;
import dev.routeslip.people.Group;
import dev.routeslip.people.Permissions;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.list.ListIndexJob;
import dev.routeslip.service.mail.MailTemplateService;
import dev.routeslip.service.records.RetentionCheck;
import dev.routeslip.service.table.SampleTables;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.DidYouMean;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextDecoder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes form files, and reads published forms. */
public record FormService(
    Transactions transactions, PluginRunner plugins, PdfSettings pdfSettings) {
  /** A form file with errors. Its warnings are listed too. */
  public static final class InvalidFormException extends RefusedException {
    private final List<Problem> problems;

    InvalidFormException(List<Problem> problems) {
      super(
          Kind.INVALID,
          Message.of("form.rejected", problems.stream().filter(Problem::isError).count()),
          List.of());
      this.problems = problems;
    }

    public List<Problem> problems() {
      return problems;
    }
  }

  /** {@code changed} is false if the newest version already had the same definition. */
  public record Version(String name, int version, boolean changed) {}

  public record Published(List<Version> forms, List<Problem> warnings) {}

  public Published publish(Caller caller, byte[] bytes) {
    return publish(caller, bytes, false);
  }

  /**
   * {@code erasureConfirmed} lets a {@code keep_for} pass that is already over for some
   * submissions.
   */
  public Published publish(Caller caller, byte[] bytes, boolean erasureConfirmed) {
    SiteSchema site =
        transactions.read(caller, tx -> schema(tx, tx.repositories().lookupTables().all()));
    if (bytes.length > FormFile.MAX_BYTES) {
      throw RefusedException.tooLarge("form.tooLarge");
    }
    FormFile file = FormFile.read(bytes, site);
    String text = TextDecoder.decode(bytes).text();
    Map<String, String> sources =
        file.hasErrors() ? Map.of() : FormSourceSplitter.of(text, file.forms());
    new MatchIndexFiller(transactions).fill(caller, file);
    return transactions.write(
        caller,
        tx -> {
          List<Problem> problems = problems(tx, file);
          if (file.hasErrors()) {
            throw new InvalidFormException(problems);
          }
          // The author must be allowed to design every form that this file's actions write to,
          // since actions run with the system's rights.
          file.mentions().stream()
              .filter(
                  reference ->
                      reference.kind() == ExternalReference.Kind.WRITTEN_FORM
                          && !tx.viewer()
                              .permissions()
                              .allows(Permissions.OnForm.DESIGN, reference.name()))
              .findFirst()
              .ifPresent(
                  other -> {
                    throw RefusedException.forbidden("form.mayNotWriteTo", other.name());
                  });

          file.mentions().stream()
              .filter(
                  reference ->
                      reference.kind() == ExternalReference.Kind.WRITTEN_TABLE
                          && !tx.viewer().permissions().mayEditTable(reference.name()))
              .findFirst()
              .ifPresent(
                  table -> {
                    throw RefusedException.forbidden("form.mayNotWriteToTable", table.name());
                  });
          file.forms().stream()
              .flatMap(form -> FormFormat.tablesOf(form.definition()).values().stream())
              .filter(used -> !stillHasColumns(tx, used))
              .findFirst()
              .ifPresent(
                  used -> {
                    throw RefusedException.conflict("value.tableChanged", used.name());
                  });
          file.forms().stream()
              .filter(
                  form -> tx.viewer().permissions().allows(Permissions.OnForm.DESIGN, form.name()))
              .forEach(form -> RetentionCheck.beforePublishing(tx, form, erasureConfirmed));
          return new Published(
              file.forms().stream()
                  .map(
                      form ->
                          publish(tx, form, text, requireNonNull(sources.get(form.name())), caller))
                  .toList(),
              Stream.concat(
                      problems.stream(),
                      file.forms().stream().flatMap(form -> failedScenarios(tx, form)))
                  .toList());
        });
  }

  /** The newest version of each form that the caller may fill in, design, or read all of. */
  public List<FormVersion> list(Caller caller) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories().forms().latestOfEach().stream()
                .filter(version -> tx.viewer().mayReadForm(version))
                .toList());
  }

  public FormVersion get(Caller caller, String name) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories()
                .forms()
                .latest(name)
                .filter(version -> tx.viewer().mayReadForm(version))
                .orElseThrow(() -> RefusedException.notFound("form.notFound", name)));
  }

  /**
   * The file's own problems, and warnings about the people, groups, forms, templates and plug-ins
   * that it names but this site lacks.
   */
  public List<Problem> problems(Transaction tx, FormFile file) {
    Map<String, Optional<PdfOutline>> outlines = new HashMap<>();
    return Stream.concat(
            file.problems().stream(),
            file.mentions().stream()
                .flatMap(reference -> warning(tx, file, reference, outlines).stream()))
        .distinct()
        .sorted(Comparator.comparingInt(problem -> problem.at().line()))
        .toList();
  }

  public static Transaction requireDesigner(Transaction tx) {
    if (tx.viewer().permissions().forms(Permissions.OnForm.DESIGN).isEmpty()) {
      throw RefusedException.forbidden("form.mayNotPublish");
    }
    return tx;
  }

  static SiteSchema schema(Transaction tx, Map<String, LookupTable> tables) {
    return new SiteSchema(
        tables, requireDesigner(tx).repositories().settings().allAttributes(), true);
  }

  /** A table may have been replaced since the file was read against it. */
  private static boolean stillHasColumns(Transaction tx, LookupTable used) {
    return tx.repositories()
        .lookupTables()
        .table(used.name())
        .filter(
            now ->
                used.columns().stream()
                    .allMatch(
                        column ->
                            now.column(column.name())
                                .filter(found -> found.type() == column.type())
                                .isPresent()))
        .isPresent();
  }

  private static @Nullable String sharedReference(Transaction tx, FormFile file, String pattern) {
    List<String> forms =
        Stream.concat(
                file.forms().stream(),
                tx.repositories().forms().latestOfEach().stream()
                    .map(FormVersion::form)
                    .filter(
                        form ->
                            file.forms().stream().noneMatch(own -> own.name().equals(form.name()))))
            .filter(form -> new ReferencePattern(pattern).equals(form.filing().reference()))
            .map(Form::name)
            .toList();
    return forms.size() < 2
        ? null
        : "The forms "
            + String.join(" and ", forms)
            + " have the same 'reference'. Each form counts by itself, so their references will repeat.";
  }

  private static @Nullable String hiddenEarlier(Transaction tx, FormFile file, String field) {
    return file.forms().stream()
        .filter(
            form ->
                form.needs().totals().stream().anyMatch(total -> total.fields().contains(field)))
        .flatMap(form -> tx.repositories().forms().versionsOf(form.name()).stream())
        .filter(version -> version.form().fields().isHiddenFromSome(field))
        .findFirst()
        .map(
            version ->
                "Version "
                    + version.number()
                    + " hides '"
                    + field
                    + "' from some readers, so TOTAL leaves that version's submissions out.")
        .or(
            () ->
                file.forms().stream()
                    .filter(
                        form ->
                            form.fields()
                                .named(field)
                                .filter(
                                    found ->
                                        found.takesInput()
                                            || found
                                                .rules()
                                                .anyMatch(
                                                    rule ->
                                                        rule.usage().readsToday()
                                                            || !rule.usage().paths().isEmpty()))
                                .isPresent())
                    .flatMap(form -> tx.repositories().forms().versionsOf(form.name()).stream())
                    .filter(version -> !version.form().fields().has(field))
                    .findFirst()
                    .map(
                        version ->
                            "Version "
                                + version.number()
                                + " has no '"
                                + field
                                + "', so TOTAL takes it as empty in that version's submissions."))
        .orElse(null);
  }

  private static Version publish(
      Transaction tx, Form form, String file, String source, Caller caller) {
    if (!tx.viewer().permissions().allows(Permissions.OnForm.DESIGN, form.name())) {
      throw RefusedException.forbidden("form.mayNotDesign", form.name());
    }
    int before = tx.repositories().forms().latest(form.name()).map(FormVersion::number).orElse(0);
    List<String> listed =
        tx.repositories()
            .forms()
            .latest(form.name())
            .map(version -> version.form().listing().listFields())
            .orElse(List.of());
    boolean sameText =
        tx.repositories()
            .forms()
            .latest(form.name())
            .map(tx.repositories().forms()::source)
            .filter(source::equals)
            .isPresent();
    int after =
        tx.repositories()
            .forms()
            .publish(form, source, caller.isSystem() ? null : caller.username(), tx.now())
            .number();
    new FormDrafts(tx).published(form.name(), file, source);
    boolean isListedAnew = before > 0 && !listed.equals(form.listing().listFields());
    if (isListedAnew) {
      tx.repositories().listIndex().refill(form.name());
      ListIndexJob.fillSome(tx, form.name());
    }
    if (!sameText) {
      tx.audit(
          AuditLogRepository.Action.FORM_PUBLISHED,
          form.name(),
          "version "
              + after
              + (after == before ? ": comments or layout only" : "")
              + (form.keepFor() == null ? "" : " · keep_for " + form.keepFor().text()));
    }
    return new Version(form.name(), after, after != before);
  }

  private Optional<Problem> warning(
      Transaction tx,
      FormFile file,
      ExternalReference reference,
      Map<String, Optional<PdfOutline>> outlines) {
    String name = reference.name();
    String lack =
        switch (reference.kind()) {
          case PERSON ->
              tx.directory().find(name).filter(Person::canBeAsked).isPresent()
                  ? null
                  : "The directory has no active person '" + name + "'.";
          case TEMPLATE ->
              MailTemplateService.names(tx).contains(name)
                  ? null
                  : "There is no mail template '"
                      + name
                      + "'."
                      + DidYouMean.didYouMean(name, MailTemplateService.names(tx));
          case PLUGIN ->
              plugins.named(name).isPresent()
                  ? null
                  : "No plug-in named '" + name + "' is installed.";
          case FORM, WRITTEN_FORM ->
              tx.repositories().forms().latest(name).isPresent()
                      || file.forms().stream().anyMatch(form -> form.name().equals(name))
                  ? null
                  : "No form is named '" + name + "'.";
          case GROUP -> groupLack(tx, reference);
          case TABLE, WRITTEN_TABLE ->
              new SampleTables(tx).isSample(name) && !file.hasErrors()
                  ? "The table '"
                      + name
                      + "' has sample rows. Publishing adds it under Tables, where you replace them with your own."
                  : null;
          case MAIL_SERVER ->
              tx.site().sendsMail()
                  ? null
                  : "Guests get their links and codes by mail, so this cannot work until a mail server is set with --smtp-url.";
          case PDF_FOLDER ->
              pdfSettings.folder() != null
                  ? null
                  : "'save_pdf' cannot work until a folder is allowed with --pdf-folder.";
          case PDF_BOX ->
              boxLack(
                  name.substring(64),
                  outlines.computeIfAbsent(
                      name.substring(0, 64),
                      sha256 ->
                          tx.repositories()
                              .pdfTemplates()
                              .outline(sha256)
                              .map(json -> Json.read(json, PdfOutline.class))));
          case REFERENCE_PATTERN -> sharedReference(tx, file, name);
          case TOTALLED_FIELD -> hiddenEarlier(tx, file, name);
        };
    return Optional.ofNullable(lack)
        .map(message -> new Problem(reference.at(), Problem.Severity.WARNING, message));
  }

  private static @Nullable String boxLack(String box, Optional<PdfOutline> outline) {
    if (box.isEmpty()) {
      return outline.isPresent()
          ? null
          : "This site does not have that PDF. Upload it on the builder's PDF tab.";
    }
    return outline.filter(found -> !found.has(box)).isPresent()
        ? "The PDF has no box '" + box + "', so this is printed on an added page."
        : null;
  }

  private static @Nullable String groupLack(Transaction tx, ExternalReference reference) {
    if (tx.directory().group(reference.name()).isEmpty()) {
      return reference.needed() > 0
          ? null
          : "The directory has no group '"
              + reference.name()
              + "'."
              + DidYouMean.didYouMean(
                  reference.name(),
                  tx.repositories().directoryRepository().groups().stream()
                      .map(Group::name)
                      .toList());
    }
    int members = reference.needed() == 0 ? 0 : tx.directory().reviewersIn(reference.name()).size();
    return members >= reference.needed()
        ? null
        : "The quorum is "
            + reference.needed()
            + ", but the group '"
            + reference.name()
            + "' has "
            + members
            + " who can be asked.";
  }

  /** Only warnings, since a program that publishes cannot accept a scenario's new result. */
  private static Stream<Problem> failedScenarios(Transaction tx, Form form) {
    return ScenarioCheck.failures(tx, form).stream()
        .map(
            failed ->
                new Problem(
                    Position.START,
                    Problem.Severity.WARNING,
                    "The saved scenario '" + failed.name() + "' fails. " + failed.failure()));
  }
}
