package dev.routeslip.store.attachment;

import static dev.routeslip.store.schema.Tables.ATTACHMENTS;
import static dev.routeslip.store.schema.Tables.ATTACHMENT_USES;
import static dev.routeslip.store.schema.Tables.FILE_CHUNKS;

import dev.routeslip.form.value.Value;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.schema.tables.records.AttachmentsRecord;
import dev.routeslip.store.schema.tables.records.FileChunksRecord;
import dev.routeslip.text.Sha256;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** Stores uploaded files in chunks, so that no file is ever whole in memory. */
public final class AttachmentRepository {
  private static final int CHUNK_BYTES = 256 * 1024;

  private final DSLContext sql;

  public record Upload(Value.Attachment file, String by) {}

  /** A field of a submission that holds, or once held, a file. */
  public record Use(long submission, String field) {}

  public AttachmentRepository(DSLContext sql) {
    this.sql = sql;
  }

  public void add(Upload upload, InputStream content, Instant now) throws IOException {
    Value.Attachment file = upload.file();
    addChunks(file.sha256(), content);
    sql.executeInsert(
        new AttachmentsRecord(
            file.id(),
            file.sha256(),
            file.name(),
            file.mediaType(),
            file.size(),
            upload.by(),
            now));
  }

  /** Does nothing if there are chunks under this key already. */
  public void addChunks(String key, InputStream content) throws IOException {
    if (!sql.fetchExists(FILE_CHUNKS, FILE_CHUNKS.SHA256.eq(key))) {
      int position = 0;
      for (byte[] chunk = content.readNBytes(CHUNK_BYTES);
          chunk.length > 0;
          chunk = content.readNBytes(CHUNK_BYTES)) {
        sql.executeInsert(new FileChunksRecord(key, position++, chunk));
      }
    }
  }

  public Optional<Upload> find(String id) {
    return sql.fetchOptional(ATTACHMENTS, ATTACHMENTS.HANDLE.eq(id))
        .map(
            row ->
                new Upload(
                    new Value.Attachment(
                        id, row.getName(), row.getMediaType(), row.getSize(), row.getSha256()),
                    row.getUploadedBy()));
  }

  public List<Use> usesOf(String id) {
    return sql.selectFrom(ATTACHMENT_USES)
        .where(ATTACHMENT_USES.HANDLE.eq(id))
        .fetch(row -> new Use(row.getSubmissionId(), row.getField()));
  }

  public Optional<byte[]> chunk(String sha256, int position) {
    return sql.select(FILE_CHUNKS.BYTES)
        .from(FILE_CHUNKS)
        .where(FILE_CHUNKS.SHA256.eq(sha256), FILE_CHUNKS.POSITION.eq(position))
        .fetchOptional(FILE_CHUNKS.BYTES);
  }

  /** The file's first chunk, followed by its last two. */
  public byte[] ends(Value.Attachment file) {
    int last = (int) ((file.size() - 1) / CHUNK_BYTES);
    ByteArrayOutputStream ends = new ByteArrayOutputStream();
    IntStream.of(0, Math.max(0, last - 1), last)
        .distinct()
        .forEach(position -> chunk(file.sha256(), position).ifPresent(ends::writeBytes));
    return ends.toByteArray();
  }

  /**
   * Whether the file is stored unaltered: its metadata matches, and its chunks have its SHA-256.
   */
  public boolean isStoredIntact(Value.Attachment file) {
    MessageDigest digest = Sha256.digest();
    IntStream.iterate(0, position -> position + 1)
        .mapToObj(position -> chunk(file.sha256(), position))
        .takeWhile(Optional::isPresent)
        .flatMap(Optional::stream)
        .forEach(digest::update);
    return find(file.id()).map(Upload::file).equals(Optional.of(file))
        && HexFormat.of().formatHex(digest.digest()).equals(file.sha256());
  }

  /** Removes old uploads that no submission or draft refers to. */
  public void removeUnused(Instant uploadedBefore) {
    removeUnused(ATTACHMENTS.UPLOADED_AT.lt(uploadedBefore));
  }

  /** Returns the ids of the removed uploads. */
  public List<String> removeUnusedOf(String uploader) {
    return removeUnused(ATTACHMENTS.UPLOADED_BY.eq(uploader));
  }

  /**
   * Removes the files that only these submissions hold, with any spare upload of the same bytes by
   * the same person. Returns their ids.
   */
  public List<String> release(List<Long> submissions) {
    var held =
        sql.selectDistinct(ATTACHMENTS.SHA256, ATTACHMENTS.UPLOADED_BY)
            .from(ATTACHMENT_USES)
            .join(ATTACHMENTS)
            .on(ATTACHMENTS.HANDLE.eq(ATTACHMENT_USES.HANDLE))
            .where(ATTACHMENT_USES.SUBMISSION_ID.in(submissions))
            .fetch();
    sql.deleteFrom(ATTACHMENT_USES).where(ATTACHMENT_USES.SUBMISSION_ID.in(submissions)).execute();
    return held.stream()
        .flatMap(
            file ->
                removeUnused(
                    ATTACHMENTS
                        .SHA256
                        .eq(file.value1())
                        .and(QueryBranch.withoutIndex(ATTACHMENTS.UPLOADED_BY.eq(file.value2()))))
                    .stream())
        .toList();
  }

  public long bytesUploadedBy(String uploader) {
    return sql.select(DSL.sum(ATTACHMENTS.SIZE))
        .from(ATTACHMENTS)
        .where(ATTACHMENTS.UPLOADED_BY.eq(uploader))
        .fetchOptional(0, Long.class)
        .orElse(0L);
  }

  private List<String> removeUnused(Condition which) {
    Map<String, String> contents =
        sql.deleteFrom(ATTACHMENTS)
            .where(which)
            .andNotExists(
                DSL.selectOne()
                    .from(ATTACHMENT_USES)
                    .where(ATTACHMENT_USES.HANDLE.eq(ATTACHMENTS.HANDLE)))
            .returningResult(ATTACHMENTS.HANDLE, ATTACHMENTS.SHA256)
            .fetch()
            .intoMap(ATTACHMENTS.HANDLE, ATTACHMENTS.SHA256);
    contents
        .values()
        .forEach(
            sha256 ->
                sql.deleteFrom(FILE_CHUNKS)
                    .where(FILE_CHUNKS.SHA256.eq(sha256))
                    .andNotExists(
                        DSL.selectOne().from(ATTACHMENTS).where(ATTACHMENTS.SHA256.eq(sha256)))
                    .execute());
    return List.copyOf(contents.keySet());
  }
}
