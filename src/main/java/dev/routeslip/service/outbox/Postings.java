package dev.routeslip.service.outbox;

import dev.routeslip.service.Work;
import dev.routeslip.store.Outbox;
import dev.routeslip.text.Json;
import dev.routeslip.text.Words;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** Puts parcels into the outbox, within the caller's transaction. */
public record Postings(Work work) {
  static final int MAX_DEPTH = 5;
  static final int MAX_IN_CHAIN = 100;

  private static final LocalTime DIGEST_TIME = LocalTime.of(7, 0);

  /** Nothing is queued if there is no mail server, or no address. */
  public void mail(Parcel.Mail mail, String occasion) {
    if (canReach(mail.to())) {
      add(mail, occasion, mail.about() == null ? null : mail.about().submission());
    }
  }

  void add(Parcel parcel, String occasion, @Nullable Long submission) {
    store(parcel, occasion, submission, Outbox.State.PENDING, now());
  }

  /** One of the product's own mails about a submission, which a digest may gather. */
  void notify(Notice notice, String username, Parcel.Moment about) {
    Parcel.Mail mail = Parcel.Mail.of(notice, username, about);
    if (!canReach(username)) {
      return;
    } else if (!work.store().directory().preferences(username).digest()) {
      add(mail, notice.key(), about.submission());
      return;
    }
    store(mail, notice.key(), about.submission(), Outbox.State.HELD, now());
    scheduleDigest(username);
  }

  void scheduleDigest(String username) {
    if (outbox()
        .latest(username, Notice.DIGEST.key())
        .filter(digest -> digest.state() == Outbox.State.PENDING)
        .isEmpty()) {
      ZonedDateTime today = now().atZone(work.wordsOf(username).zone()).with(DIGEST_TIME);
      store(
          Parcel.Mail.of(Notice.DIGEST, username, null),
          Notice.DIGEST.key(), null,
          Outbox.State.PENDING,
          (today.toInstant().isAfter(now()) ? today : today.plusDays(1)).toInstant());
    }
  }

  /**
   * A change to another submission, which may set off more. Past a limit it is listed as failed.
   */
  void chain(Parcel parcel, String occasion, long submission, Outbox.Link link) {
    boolean runaway =
        link.depth() > MAX_DEPTH || outbox().countInChain(link.chain()) >= MAX_IN_CHAIN;
    outbox().add(parcel.address(occasion, submission), Json.write(parcel), link, runaway ? Outbox.State.FAILED : Outbox.State.PENDING,
        runaway ? Words.ENGLISH.say("deliveries.runaway", MAX_DEPTH, MAX_IN_CHAIN) : null, now(), now());
  }

  private boolean canReach(String to) {
    return work.desk().site().sendsMail()
        && work.directory()
            .person(to)
            .map(person -> person.isActive() && !person.email().isEmpty())
            .orElse(to.contains("@"));
  }

  private void store(Parcel parcel, String occasion, @Nullable Long submission, Outbox.State state, Instant due) {
    outbox().add(parcel.address(occasion, submission), Json.write(parcel), null, state, null, now(), due);
  }

  private Outbox outbox() {
    return work.store().outbox();
  }

  private Instant now() {
    return work.world().now();
  }
}
