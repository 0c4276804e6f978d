package dev.routeslip.cli;

import dev.routeslip.form.read.FormFile;
import dev.routeslip.service.Caller;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.records.RetentionCheck;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** The {@code publish} command, which checks form files and then publishes them. */
@CommandLine.Command(
    name = "publish",
    description = "Publishes form files: all of them, or none if one has an error.")
final class PublishCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin private final CommonOptions settings = new CommonOptions();

  @CommandLine.Parameters(paramLabel = "FILE", arity = "1..*")
  private List<Path> files;

  @CommandLine.Option(
      names = "--confirm-erasure",
      description = "Publishes a keep_for that is already over for some submissions.")
  private boolean erasureConfirmed;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Map<Path, byte[]> contents = new LinkedHashMap<>();
    files.forEach(path -> contents.put(path, FormFiles.read(path)));
    if (contents.values().stream().map(FormFile::read).anyMatch(FormFile::hasErrors)) {
      contents.forEach(
          (path, bytes) -> FormFiles.print(out, path, FormFile.read(bytes).problems()));
      throw new CommandFailedException("Nothing was published");
    }
    try (Installation installation = settings.open(false)) {
      contents.forEach(
          (path, bytes) -> {
            FormService.Published published = publish(installation, bytes);
            FormFiles.print(out, path, published.warnings());
            published
                .forms()
                .forEach(
                    form ->
                        out.println(
                            form.name()
                                + ": "
                                + (form.changed() ? "published as" : "unchanged at")
                                + " version "
                                + form.version()));
          });
    }
    return 0;
  }

  private FormService.Published publish(Installation installation, byte[] file) {
    try {
      return installation.formService().publish(Caller.SYSTEM, file, erasureConfirmed);
    } catch (RetentionCheck.UnconfirmedException question) {
      throw new CommandFailedException(question.getMessage() + " To go on, add --confirm-erasure.");
    }
  }
}
