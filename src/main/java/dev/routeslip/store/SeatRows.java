package dev.routeslip.store;

import dev.routeslip.engine.state.Seat;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Review;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Strategy;
import dev.routeslip.store.schema.tables.Seats;
import dev.routeslip.store.schema.tables.records.SeatsRecord;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** A submission's seats as rows, with what the queue needs to know of each. */
final class SeatRows {
  private SeatRows() {}

  /** Written out, not bound, or SQLite would not use the partial indexes. */
  static Condition isOpen(Seats seats) {
    return seats.STATE.eq(DSL.inline(Seat.State.OPEN.key()));
  }

  /** By seat number. */
  static Map<Integer, SeatsRecord> of(Submission submission) {
    Set<Seat> due = Set.copyOf(submission.course().dueSeats());
    Stage stage = submission.stage();
    Map<Integer, SeatsRecord> rows = new TreeMap<>();
    submission
        .course()
        .seats()
        .forEach(
            seat ->
                rows.put(seat.number(), of(submission, seat, due.contains(seat) ? stage : null)));
    return rows;
  }

  /** Whom round robin chose for this seat, if it was round robin that filled it. */
  static @Nullable String pickedInTurn(Submission submission, Seat seat) {
    boolean rota =
        submission.stageNamed(submission.course().visits().get(seat.visit()).stage()).stream()
            .flatMap(stage -> stage.review().tracks().stream())
            .anyMatch(
                track ->
                    track.name().equals(seat.track())
                        && track.strategy() == Strategy.Plain.ROUND_ROBIN);
    return rota ? seat.holders().get(0).name() : null;
  }

  private static SeatsRecord of(Submission submission, Seat seat, @Nullable Stage dueAt) {
    Optional<Review> review =
        Optional.ofNullable(dueAt).filter(Stage::isReviewed).map(Stage::review);
    SeatsRecord row = new SeatsRecord();
    row.setSubmissionId(submission.id());
    row.setNumber(seat.number());
    row.setVisit(seat.visit());
    row.setTrack(seat.track());
    row.setPerson(seat.holder().group() ? null : seat.holder().name());
    row.setGroupName(seat.holder().group() ? seat.holder().name() : null);
    row.setState(seat.state().key());
    row.setDecidedBy(seat.decidedBy());
    row.setQueued(dueAt != null);
    row.setForReview(review.isPresent());
    row.setBarred(
        review
            .filter(terms -> !terms.admitsSubmitter(terms.track(seat.track())))
            .map(terms -> submission.submitter())
            .orElse(""));
    row.setOpenToSuperiors(review.filter(terms -> terms.voting().allowsHigherLevel()).isPresent());
    row.setStageGroup(review.flatMap(terms -> terms.track(seat.track()).group()).orElse(null));
    return row;
  }
}
