package dev.routeslip.service.outbox;

import java.io.IOException;

/** The ways out of the process. A call returns only if the receiver took what it was given. */
public interface Couriers {
  /** Trying again would not help. */
  final class Undeliverable extends IOException {
    public Undeliverable(String why) {
      super(why);
    }
  }

  /** Where people reach the site, for the links in mails. */
  String siteUrl();

  void send(String messageId, Letter letter) throws IOException;

  void send(String messageId, Parcel.Webhook webhook) throws IOException;

  void send(String messageId, Parcel.Request request) throws IOException;
}
