package dev.routeslip.service.view;

import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.store.Repositories;
import java.util.HexFormat;
import java.util.Optional;

/** The 24 hexadecimal digits by which libreForms' clients know a submission. */
public final class DocumentIds {
  /** libreForms starts an id with the time, so none of its own starts like this. */
  private static final String MADE_HERE = "00000000";

  private DocumentIds() {}

  public static String of(Submission submission) {
    return submission
        .workflowState()
        .imported()
        .map(ImportedHistory::documentId)
        .orElseGet(() -> madeHere(submission.id()));
  }

  public static String madeHere(long id) {
    return MADE_HERE + HexFormat.of().toHexDigits(id);
  }

  public static boolean isMadeHere(String documentId) {
    return documentId.startsWith(MADE_HERE);
  }

  public static boolean isWellFormed(String text) {
    return text.matches("[0-9a-f]{24}");
  }

  public static Optional<Long> submissionOf(Repositories repositories, String documentId) {
    return Optional.of(documentId)
        .filter(DocumentIds::isWellFormed)
        .flatMap(
            known ->
                repositories
                    .importedDocuments()
                    .submissionOf(known)
                    .or(
                        () ->
                            Optional.of(known)
                                .filter(DocumentIds::isMadeHere)
                                .map(
                                    id ->
                                        HexFormat.fromHexDigitsToLong(
                                            id.substring(MADE_HERE.length())))));
  }
}
