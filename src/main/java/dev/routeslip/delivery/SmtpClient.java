package dev.routeslip.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.ibm.icu.text.IDNA;
import dev.routeslip.pdf.PdfFile;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.text.TemplateRenderer;
import jakarta.activation.DataHandler;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.ContentDisposition;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.ParameterList;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.jspecify.annotations.Nullable;

/** Sends mail, as text and HTML, through one SMTP server. */
public final class SmtpClient {
  private static final int ENCODED_WORD_LENGTH = 52;
  private static final String MIME = "mail.mime.";

  private final TemplateRenderer templates = new TemplateRenderer();
  private final Session session;
  private final Session utf8Session;
  private final InternetAddress from;
  private final List<String> credentials;
  private final @Nullable SmtpTokenSource tokens;

  /** The open connections of this thread's batch, by the session that they were made for. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Map<Session, SMTPTransport>> batch = new ThreadLocal<>();

  /**
   * Throws {@link IllegalArgumentException} for a bad URL or sender. The message never contains the
   * password.
   *
   * @param url {@code smtp://} or {@code smtps://}, optionally with {@code user:password@}
   * @param tls null to use Java's default trust store
   */
  public SmtpClient(String url, String from, @Nullable SSLSocketFactory tls) {
    this(url, from, tls, null);
  }

  /** With {@code tokens}, it signs in by XOAUTH2, as the URL's user or else as the sender. */
  public SmtpClient(
      String url, String from, @Nullable SSLSocketFactory tls, @Nullable SmtpTokenSource tokens) {
    this.tokens = tokens;
    Matcher parts =
        Pattern.compile(
                "(smtps?)://(?:([^:/]*)(?::(.*))?@)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?(?:\\?starttls=(required|optional|never))?")
            .matcher(url);
    if (!parts.matches() || (tokens == null && parts.group(2) != null && parts.group(3) == null)) {
      throw new IllegalArgumentException(
          "--smtp-url must look like smtp://user:password@host:587, or smtps://… for TLS");
    }
    this.from = sender(from);
    this.credentials =
        tokens != null
            ? List.of(parts.group(2) == null ? this.from.getAddress() : decoded(parts.group(2)))
            : parts.group(2) == null
                ? List.of()
                : Stream.of(parts.group(2), parts.group(3)).map(SmtpClient::decoded).toList();
    boolean implicitTls = parts.group(1).equals("smtps");
    // Require STARTTLS before sending a password to another machine, unless the URL overrides that.
    boolean sendsPasswordRemotely =
        !credentials.isEmpty() && !parts.group(4).matches("localhost|127\\.[\\d.]+|\\[::1]");
    String starttls =
        implicitTls
            ? "never"
            : requireNonNullElse(parts.group(6), sendsPasswordRemotely ? "required" : "optional");
    Properties settings = new Properties();
    Map.of(
            "host",
            parts.group(4),
            "port",
            requireNonNullElse(
                parts.group(5), implicitTls ? "465" : credentials.isEmpty() ? "25" : "587"),
            "auth",
            !credentials.isEmpty(),
            "ssl.enable",
            implicitTls,
            "ssl.checkserveridentity",
            true,
            "starttls.enable",
            !starttls.equals("never"),
            "starttls.required",
            starttls.equals("required"),
            "connectiontimeout",
            10_000,
            "timeout",
            20_000,
            "writetimeout",
            20_000)
        .forEach((key, value) -> settings.put("mail.smtp." + key, value.toString()));
    Optional.ofNullable(tls)
        .ifPresent(factory -> settings.put("mail.smtp.ssl.socketFactory", factory));
    settings.put("mail.smtp.socketFactory.fallback", "false");
    if (tokens != null) {
      settings.put("mail.smtp.auth.mechanisms", "XOAUTH2");
    }
    this.session = Session.getInstance(settings);
    Properties international = new Properties();
    international.putAll(settings);
    international.put(MIME + "allowutf8", "true");
    this.utf8Session = Session.getInstance(international);
  }

  void overOneConnection(Runnable work) {
    Map<Session, SMTPTransport> open = new HashMap<>();
    batch.set(open);
    try {
      work.run();
    } finally {
      batch.remove();
      open.values().forEach(SmtpClient::hangUp);
    }
  }

  void send(String id, RenderedMail rendered) throws IOException {
    try {
      InternetAddress to = new InternetAddress(withAsciiDomain(rendered.address()), true);
      boolean needsUtf8 = !US_ASCII.newEncoder().canEncode(to.getAddress() + from.getAddress());
      Session chosen = needsUtf8 ? utf8Session : session;
      MimeMessage message = message(chosen, id, to, rendered);
      message.saveChanges();
      Map<Session, SMTPTransport> open = batch.get();
      SMTPTransport earlier = open == null ? null : open.remove(chosen);
      SMTPTransport transport = connected(chosen, earlier);
      boolean keep = false;
      try {
        // Without SMTPUTF8, Jakarta Mail would truncate each character of the address to one byte,
        // and the mail could reach someone else.
        if (needsUtf8 && !transport.supportsExtension("SMTPUTF8")) {
          throw new Transport.UndeliverableException(
              "The mail server does not offer SMTPUTF8, which the address "
                  + (US_ASCII.newEncoder().canEncode(to.getAddress()) ? from : to).getAddress()
                  + " needs");
        }
        try {
          transport.sendMessage(message, message.getAllRecipients());
        } catch (MessagingException refusal) {
          // A server may limit the mails of one connection. A refusal also shows that it took
          // nothing.
          if (!transport.equals(earlier) || transport.getLastReturnCode() < 400) {
            throw refusal;
          }
          hangUp(transport);
          transport = connected(chosen, null);
          transport.sendMessage(message, message.getAllRecipients());
        }
        keep = open != null && open.put(chosen, transport) == null;
      } finally {
        if (!keep) {
          hangUp(transport);
        }
      }
    } catch (AddressException bad) {
      throw new Transport.UndeliverableException("The address cannot be used: " + bad.getMessage());
    } catch (MessagingException failure) {
      IOException why = SmtpRefusals.classify(failure);
      if (tokens != null && why instanceof Transport.SettingsRefusedException) {
        tokens.forget();
      }
      throw why;
    }
  }

  /**
   * Asks an earlier connection whether it is still there, since a failure after sending could not
   * be retried safely.
   */
  private SMTPTransport connected(Session chosen, @Nullable SMTPTransport earlier)
      throws MessagingException, IOException {
    if (earlier != null && earlier.isConnected()) {
      return earlier;
    }
    SMTPTransport transport = (SMTPTransport) chosen.getTransport("smtp");
    if (credentials.isEmpty()) {
      transport.connect();
    } else {
      transport.connect(credentials.get(0), tokens != null ? tokens.token() : credentials.get(1));
    }
    return transport;
  }

  private static void hangUp(SMTPTransport transport) {
    try {
      transport.close();
    } catch (MessagingException gone) {
      // Every mail has had its answer by now, so a failed goodbye loses nothing.
    }
  }

  /**
   * Encodes the domain with IDNA 2008, which keeps "ß". The JDK's IDNA 2003 would map it to "ss",
   * which is a different domain.
   */
  private static String withAsciiDomain(String address) throws AddressException {
    int at = address.lastIndexOf('@') + 1;
    if (US_ASCII.newEncoder().canEncode(address.substring(at))) {
      return address;
    }
    IDNA.Info outcome = new IDNA.Info();
    StringBuilder domain =
        IDNA.getUTS46Instance(IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ)
            .nameToASCII(address.substring(at), new StringBuilder(), outcome);
    if (outcome.hasErrors()) {
      throw new AddressException("Its domain is no valid international name");
    }
    return address.substring(0, at) + domain;
  }

  private MimeMessage message(Session chosen, String id, InternetAddress to, RenderedMail rendered)
      throws MessagingException, IOException {
    MimeMessage message =
        new MimeMessage(chosen) {
          @Override
          protected void updateMessageID() throws MessagingException {
            setHeader(
                "Message-ID",
                "<" + id + from.getAddress().substring(from.getAddress().indexOf('@')) + ">");
          }
        };

    to.setPersonal(
        rendered.name().isEmpty() ? null : escapeEncodedWords(rendered.name()), UTF_8.name());
    message.setFrom(from);
    message.setRecipient(MimeMessage.RecipientType.TO, to);
    message.setSubject(escapeEncodedWords(rendered.subject()), UTF_8.name());
    message.setHeader("Auto-Submitted", "auto-generated");
    message.setHeader("Content-Language", rendered.localizer().language());
    MimeMultipart letter =
        new MimeMultipart(
            "alternative",
            part(rendered.text(), "plain"),
            part(
                templates.render("mail/letter", rendered.localizer(), Map.of("letter", rendered)),
                "html"));
    message.setContent(
        rendered.attachment() == null ? letter : withAttachment(letter, rendered.attachment()));
    return message;
  }

  private static MimeMultipart withAttachment(MimeMultipart letter, PdfFile attachment)
      throws MessagingException {
    MimeBodyPart text = new MimeBodyPart();
    text.setContent(letter);
    MimeBodyPart file = new MimeBodyPart();
    file.setDataHandler(
        new DataHandler(new ByteArrayDataSource(attachment.content(), "application/pdf")));
    ParameterList name = new ParameterList();
    name.set("filename", attachment.name(), UTF_8.name());
    file.setHeader("Content-Disposition", new ContentDisposition("attachment", name).toString());
    return new MimeMultipart("mixed", text, file);
  }

  /**
   * Encodes ASCII header text that looks like an RFC 2047 encoded word. Jakarta Mail encodes only
   * non-ASCII headers, so the mail client would otherwise decode that text.
   */
  private static String escapeEncodedWords(String text) {
    if (!text.contains("=?") || !US_ASCII.newEncoder().canEncode(text)) {
      return text;
    }
    return Base64.getMimeEncoder(ENCODED_WORD_LENGTH, new byte[] {'\n'})
        .encodeToString(text.getBytes(US_ASCII))
        .lines()
        .map(word -> "=?UTF-8?B?" + word + "?=")
        .collect(joining(" "));
  }

  private static MimeBodyPart part(String text, String type) throws MessagingException {
    MimeBodyPart part = new MimeBodyPart();
    part.setText(text, UTF_8.name(), type);
    return part;
  }

  private static InternetAddress sender(String from) {
    try {
      InternetAddress address = new InternetAddress(from, true);
      address.setAddress(withAsciiDomain(address.getAddress()));
      address.setPersonal(address.getPersonal(), UTF_8.name());
      return address;
    } catch (AddressException | IOException e) {
      throw new IllegalArgumentException(
          "--mail-from must be an address, such as 'Forms <forms@example.org>'", e);
    }
  }

  private static String decoded(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
