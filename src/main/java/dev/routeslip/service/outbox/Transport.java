package dev.routeslip.service.outbox;

import java.io.IOException;

/**
 * Sends mails, webhooks and HTTP requests. Each {@code send} throws unless the receiver accepted
 * the message.
 */
public interface Transport {
  /** A permanent failure, which is not retried. */
  final class UndeliverableException extends IOException {
    public UndeliverableException(String why) {
      super(why);
    }
  }

  /**
   * The mail server refuses our settings, such as the password or the sender. The mail waits until
   * they are mended.
   */
  final class SettingsRefusedException extends IOException {
    public SettingsRefusedException(String why) {
      super(why);
    }
  }

  /** The site's public URL, for the links in mails. */
  String siteUrl();

  /** Runs work whose mails may share one connection to the mail server. */
  default void overOneConnection(Runnable work) {
    work.run();
  }

  void send(String messageId, RenderedMail rendered) throws IOException;

  void send(String messageId, OutboxPayload.Webhook webhook) throws IOException;

  void send(String messageId, OutboxPayload.Request request) throws IOException;
}
