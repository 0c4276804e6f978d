package dev.routeslip.delivery;

import dev.routeslip.service.outbox.Couriers;
import dev.routeslip.service.outbox.Letter;
import dev.routeslip.service.outbox.Parcel;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The real ways out.
 *
 * @param smtp null if no mail server is set
 * @param pretendsMail whether mail counts as sent without one, as in the demo
 */
public record Network(String siteUrl, @Nullable Smtp smtp, boolean pretendsMail, HttpCourier http)
    implements Couriers {
  @Override
  public void send(String messageId, Letter letter) throws IOException {
    if (smtp != null) {
      smtp.send(messageId, letter);
    } else if (!pretendsMail) {
      throw new IOException("No mail server is set");
    }
  }

  @Override
  public void send(String messageId, Parcel.Webhook webhook) throws IOException {
    http.send(messageId, webhook);
  }

  @Override
  public void send(String messageId, Parcel.Request request) throws IOException {
    http.send(messageId, request);
  }
}
