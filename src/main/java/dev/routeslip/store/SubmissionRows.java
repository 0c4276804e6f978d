package dev.routeslip.store;

import dev.routeslip.engine.state.Course;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.Timer;
import dev.routeslip.journal.Head;
import dev.routeslip.store.schema.tables.records.SubmissionsRecord;
import java.util.Objects;
import java.util.stream.IntStream;

/** A submission's current-state row, which follows from its journal alone. */
final class SubmissionRows {
  private SubmissionRows() {}

  static SubmissionsRecord of(Submission submission, Head head) {
    Course course = submission.course();
    SubmissionsRecord row = new SubmissionsRecord();
    row.setForm(submission.form().name());
    row.setFormVersionId(submission.version().id());
    row.setSubmitter(submission.submitter());
    row.setExternalRef(submission.origin().externalRef());
    row.setStatus(course.status().key());
    row.setStage(course.visit().stage());
    row.setRevision(course.revision());
    row.setDeleted(course.isDeleted());
    row.setNeedsAdministrator(course.needsAdministrator());
    row.setSubmittedAt(course.history().isEmpty() ? null : submission.submittedAt());
    row.setDueAt(course.timer().map(Timer::dueAt).orElse(null));
    row.setTimeoutAt(course.armedTimer().map(Timer::dueAt).orElse(null));
    row.setHeadSeq(head.seq());
    row.setHeadSha256(head.hash());
    return row;
  }

  /** Compares the columns that were set in the expected row. */
  static boolean agree(org.jooq.Record stored, org.jooq.Record expected) {
    return IntStream.range(0, expected.size())
        .allMatch(
            column ->
                !expected.changed(column)
                    || Objects.equals(expected.get(column), stored.get(column)));
  }
}
