package dev.routeslip.service.attachment;

import dev.routeslip.form.value.Value;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Caller;
import dev.routeslip.service.GuestEntrance;
import dev.routeslip.service.RateLimit;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.attachment.AttachmentRepository;
import dev.routeslip.store.sql.DatabaseUnavailableException;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.Message;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;

/** Receives uploads, and serves files to the people who may read them. */
public record AttachmentService(Transactions transactions, VirusScanner scanner) {
  private static final int MAX_NAME = 200;
  private static final String ANY_BYTES = "application/octet-stream";

  /**
   * Media types by magic number. Only these images are served with their real type, because they
   * cannot run script in a browser; SVG and PDF can.
   */
  private static final Map<String, String> IMAGE_BY_MAGIC_NUMBER =
      Map.of(
          "89504e470d0a1a0a.*",
          "image/png",
          "ffd8ff.*",
          "image/jpeg",
          "474946383[79]61.*",
          "image/gif",
          "52494646.{8}57454250",
          "image/webp");

  /**
   * An upload that is held in a temporary file, so that the database never waits for a slow sender.
   */
  public record TemporaryUpload(Path file, long size, String sha256) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      Files.deleteIfExists(file);
    }
  }

  public TemporaryUpload receive(InputStream content) throws IOException {
    return receive(content, transactions.site().maxAttachmentBytes());
  }

  public TemporaryUpload receive(InputStream content, long limit) throws IOException {
    Path file = onDisk(() -> Files.createTempFile("routeslip", ".upload"));
    MessageDigest digest = Sha256.digest();
    long size = 0;
    try (OutputStream out = Files.newOutputStream(file)) {
      byte[] buffer = new byte[64 * 1024];
      for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
        size += count;
        if (size > limit) {
          throw RefusedException.tooLarge("file.tooLarge", limit >> 20);
        }
        digest.update(buffer, 0, count);
        int filled = count;
        onDisk(
            () -> {
              out.write(buffer, 0, filled);
              return filled;
            });
      }
      if (size == 0) {
        throw RefusedException.invalid("file", "file.empty");
      }
    } catch (IOException | RuntimeException failure) {
      Files.deleteIfExists(file);
      throw failure;
    }
    return new TemporaryUpload(file, size, HexFormat.of().formatHex(digest.digest()));
  }

  public long maxBytes() {
    return transactions.site().maxAttachmentBytes();
  }

  public RefusedException tooLarge() {
    return RefusedException.tooLarge(
        "file.tooLarge", transactions.site().maxAttachmentBytes() >> 20);
  }

  public Value.Attachment store(Caller caller, TemporaryUpload received, String name) {
    try (InputStream content = Files.newInputStream(received.file())) {
      scanner.check(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return transactions.write(
        caller,
        tx -> {
          if (caller.isGuest()) {
            RateLimit.BYTES_OF_GUEST.spend(
                tx, Guests.mailboxOf(tx.viewer().person().email()), received.size());
            RateLimit.BYTES_OF_ALL_GUESTS.spend(tx, "", received.size());
          }
          long quota = tx.site().quotas().storageBytes();
          if (tx.repositories().files().bytesUploadedBy(caller.username()) + received.size()
              > quota) {
            throw new RefusedException.TooSoonException(
                Message.of("rate.storage", tx.viewer().localizer().fileSize(quota)),
                Duration.ofDays(1));
          }
          try (InputStream start = Files.newInputStream(received.file());
              InputStream content = Files.newInputStream(received.file())) {
            Value.Attachment file =
                new Value.Attachment(
                    RandomTokens.token(),
                    plainName(name),
                    mediaType(start.readNBytes(12)),
                    received.size(),
                    received.sha256());
            tx.repositories()
                .files()
                .add(new AttachmentRepository.Upload(file, caller.username()), content, tx.now());
            return file;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /**
   * The caller must be able to read a field that holds the file. Until a field holds it, only the
   * uploader may read it.
   */
  public Value.Attachment find(Caller caller, String id) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories()
                .files()
                .find(id)
                .filter(
                    upload ->
                        tx.repositories().files().usesOf(id).isEmpty()
                            ? upload.by().equals(caller.username())
                            : tx.viewer().references().isInReadableField(id))
                .map(upload -> unaltered(tx, upload.file()))
                .orElseThrow(() -> RefusedException.notFound("file.notFound")));
  }

  /** As {@link #find}, and only a file of the link's submission, or else of the guest's own. */
  public Value.Attachment findForGuest(Caller guest, String id, GuestEntrance entrance) {
    boolean isBehindEntrance =
        transactions.read(
            guest,
            tx -> {
              List<AttachmentRepository.Use> uses = tx.repositories().files().usesOf(id);
              return uses.isEmpty()
                  || uses.stream()
                      .flatMap(
                          use ->
                              tx
                                  .submissions()
                                  .ifReadable(use.submission())
                                  .map(StoredSubmission::submission)
                                  .stream())
                      .anyMatch(
                          submission ->
                              entrance instanceof GuestEntrance.Link link
                                  ? link.submission() == submission.id()
                                  : submission.submitter().equals(guest.username()));
            });
    if (!isBehindEntrance) {
      throw RefusedException.notFound("file.notFound");
    }
    return find(guest, id);
  }

  /**
   * Reports a failure to write the temporary file as an outage, so that a full disk is not mistaken
   * for a client that has disconnected.
   */
  private static <T> T onDisk(Callable<T> writing) {
    try {
      return writing.call();
    } catch (Exception e) {
      throw new DatabaseUnavailableException(
          "An upload cannot be held in the temporary folder: " + e, e);
    }
  }

  private static Value.Attachment unaltered(Transaction tx, Value.Attachment file) {
    if (!tx.repositories().files().isStoredIntact(file)) {
      throw RefusedException.conflict("file.altered");
    }
    return file;
  }

  /** Reads each chunk in its own transaction, so that a slow client holds no connection. */
  public void copy(Value.Attachment file, OutputStream out) throws IOException {
    for (int position = 0; ; position++) {
      int wanted = position;
      Optional<byte[]> chunk =
          transactions
              .database()
              .read(repositories -> repositories.files().chunk(file.sha256(), wanted));
      if (chunk.isEmpty()) {
        return;
      }
      out.write(chunk.get());
    }
  }

  /** A whole file in memory, for an import that has a limit of its own. */
  public byte[] content(Value.Attachment file) {
    ByteArrayOutputStream content = new ByteArrayOutputStream((int) file.size());
    try {
      copy(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return content.toByteArray();
  }

  public static String mediaType(byte[] start) {
    String hex = HexFormat.of().formatHex(start, 0, Math.min(12, start.length));
    return IMAGE_BY_MAGIC_NUMBER.entrySet().stream()
        .filter(image -> hex.matches(image.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(ANY_BYTES);
  }

  /**
   * Strips folders from a file name, and the invisible characters that can disguise its extension.
   */
  private static String plainName(String name) {
    String plain =
        name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)
            .replaceAll("[\\x0B\\f]", " ")
            .replaceAll("[\\p{Cc}\\p{Cf}]", "");
    String kept = TextNormalizer.trimmed(plain.substring(Math.max(0, plain.length() - MAX_NAME)));
    return kept.isEmpty() ? "file" : kept;
  }
}
