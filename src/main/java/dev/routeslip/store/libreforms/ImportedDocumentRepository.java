package dev.routeslip.store.libreforms;

import static dev.routeslip.store.schema.Tables.IMPORTED_DOCUMENTS;

import dev.routeslip.store.schema.tables.records.ImportedDocumentsRecord;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.DSLContext;

/** Stores which submission each imported libreForms document became. */
public record ImportedDocumentRepository(DSLContext sql) {
  public record Known(long submission, String lastModified) {}

  public void add(String documentId, long submission, String lastModified) {
    sql.executeInsert(new ImportedDocumentsRecord(documentId, submission, lastModified));
  }

  public Optional<Long> submissionOf(String documentId) {
    return Optional.ofNullable(among(List.of(documentId)).get(documentId)).map(Known::submission);
  }

  public Optional<String> documentOf(long submission) {
    return sql.fetchOptional(IMPORTED_DOCUMENTS, IMPORTED_DOCUMENTS.SUBMISSION_ID.eq(submission))
        .map(ImportedDocumentsRecord::getDocumentId);
  }

  public Map<String, Known> among(Collection<String> documentIds) {
    return sql.selectFrom(IMPORTED_DOCUMENTS)
        .where(IMPORTED_DOCUMENTS.DOCUMENT_ID.in(documentIds))
        .fetchMap(
            IMPORTED_DOCUMENTS.DOCUMENT_ID,
            row -> new Known(row.getSubmissionId(), row.getLastModified()));
  }
}
