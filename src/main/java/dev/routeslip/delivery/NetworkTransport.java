package dev.routeslip.delivery;

import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Sends outbox items over SMTP and HTTP.
 *
 * @param smtp null if no mail server is configured
 * @param pretendsMail whether mail counts as sent when there is no mail server, as in the demo
 */
public record NetworkTransport(
    String siteUrl, @Nullable SmtpClient smtp, boolean pretendsMail, WebhookClient http)
    implements Transport {
  @Override
  public void overOneConnection(Runnable work) {
    if (smtp == null) {
      work.run();
    } else {
      smtp.overOneConnection(work);
    }
  }

  @Override
  public void send(String messageId, RenderedMail rendered) throws IOException {
    if (smtp != null) {
      smtp.send(messageId, rendered);
    } else if (!pretendsMail) {
      throw new IOException("No mail server is set");
    }
  }

  @Override
  public void send(String messageId, OutboxPayload.Webhook webhook) throws IOException {
    http.send(messageId, webhook);
  }

  @Override
  public void send(String messageId, OutboxPayload.Request request) throws IOException {
    http.send(messageId, request);
  }
}
