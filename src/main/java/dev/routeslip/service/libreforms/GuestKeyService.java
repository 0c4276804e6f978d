package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Client;
import dev.routeslip.service.RateLimit;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.OutboxWriter;
import dev.routeslip.store.guest.GuestRepository;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Mails a stranger a key with which they submit one public form once, as a guest. */
public record GuestKeyService(Transactions transactions, DocumentService documents) {
  public static final String PREFIX = "rg_";
  private static final Duration LIFETIME = Duration.ofHours(4);

  /** It answers the same for every address, so that it shows nothing of who is known. */
  public void send(String form, String address, String client, Localizer localizer) {
    Map<RateLimit, String> limits =
        Map.of(
            RateLimit.CODES_FOR_ADDRESS,
            Guests.mailboxOf(address),
            RateLimit.CODES_FOR_CLIENT,
            client,
            RateLimit.CODES_FOR_SITE,
            "");
    // A flood is refused in a read transaction, and so never queues for the writer.
    LocalizedText label =
        transactions.read(
            Caller.SYSTEM,
            tx -> {
              Form open =
                  tx.repositories()
                      .forms()
                      .latest(form)
                      .map(FormVersion::form)
                      .filter(found -> found.listing().isPublic() && found.listing().active())
                      .orElseThrow(() -> RefusedException.notFound("form.notFound", form));
              if (!TextNormalizer.isEmail(address)) {
                throw RefusedException.invalid("email", "value.email");
              } else if (!tx.site().sendsMail()) {
                throw RefusedException.conflict("guest.noMail");
              }
              limits.forEach((limit, subject) -> limit.check(tx, subject, 1));
              return open.label();
            });
    String guest = Guests.named(address);
    String key = PREFIX + RandomTokens.token();
    transactions.update(
        Caller.SYSTEM,
        tx -> {
          limits.forEach((limit, subject) -> limit.spend(tx, subject, 1));
          // Staff get no key, or they could submit as a guest and then approve it as themselves.
          boolean isStaff = tx.directory().accountOfGuest(guest).isPresent();
          if (!isStaff) {
            tx.repositories()
                .guests()
                .add(
                    new GuestRepository.Session(
                        Sha256.of(key), entranceOf(form), guest, true, 0, tx.now().plus(LIFETIME)));
          }
          new OutboxWriter(tx)
              .add(
                  new OutboxPayload.Mail(
                      guest,
                      null,
                      Map.of(localizer.language(), localizer.say("libreforms.keySubject", label)),
                      Map.of(
                          localizer.language(),
                          isStaff
                              ? localizer.say("libreforms.useOwnToken", label)
                              : localizer.say("libreforms.keyBody", label) + "\n\n" + key),
                      null,
                      null,
                      null),
                  "guest_key",
                  null);
        });
  }

  /**
   * Empty if the key is not for this form, has expired or is spent. A refused submission does not
   * spend it.
   */
  public Optional<ObjectNode> create(
      String key, String form, ObjectNode fields, Localizer localizer, Client client) {
    Function<Transaction, Optional<GuestRepository.Session>> session =
        tx ->
            tx.repositories()
                .guests()
                .session(Sha256.of(key), tx.now())
                .filter(found -> found.entrance().equals(entranceOf(form)));
    return transactions
        .read(Caller.SYSTEM, session)
        .flatMap(
            known ->
                transactions.write(
                    Caller.SYSTEM,
                    tx ->
                        session
                            .apply(tx)
                            .map(
                                found -> {
                                  tx.repositories().guests().remove(found.id());
                                  return documents.create(
                                      new Caller(
                                          found.guest(),
                                          new Authentication(
                                              Authentication.Method.EMAIL_CODE, null),
                                          localizer,
                                          client,
                                          false,
                                          ""),
                                      form,
                                      fields);
                                })));
  }

  private static String entranceOf(String form) {
    return "key " + form;
  }
}
