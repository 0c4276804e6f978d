package dev.routeslip.service.guest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.people.Guests;
import dev.routeslip.people.Preferences;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.OutboxHandler;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.store.guest.GuestRepository;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.TextNormalizer;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Mails a guest's code. The mail's wording is fixed, and holds nothing that anybody typed. */
public record GuestCodeSender(Transactions transactions, Transport transport)
    implements OutboxHandler {
  @Override
  public boolean handles(OutboxPayload payload) {
    return payload instanceof OutboxPayload.GuestCode;
  }

  @Override
  public void deliver(
      OutboxRepository.Item item, OutboxPayload payload, Consumer<OutboxRepository.State> doneLater)
      throws IOException {
    OutboxPayload.GuestCode code = (OutboxPayload.GuestCode) payload;
    Optional<RenderedMail> mail =
        transactions.read(
            Caller.SYSTEM,
            tx ->
                tx.repositories()
                    .guests()
                    .session(code.session(), tx.now())
                    .map(session -> render(tx, code, session)));
    try {
      if (mail.isPresent()) {
        transport.send(item.messageId(), mail.get());
      }
      record(
          item,
          mail.isPresent() ? OutboxRepository.State.SENT : OutboxRepository.State.DROPPED,
          null);
    } catch (Transport.UndeliverableException refused) {
      // Not a failure, or any stranger could fill the administrators' list of failed deliveries.
      record(
          item,
          OutboxRepository.State.DROPPED,
          TextNormalizer.shortenedLine(String.valueOf(refused.getMessage())));
    }
  }

  private RenderedMail render(
      Transaction tx, OutboxPayload.GuestCode code, GuestRepository.Session session) {
    Localizer localizer =
        tx.site().localizerFor(new Preferences(code.language(), null, null, false), List.of());
    String site = tx.site().saved().name();
    String address = Guests.addressOf(code.to());
    return GuestCodes.isWithheld(tx, session, code.form())
        ? new RenderedMail(
            address,
            "",
            localizer,
            localizer.say("guest.mail.accountSubject", site),
            List.of(localizer.say("guest.mail.account", site), localizer.say("guest.mail.ignore")),
            List.of(),
            new RenderedMail.Link(
                localizer.say("design.fillIn"),
                transport.siteUrl()
                    + "/forms/"
                    + URLEncoder.encode(String.valueOf(code.form()), UTF_8)
                    + "/new"))
        : new RenderedMail(
            address,
            "",
            localizer,
            localizer.say("guest.mail.subject", site),
            List.of(
                localizer.say("guest.mail.code"),
                GuestCodes.of(tx, session),
                localizer.say("guest.mail.once"),
                localizer.say("guest.mail.ignore")),
            List.of(),
            null);
  }

  private void record(
      OutboxRepository.Item item, OutboxRepository.State state, @Nullable String error) {
    transactions.update(
        Caller.SYSTEM,
        tx -> tx.repositories().outbox().recordOutcome(item.id(), state, error, tx.now()));
  }
}
