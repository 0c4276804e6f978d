-- The libreForms documents that have been imported. A row outlasts an erasure, so that importing
-- again does not bring the document back. `last_modified` is as libreForms wrote it.
create table imported_documents (
  document_id ${text} not null primary key,
  submission_id bigint not null,
  last_modified ${text} not null
);
create unique index imported_documents_by_submission on imported_documents (submission_id);
