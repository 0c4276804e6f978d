package dev.routeslip.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.routeslip.journal.Base64Url;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * All the text in a response: its body, PDF text or zipped files, its headers, and any
 * base64url-encoded JSON.
 */
public final class RevealedText {
  private RevealedText() {}

  public static String textOfPdf(Http.Reply reply) {
    try (var pdf = org.apache.pdfbox.Loader.loadPDF(reply.response().body())) {
      return new org.apache.pdfbox.text.PDFTextStripper().getText(pdf);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String of(Http.Reply reply) {
    return (reply.header("Content-Type").startsWith("application/pdf")
            ? textOfPdf(reply)
            : reply.text().startsWith("PK") ? textOfZip(reply) : reply.text())
        + reply.response().headers()
        + Pattern.compile("eyJ[\\w-]+")
            .matcher(reply.text())
            .results()
            .map(part -> decodeWholeBytes(part.group()))
            .collect(joining());
  }

  private static String textOfZip(Http.Reply reply) {
    try (ZipFile zip = ZipFile.builder().setByteArray(reply.response().body()).get()) {
      StringBuilder text = new StringBuilder();
      for (var entry : Collections.list(zip.getEntries())) {
        text.append(new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
      }
      return text.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A random token can contain {@code eyJ} too, and its rest may end in half a byte. */
  private static String decodeWholeBytes(String part) {
    return Base64Url.text(part.length() % 4 == 1 ? part.substring(0, part.length() - 1) : part);
  }
}
