package dev.routeslip.service.outbox;

import dev.routeslip.journal.Base64Url;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Desk;
import dev.routeslip.service.Work;
import dev.routeslip.store.AuditLog;
import dev.routeslip.store.Outbox;
import dev.routeslip.store.Paging;
import dev.routeslip.store.Slice;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.Typing;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outbox as people use it. */
public record Deliveries(Desk desk) {
  private static final Duration BETWEEN_RESETS = Duration.ofMinutes(5);
  private static final int IN_MAILBOX = 30;

  public record Delivery(
      long id,
      String messageId,
      String kind,
      String target,
      String event,
      @Nullable Long submission,
      Outbox.State state,
      int attempts,
      @Nullable String lastError,
      Instant createdAt,
      @Nullable Instant nextAt) {
    static Delivery of(Outbox.Item item) {
      Outbox.Address address = item.address();
      return new Delivery(
          item.id(),
          item.messageId(),
          address.kind(),
          address.target(),
          address.occasion(),
          address.submission(),
          item.state(),
          item.attempts(),
          item.lastError(),
          item.createdAt(),
          item.state() == Outbox.State.PENDING ? item.nextAt() : null);
    }

    public boolean canRetry() {
      return state == Outbox.State.FAILED || (state == Outbox.State.PENDING && lastError != null);
    }
  }

  public record Received(Instant at, Letter letter) {}

  public Slice<Delivery> list(Caller caller, String state, String kind, Paging paging) {
    return desk.read(
        caller,
        work -> {
          work.requireAdministrator();
          return work.store().outbox().list(state, kind, paging).map(Delivery::of);
        });
  }

  public Delivery retry(Caller caller, long id) {
    return desk.write(
        caller,
        work -> {
          work.requireAdministrator();
          Outbox outbox = work.store().outbox();
          Outbox.Item item =
              outbox.find(id).orElseThrow(() -> Refusal.notFound("deliveries.noSuch"));
          if (!Delivery.of(item).canRetry()) {
            throw Refusal.conflict("deliveries.nothingToRetry");
          }
          outbox.settle(id, Outbox.State.PENDING, item.lastError(), work.world().now());
          return Delivery.of(outbox.find(id).orElseThrow());
        });
  }

  public void sendTest(Caller caller, String to) {
    desk.change(
        caller,
        work -> {
          requireMail(work);
          if (!Typing.isEmail(to)) {
            throw Refusal.invalid("to", "value.email");
          }
          new Postings(work)
              .add(
                  Parcel.Mail.of(
                      Notice.TEST,
                      work.directory().personByEmail(to).map(Person::username).orElse(to),
                      null),
                  Notice.TEST.key(),
                  null);
        });
  }

  public void invite(Caller caller, String username) {
    desk.change(
        caller,
        work -> {
          requireMail(work);
          Person person = work.selfOrManaged(username);
          if (!person.canBeAsked()) {
            throw Refusal.conflict("account.cannotSignIn", person.name());
          } else if (person.email().isEmpty()) {
            throw Refusal.conflict("deliveries.noAddress", person.name());
          }
          new Postings(work)
              .mail(
                  Parcel.Mail.of(Notice.INVITATION, person.username(), null),
                  Notice.INVITATION.key());
          work.audit(AuditLog.Action.INVITED, person.username(), "");
        });
  }

  /** For anyone, so it never tells whether there is such an account. */
  public void requestPasswordReset(String usernameOrEmail) {
    String occasion = Notice.PASSWORD_RESET.key();
    desk.change(
        Caller.SYSTEM,
        work ->
            work.directory()
                .find(usernameOrEmail)
                .filter(Person::canBeAsked)
                .map(Person::username)
                // A password would let someone in after their provider has shut them out.
                .filter(
                    username ->
                        !work.store().signIns().hasIdentity(username)
                            || work.store().credentials().passwordHash(username).isPresent())
                .filter(
                    username ->
                        work.store()
                            .outbox()
                            .latest(username, occasion)
                            .filter(
                                last ->
                                    last.createdAt()
                                        .plus(BETWEEN_RESETS)
                                        .isAfter(work.world().now()))
                            .isEmpty())
                .ifPresent(
                    username ->
                        new Postings(work)
                            .mail(
                                Parcel.Mail.of(Notice.PASSWORD_RESET, username, null), occasion)));
  }

  /** The demo's stand-in for the caller's inbox. */
  public List<Received> mailbox(Caller caller) {
    if (!desk.site().demo()) {
      throw Refusal.notFound("error.404");
    }
    return desk.read(
        caller,
        work ->
            work.store().outbox().sentTo(caller.username(), IN_MAILBOX).stream()
                .flatMap(
                    item ->
                        Dispatch.parcel(work.store(), item) instanceof Parcel.Mail mail
                            ? Stream.of(
                                new Received(
                                    item.createdAt(),
                                    new Composer(work, mail, "").letter("/", List.of())))
                            : Stream.empty())
                .toList());
  }

  /** What webhooks are signed with, unless the installation is given a secret. */
  public String ownWebhookSecret(Caller caller) {
    desk.read(caller, Work::administrator);
    return "whsec_"
        + Base64.getEncoder().encodeToString(Base64Url.bytes(desk.secret().mark("webhooks", "")));
  }

  private void requireMail(Work work) {
    work.requireAdministrator();
    if (!desk.site().sendsMail()) {
      throw Refusal.conflict("deliveries.noMail");
    }
  }
}
