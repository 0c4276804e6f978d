package dev.routeslip.service.records;

import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.service.Transaction;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Guards the publishing of a form whose {@code keep_for} is new or changed. */
public final class RetentionCheck {
  /** Publishing would erase submissions, and the caller has not confirmed that. */
  public static final class UnconfirmedException extends RefusedException {
    UnconfirmedException(Message reason) {
      super(Kind.CONFLICT, reason, List.of());
    }
  }

  private RetentionCheck() {}

  public static void beforePublishing(Transaction tx, Form form, boolean confirmed) {
    Optional<Form> published = tx.repositories().forms().latest(form.name()).map(FormVersion::form);
    RetentionPeriod before = published.map(Form::keepFor).orElse(null);
    RetentionPeriod keep = form.keepFor();
    if (published.isEmpty() || Objects.equals(before, keep)) {
      return;
    }
    tx.repositories().retention().forgetNotice(form.name());
    if (keep == null || (before != null && before.isShorterThan(keep))) {
      return;
    } else if (!tx.viewer().person().isAdmin()) {
      // Otherwise a designer could erase what only an administrator may.
      throw RefusedException.forbidden("retention.administratorsOnly", form.label());
    }
    int due =
        tx.repositories().retention().countEnded(form.name(), Instant.EPOCH, keep.before(tx.now()))
            + tx.repositories().retention().countEndedUnread(form.name(), keep.before(tx.now()));
    if (due > 0 && !confirmed) {
      throw new UnconfirmedException(
          Message.of("retention.question", due, form.label(), keep.inWords()));
    }
  }
}
