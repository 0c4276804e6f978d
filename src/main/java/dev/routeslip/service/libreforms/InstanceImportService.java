package dev.routeslip.service.libreforms;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.form.read.FormFile;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.directory.PersonSaver;
import dev.routeslip.service.mail.ReminderService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Imports a libreForms instance: its people, then its forms, then its documents. Running it again
 * adds only what is new.
 */
public record InstanceImportService(
    Transactions transactions,
    PersonSaver personSaver,
    FormService forms,
    ReminderService reminders) {
  /**
   * What to import.
   *
   * @param source an instance folder, or one JSON file
   * @param environment the ENV of the file names; empty to work it out
   * @param formFile empty to use the forms that are among the files, or are published
   * @param scratch an empty folder with room for a copy of the documents
   */
  public record Request(Path source, String environment, Optional<byte[]> formFile, Path scratch) {}

  public void run(Request request, ImportReport report) throws IOException {
    try (DocumentSpool spool = new DocumentSpool(request.scratch())) {
      InstanceReader instance = new InstanceReader(spool, report);
      instance.read(request.source(), request.environment());
      Optional<byte[]> formFile =
          request.formFile().or(() -> instance.formFile.map(text -> text.getBytes(UTF_8)));
      Map<String, String> names = new HashMap<>();
      report.write(
          transactions,
          (tx, own) -> {
            new PeopleImporter(tx, instance.directory, own, names).run(personSaver);
            formFile
                .filter(file -> isNew(tx, file))
                .map(file -> forms.publish(Caller.SYSTEM, file))
                .ifPresent(
                    published -> {
                      published
                          .warnings()
                          .forEach(
                              warning ->
                                  own.note(
                                      "form file, line " + warning.at().line(), warning.message()));
                      published
                          .forms()
                          .forEach(
                              form ->
                                  own.note(
                                      "form " + form.name(),
                                      (form.changed() ? "published as" : "unchanged at")
                                          + " version "
                                          + form.version()));
                    });
          });
      new DocumentImporter(transactions, reminders, instance, names).run(report);
    }
  }

  /**
   * A file that was published before is not published again, which would undo what was designed
   * here since.
   */
  private static boolean isNew(Transaction tx, byte[] file) {
    FormFile read = FormFile.read(file);
    return read.hasErrors()
        || read.forms().stream()
            .anyMatch(
                form ->
                    tx.repositories().forms().versionsOf(form.name()).stream()
                        .noneMatch(
                            version -> version.form().definition().equals(form.definition())));
  }
}
