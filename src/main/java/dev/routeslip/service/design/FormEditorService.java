package dev.routeslip.service.design;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.field.AnswerValidator;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.read.FormFile;
import dev.routeslip.form.read.FormFormat;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.people.Permissions;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.table.SampleTables;
import dev.routeslip.service.view.FormCardView;
import dev.routeslip.service.view.InputView;
import dev.routeslip.service.view.InputViewFactory;
import dev.routeslip.service.view.LiveUpdate;
import dev.routeslip.service.view.WorkflowDiagramView;
import dev.routeslip.store.submission.AnswerRevision;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves the form editor: reads versions, checks and previews an unpublished text, and detects edit
 * conflicts on publishing.
 */
public record FormEditorService(Transactions transactions, FormService forms) {
  /** One version as its author wrote it. */
  public record VersionText(
      String form, String label, int version, String author, Instant publishedAt, String text) {
    /** A hash of this version and its text, by which publishing detects an edit conflict. */
    public String contentHash() {
      return Sha256.of(form + "\n" + version + "\n" + text);
    }
  }

  /** A version without its text, which can be a megabyte. */
  public record VersionSummary(int version, String author, Instant publishedAt) {}

  /** Publishing would replace texts that the caller has not seen. */
  public static final class EditConflictException extends RefusedException {
    private final List<VersionText> theirs;

    EditConflictException(List<VersionText> theirs) {
      super(
          Kind.CONFLICT,
          Message.of("design.overtaken", theirs.get(0).form(), theirs.get(0).author()),
          List.of());
      this.theirs = theirs;
    }

    public List<VersionText> theirs() {
      return theirs;
    }
  }

  /** {@code preview} is null while the text has errors. */
  public record CheckResult(
      List<Problem> problems, List<String> forms, @Nullable FormPreview preview) {}

  /** {@code published} says whether a form of this name has a version already. */
  public record FormPreview(
      FormCardView form,
      boolean published,
      List<InputView> inputs,
      WorkflowDiagramView diagram,
      List<StaffingCheck.Finding> staffing) {}

  /** The newest version of each form that the caller may design. */
  public List<FormVersion> list(Caller caller) {
    return transactions.read(
        caller,
        tx ->
            FormService.requireDesigner(tx).repositories().forms().latestOfEach().stream()
                .filter(version -> mayDesign(tx, version.form().name()))
                .toList());
  }

  public void requireDesigner(Caller caller) {
    transactions.read(caller, tx -> FormService.requireDesigner(tx).now());
  }

  /** Whether the caller may design some form that does not exist yet. */
  public boolean mayAddAny(Caller caller) {
    return transactions.read(
        caller,
        tx ->
            tx.viewer().permissions().forms(Permissions.OnForm.DESIGN).stream()
                .anyMatch(form -> tx.repositories().forms().latest(form).isEmpty()));
  }

  /** Newest first. */
  public List<VersionSummary> versions(Caller caller, String form) {
    return transactions.read(
        caller,
        tx ->
            designable(tx, form).stream()
                .map(
                    version ->
                        new VersionSummary(
                            version.number(), author(tx, version), version.publishedAt()))
                .toList());
  }

  /** {@code number} is empty for the newest. */
  public VersionText version(Caller caller, String form, String number) {
    return transactions.read(
        caller,
        tx -> {
          FormVersion version =
              designable(tx, form).stream()
                  .filter(one -> number.isEmpty() || number.equals(String.valueOf(one.number())))
                  .findFirst()
                  .orElseThrow(() -> RefusedException.notFound("error.404"));
          VersionText source = source(tx, version);
          if (source.text().length() > AnswerRevision.LARGE) {
            tx.repositories().requireHeapPermit();
          }
          return source;
        });
  }

  private static List<FormVersion> designable(Transaction tx, String form) {
    List<FormVersion> versions =
        FormService.requireDesigner(tx).repositories().forms().versionsOf(form);
    if (versions.isEmpty() || !mayDesign(tx, form)) {
      throw RefusedException.notFound("form.notFound", form);
    }
    return versions;
  }

  public CheckResult check(Caller caller, UnpublishedForm unpublished) {
    FormFile file = unpublished.read(transactions, caller);
    return transactions.read(
        caller,
        tx ->
            new CheckResult(
                forms.problems(tx, file),
                file.forms().stream().map(Form::name).toList(),
                file.hasErrors() ? null : preview(tx, unpublished.asVersion(tx, file))));
  }

  /**
   * {@code seen} are the {@link VersionText#contentHash} hashes of the texts that the author
   * started from, or has agreed to replace.
   */
  public FormService.Published publish(
      Caller caller,
      UnpublishedForm unpublished,
      Collection<String> seen,
      boolean erasureConfirmed) {
    FormFile file = unpublished.read(transactions, caller);
    transactions
        .read(
            caller,
            tx ->
                file.forms().stream()
                    .filter(form -> !file.hasErrors() && mayDesign(tx, form.name()))
                    .flatMap(form -> ScenarioCheck.failures(tx, form).stream())
                    .findFirst())
        .ifPresent(
            failed -> {
              throw RefusedException.conflict(
                  "builder.scenarioStops", failed.name(), failed.failure());
            });
    new MatchIndexFiller(transactions).fill(caller, file);
    return transactions.write(
        caller,
        tx -> {
          List<VersionText> unseen =
              file.forms().stream()
                  .filter(form -> !file.hasErrors() && mayDesign(tx, form.name()))
                  .flatMap(form -> tx.repositories().forms().latest(form.name()).stream())
                  .map(version -> source(tx, version))
                  .filter(
                      theirs ->
                          !seen.contains(theirs.contentHash())
                              && !theirs.text().equals(unpublished.text()))
                  .toList();
          if (!unseen.isEmpty()) {
            throw new EditConflictException(unseen);
          }
          if (!file.hasErrors()) {
            file.forms()
                .forEach(
                    form ->
                        new SampleTables(tx)
                            .install(FormFormat.tablesOf(form.definition()).keySet()));
          }
          return forms.publish(caller, unpublished.bytes(), erasureConfirmed);
        });
  }

  private static FormPreview preview(Transaction tx, FormVersion version) {
    Submission blank = Submission.blank(version, tx.viewer().person().username(), null, tx.now());
    Fields fields = version.form().fields();
    ObjectNode typed = fields.toInputValues(fields.initial(), tx.viewer().context());
    InputViewFactory inputs =
        new InputViewFactory(
            tx.viewer(),
            LiveUpdate.choicesOnly(
                tx.viewer(),
                new AnswerValidator(
                        tx.viewer().dryRunContext(),
                        TrialData.contextFor(tx, version)
                            .fillingScope(blank, tx.viewer().person(), true),
                        false)
                    .apply(
                        fields,
                        Answers.NONE,
                        fields.withBlankRows(typed, version.form().submitterFields()),
                        version.form().submitterFields())));
    return new FormPreview(
        FormCardView.of(tx.viewer(), version),
        version.number() > 1,
        fields.all().stream()
            .filter(Field::belongsToSubmitter)
            .map(field -> inputs.of(field, field.name(), typed.path(field.name()), false))
            .toList(),
        WorkflowDiagramView.of(tx.viewer().localizer(), blank),
        new StaffingCheck(tx).of(version.form()));
  }

  static VersionText source(Transaction tx, FormVersion version) {
    return new VersionText(
        version.form().name(),
        tx.viewer().localizer().say(version.form().label()),
        version.number(),
        author(tx, version),
        version.publishedAt(),
        tx.repositories().forms().source(version));
  }

  private static String author(Transaction tx, FormVersion version) {
    String by = version.publishedBy();
    return by == null
        ? tx.viewer().localizer().say("design.commandLine")
        : tx.directory().nameOf(by);
  }

  private static boolean mayDesign(Transaction tx, String form) {
    return tx.viewer().permissions().allows(Permissions.OnForm.DESIGN, form);
  }
}
