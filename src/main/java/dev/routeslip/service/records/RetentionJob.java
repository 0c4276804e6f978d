package dev.routeslip.service.records;

import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.outbox.NoticeMails;
import dev.routeslip.store.records.RetentionRepository;
import dev.routeslip.text.HeapPermits;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Erases what forms keep no longer, once administrators have had a day's notice, and drafts that
 * nobody touches.
 */
public record RetentionJob(Transactions transactions) {
  private static final Duration NOTICE = Duration.ofDays(1);

  /** A notice is sent when a submission is this close to its time. */
  private static final Duration LEAD = Duration.ofDays(2);

  /** A notice covers a week more than it must, so that a busy form mails weekly and not daily. */
  private static final Duration COVER = LEAD.plusDays(7);

  /** Submissions that administrators were told of, and that are not erased yet. */
  public record Announced(String form, String label, int count, Instant from, LocalDate endedBy) {}

  public void run() {
    List<String> forms =
        transactions
            .database()
            .read(
                repositories -> {
                  // An earlier release stored no end times, and they are filled in with the list
                  // index.
                  List<String> unread = repositories.listIndex().formsBeingFilled();
                  return repositories.forms().latestOfEach().stream()
                      .map(FormVersion::form)
                      .filter(form -> form.keepFor() != null && !unread.contains(form.name()))
                      .map(Form::name)
                      .toList();
                });
    for (String form : forms) {
      transactions.update(Caller.SYSTEM, tx -> announce(tx, form));
      inBatches((tx, skipped) -> eraseDue(tx, form, skipped));
    }
    if (transactions.site().saved().draftDays() > 0) {
      inBatches(RetentionJob::eraseDrafts);
    }
  }

  public static List<Announced> announced(Transaction tx) {
    List<Announced> announced = new ArrayList<>();
    for (FormVersion version : tx.repositories().forms().latestOfEach()) {
      Form form = version.form();
      Optional.ofNullable(form.keepFor())
          .flatMap(keep -> noticeOf(tx, form.name(), keep))
          .ifPresent(
              notice ->
                  announced.add(
                      new Announced(
                          form.name(),
                          tx.viewer().localizer().say(form.label()),
                          tx.repositories()
                              .retention()
                              .countEnded(form.name(), Instant.EPOCH, notice.covered()),
                          notice.toldAt().plus(NOTICE),
                          LocalDate.ofInstant(notice.covered(), tx.site().calendar().zone()))));
    }
    return announced.stream().filter(batch -> batch.count() > 0).toList();
  }

  /** When the submission ended, or else was deleted, by its signed journal. */
  static Optional<Instant> endOf(Submission submission) {
    List<Event> history = submission.workflowState().history();
    return submission
        .endedAt()
        .or(
            () ->
                submission.workflowState().isDeleted() && !history.isEmpty()
                    ? Optional.of(history.get(history.size() - 1).at())
                    : Optional.empty());
  }

  /** The ids that a batch looked at, and those of them that it erased. */
  private record Batch(List<Long> seen, List<Long> erased) {}

  /**
   * Each batch is given the ids that earlier batches passed by, so that these cannot keep it from
   * the rest.
   */
  private void inBatches(BiFunction<Transaction, Set<Long>, Batch> erasing) {
    Set<Long> skipped = new HashSet<>();
    Batch batch;
    do {
      try {
        batch = transactions.write(Caller.SYSTEM, tx -> erasing.apply(tx, skipped));
      } finally {
        HeapPermits.release();
      }
      skipped.addAll(batch.seen());
      batch.erased().forEach(skipped::remove);
    } while (!batch.seen().isEmpty());
  }

  private static void announce(Transaction tx, String form) {
    Form newest = tx.repositories().forms().latest(form).orElseThrow().form();
    RetentionPeriod keep = newest.keepFor();
    if (keep == null) {
      return;
    }
    RetentionRepository retention = tx.repositories().retention();
    Optional<RetentionRepository.Notice> last = noticeOf(tx, form, keep);
    Instant covered = last.map(RetentionRepository.Notice::covered).orElse(Instant.EPOCH);
    if (last.filter(notice -> notice.toldAt().plus(NOTICE).isAfter(tx.now())).isPresent()
        || retention.countEnded(form, covered, keep.before(tx.now().plus(LEAD))) == 0) {
      return;
    }
    Instant covering = Collections.min(List.of(tx.now(), keep.before(tx.now().plus(COVER))));
    retention.put(form, new RetentionRepository.Notice(keep.text(), tx.now(), covering, covered));
    new NoticeMails(tx)
        .toAdministrators(
            NoticeMails.Notice.ERASURE_DUE,
            retention.countEnded(form, covered, covering),
            newest.label(),
            keep.inWords(),
            tx.now().plus(NOTICE));
  }

  private static Batch eraseDue(Transaction tx, String form, Set<Long> skipped) {
    RetentionPeriod keep = tx.repositories().forms().latest(form).orElseThrow().form().keepFor();
    RetentionRepository.Notice notice = keep == null ? null : noticeOf(tx, form, keep).orElse(null);
    if (keep == null || notice == null) {
      return new Batch(List.of(), List.of());
    }
    Instant told =
        notice.toldAt().plus(NOTICE).isAfter(tx.now()) ? notice.coveredEarlier() : notice.covered();
    List<Long> ids =
        unseen(
            tx.repositories()
                .retention()
                .endedBy(
                    form,
                    Collections.min(List.of(told, keep.before(tx.now()))),
                    Erasure.BATCH + skipped.size()),
            skipped);
    // The row's end time is not signed, so changing it must not get a submission erased.
    List<Long> erased =
        Erasure.of(
            tx,
            ids,
            Tombstone.Cause.RETENTION,
            keep.text(),
            submission ->
                !submission.origin().altered()
                    && submission.form().name().equals(form)
                    && endOf(submission)
                        .filter(end -> !keep.after(end).isAfter(tx.now()))
                        .isPresent());

    return new Batch(ids, erased);
  }

  private static Batch eraseDrafts(Transaction tx, Set<Long> skipped) {
    int days = tx.site().saved().draftDays();
    List<Long> ids =
        days == 0
            ? List.of()
            : unseen(
                tx.repositories()
                    .retention()
                    .draftsUntouchedSince(
                        tx.now().minus(Duration.ofDays(days)), Erasure.BATCH + skipped.size()),
                skipped);
    List<Long> erased =
        Erasure.of(
            tx,
            ids,
            Tombstone.Cause.DRAFT_EXPIRY,
            days + "d",
            submission -> !submission.origin().altered() && submission.status() == Status.DRAFT);

    return new Batch(ids, erased);
  }

  private static Optional<RetentionRepository.Notice> noticeOf(
      Transaction tx, String form, RetentionPeriod keep) {
    return tx.repositories()
        .retention()
        .notice(form)
        .filter(notice -> notice.keepFor().equals(keep.text()));
  }

  private static List<Long> unseen(List<Long> ids, Set<Long> skipped) {
    return ids.stream().filter(id -> !skipped.contains(id)).limit(Erasure.BATCH).toList();
  }
}
