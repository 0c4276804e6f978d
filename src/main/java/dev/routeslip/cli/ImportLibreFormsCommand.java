package dev.routeslip.cli;

import static java.util.Objects.requireNonNullElse;

import dev.routeslip.service.design.FormService;
import dev.routeslip.service.libreforms.ImportReport;
import dev.routeslip.service.libreforms.ImportReport.Count;
import dev.routeslip.service.libreforms.InstanceImportService;
import dev.routeslip.store.sql.TableCopy;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code import-libreforms} command. */
@CommandLine.Command(
    name = "import-libreforms",
    description =
        "Imports a libreForms instance: its people, forms and documents. Exits with 1 if anything is left out.")
final class ImportLibreFormsCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(
      paramLabel = "FOLDER",
      description = "The instance folder, or the JSON of libreForms' administrator routes.")
  private Path source;

  @CommandLine.Option(
      names = "--forms",
      paramLabel = "FILE",
      description =
          "libreForms' form file. Default: the forms that are published under the same names")
  private @Nullable Path forms;

  @CommandLine.Option(
      names = "--environment",
      paramLabel = "ENV",
      description = "Which ENV_FORM.json files to read. Default: the only ones, or else production")
  private String environment = "";

  @CommandLine.Option(
      names = "--preview",
      description = "Reports what would be imported, and changes nothing.")
  private boolean preview;

  @Override
  public Integer call() {
    if (!Files.exists(source)) {
      throw new CommandFailedException("There is no folder " + source);
    }
    PrintWriter out = spec.commandLine().getOut();
    ImportReport report = new ImportReport(out::println);
    Optional<byte[]> formFile = Optional.ofNullable(forms).map(FormFiles::read);
    DataFolder folder = settings.folder();
    try (ScratchFolder scratch =
            Files.isDirectory(folder.path())
                ? ScratchFolder.in(folder.path())
                : ScratchFolder.create();
        Installation installation =
            settings.open(preview ? copyOf(folder, scratch.path()) : folder, false)) {
      installation
          .instanceImportService()
          .run(
              new InstanceImportService.Request(source, environment, formFile, scratch.path()),
              report);
    } catch (FormService.InvalidFormException rejected) {
      FormFiles.print(out, requireNonNullElse(forms, source), rejected.problems());
      throw new CommandFailedException("The form file has errors, so nothing was imported");
    } catch (IOException e) {
      throw new CommandFailedException("Cannot import " + source, e);
    }
    summarise(report, out);
    return report.count(Count.ERRORS) == 0 ? 0 : 1;
  }

  /**
   * A preview is the real import into a copy, so that it cannot say anything else than the import
   * would.
   */
  private static DataFolder copyOf(DataFolder real, Path scratch) throws IOException {
    if (real.holdsDatabase()) {
      TableCopy.toFile(real.backend(), scratch.resolve(DataFolder.DATABASE));
      Files.copy(real.keys(), scratch.resolve(DataFolder.KEYS));
    }
    return DataFolder.of(scratch, null);
  }

  private void summarise(ImportReport report, PrintWriter out) {
    if (preview) {
      out.println("Nothing was changed. It would come to:");
    }
    out.println(
        "People: "
            + report.count(Count.PEOPLE_ADDED)
            + " added, "
            + report.count(Count.PEOPLE_KEPT)
            + " here already. Groups: "
            + report.count(Count.GROUPS_ADDED)
            + " added.");
    out.println(
        "Documents: "
            + report.count(Count.DOCUMENTS_ADDED)
            + " imported, "
            + report.count(Count.DOCUMENTS_KEPT)
            + " imported before. Under way: "
            + report.count(Count.UNDER_WAY)
            + ", of which blocked: "
            + report.count(Count.BLOCKED)
            + ".");
    out.println(
        "Signatures: "
            + report.count(Count.SIGNATURES_VALID)
            + " valid, "
            + report.count(Count.SIGNATURES_MARKED)
            + " stale, failing or not checked.");
    if (report.count(Count.ERRORS) > 0) {
      out.println(
          "Errors: " + report.count(Count.ERRORS) + ". Each is on a line above with 'error:'.");
    }
  }
}
