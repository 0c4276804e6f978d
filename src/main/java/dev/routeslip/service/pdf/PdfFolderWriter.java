package dev.routeslip.service.pdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.OutboxHandler;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out {@code save_pdf}. A file appears in the folder whole or not at all, and never
 * replaces another.
 */
public record PdfFolderWriter(Transactions transactions, PdfService pdfs, @Nullable Path folder)
    implements OutboxHandler {
  /** Leaves room for a number and the ending, within the 255 bytes that file systems allow. */
  private static final int MAX_NAME_BYTES = 200;

  @Override
  public boolean handles(OutboxPayload payload) {
    return payload instanceof OutboxPayload.SavePdf;
  }

  @Override
  public void deliver(
      OutboxRepository.Item item, OutboxPayload payload, Consumer<OutboxRepository.State> doneLater)
      throws IOException {
    OutboxPayload.SavePdf save = (OutboxPayload.SavePdf) payload;
    if (folder == null) {
      throw RefusedException.conflict("pdf.noFolder");
    }
    byte[] content = pdfs.forFolder(save.source(), save.layout(), save.withHidden()).content();
    Path partial = folder.resolve("." + Sha256.of(item.messageId()) + ".part");
    try {
      Files.write(
          partial,
          content,
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      moveToUnusedName(partial, folder, safeName(save.fileName()), save.source());
    } finally {
      Files.deleteIfExists(partial);
    }
    KeyFile.fsyncDirectory(folder);
    transactions.update(
        Caller.SYSTEM,
        tx ->
            tx.repositories()
                .outbox()
                .recordOutcome(item.id(), OutboxRepository.State.SENT, null, tx.now()));
  }

  private static void moveToUnusedName(Path partial, Path folder, String name, long submission)
      throws IOException {
    for (int count = 0; Files.exists(partial); count++) {
      Path target =
          folder.resolve(
              name
                  + (count == 0 ? "" : " (" + submission + (count == 1 ? "" : "-" + count) + ")")
                  + ".pdf");
      if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
        Files.move(partial, target);
      }
    }
  }

  /**
   * Keeps letters, digits and a few marks, so that the name is one plain file on Linux, macOS and
   * Windows.
   */
  public static String safeName(String wanted) {
    CharsetEncoder fileSystem =
        Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8")).newEncoder();
    StringBuilder name = new StringBuilder();
    wanted
        .replaceFirst("(?i)\\.pdf$", "")
        .codePoints()
        .mapToObj(Character::toString)
        .map(
            letter ->
                letter.matches("[\\p{L}\\p{M}\\p{N}_(),-]") && fileSystem.canEncode(letter)
                    ? letter
                    : " ")
        .takeWhile(letter -> name.toString().getBytes(UTF_8).length < MAX_NAME_BYTES)
        .forEachOrdered(name::append);
    String plain = name.toString().replaceAll(" +", " ").replaceAll("^[ -]+| $", "");
    return plain.matches("(?i)|con|prn|aux|nul|(com|lpt)\\d") ? "submission" + plain : plain;
  }
}
