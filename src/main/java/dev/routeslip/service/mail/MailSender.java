package dev.routeslip.service.mail;

import static java.util.Objects.requireNonNull;

import dev.routeslip.pdf.PdfFile;
import dev.routeslip.people.Guests;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.service.outbox.OutboxDispatcher;
import dev.routeslip.service.outbox.OutboxHandler;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.outbox.Transport;
import dev.routeslip.service.pdf.PdfFolderWriter;
import dev.routeslip.service.pdf.PdfService;
import dev.routeslip.store.outbox.OutboxRepository;
import dev.routeslip.text.LowerCaseEnum;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Composes a queued mail or digest for its recipient, and hands it to the mail server. */
public record MailSender(
    Transactions transactions, SignInService signIns, PdfService pdfs, Transport transport)
    implements OutboxHandler {
  private static final Duration LATE_AFTER = Duration.ofMinutes(1);
  private static final int MOST_IN_DIGEST = 500;

  @Override
  public boolean handles(OutboxPayload payload) {
    return payload instanceof OutboxPayload.Mail;
  }

  @Override
  public void deliver(
      OutboxRepository.Item item, OutboxPayload payload, Consumer<OutboxRepository.State> doneLater)
      throws IOException {
    OutboxPayload.Mail mail = (OutboxPayload.Mail) payload;
    boolean digest = item.address().occasion().equals(BuiltInMail.DIGEST.key());
    List<OutboxRepository.Item> held =
        digest
            ? transactions
                .database()
                .read(repositories -> repositories.outbox().heldFor(mail.to(), MOST_IN_DIGEST))
            : List.of();
    // The sign-in link is made at sending time, so that it is never stored in the outbox and its 24
    // hours start when the mail is sent.
    Optional<String> link =
        LowerCaseEnum.find(BuiltInMail.class, item.address().occasion())
            .filter(BuiltInMail::carriesSignInLink)
            .map(builtInMail -> signIns.linkForMail(mail.to()));
    String path = link.map(secret -> "/link/" + secret).orElse("/");
    boolean late =
        item.attempts() > 1 || transactions.now().isAfter(item.createdAt().plus(LATE_AFTER));
    record Composed(boolean afterMailProblem, Optional<RenderedMail> letter) {}
    Composed composed =
        transactions.read(
            Caller.SYSTEM,
            system ->
                new Composed(
                    system.repositories().settings().mailProblem().isPresent(),
                    (NoticeMails.isAboutAccount(item.address().occasion())
                            ? Optional.of(system.asOutsider())
                            : system.asReader(mail.to()))
                        .flatMap(
                            tx -> {
                              MailComposer composer =
                                  new MailComposer(tx, mail, transport.siteUrl());
                              List<RenderedMail.Link> lines =
                                  held.stream()
                                      .map(
                                          one ->
                                              new MailComposer(
                                                  tx,
                                                  (OutboxPayload.Mail)
                                                      OutboxDispatcher.readPayload(
                                                          tx.repositories(), one),
                                                  transport.siteUrl()))
                                      .filter(one -> !one.isOutOfDate())
                                      .map(one -> one.render("/", List.of()))
                                      .map(
                                          one ->
                                              new RenderedMail.Link(
                                                  one.subject(),
                                                  requireNonNull(one.button()).url()))
                                      .distinct()
                                      .toList();
                              return (digest
                                      ? lines.isEmpty()
                                      : (late || Guests.isGuest(mail.to()))
                                          && composer.isOutOfDate())
                                  ? Optional.empty()
                                  : Optional.of(composer.render(path, lines));
                            })));
    Optional<RenderedMail> letter = composed.letter();
    if (letter.isPresent()) {
      try {
        transport.send(item.messageId(), withAttachment(letter.get(), mail));
      } catch (Transport.SettingsRefusedException | Transport.UndeliverableException refused) {
        link.ifPresent(
            secret ->
                transactions
                    .database()
                    .update(repositories -> repositories.credentials().revoke(secret)));
        throw refused;
      }
    }
    OutboxRepository.State outcome =
        letter.isPresent() ? OutboxRepository.State.SENT : OutboxRepository.State.DROPPED;
    if (!digest && !composed.afterMailProblem()) {
      doneLater.accept(outcome);
      return;
    }
    transactions.update(
        Caller.SYSTEM,
        tx -> {
          Stream.concat(Stream.of(item), held.stream())
              .forEach(
                  done ->
                      tx.repositories()
                          .outbox()
                          .recordOutcome(done.id(), outcome, null, transactions.now()));
          if (letter.isPresent() && tx.repositories().settings().mailProblem().isPresent()) {
            tx.repositories().settings().setMailProblem("");
            tx.repositories().outbox().retryLaneNow(item.address().lane(), transactions.now());
          }
          if (digest && !tx.repositories().outbox().heldFor(mail.to(), 1).isEmpty()) {
            new MailQueue(tx).scheduleDigest(mail.to(), held.size() == MOST_IN_DIGEST);
          }
        });
  }

  private RenderedMail withAttachment(RenderedMail letter, OutboxPayload.Mail mail) {
    return mail.attachment() == null || mail.about() == null
        ? letter
        : letter.attaching(
            pdfs.forRecipient(mail.to(), mail.about().submission(), mail.attachment())
                .map(
                    pdf ->
                        new PdfFile(PdfFolderWriter.safeName(pdf.name()) + ".pdf", pdf.content())));
  }
}
