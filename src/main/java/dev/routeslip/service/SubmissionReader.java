package dev.routeslip.service;

import dev.routeslip.engine.rules.EngineContext;
import dev.routeslip.engine.rules.SubmissionRights;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.FormVersion;
import dev.routeslip.journal.Tombstone;
import dev.routeslip.people.Person;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.list.SubmissionFinder;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads submissions for one person, and gives out only those that the person may see. */
public record SubmissionReader(
    Repositories repositories, Person person, EngineContext engineContext) {
  public Optional<StoredSubmission> ifReadable(long id) {
    return person.equals(Viewer.OUTSIDER)
        ? Optional.empty()
        : repositories
            .submissions()
            .load(id)
            .filter(stored -> rights(stored.submission()).mayView());
  }

  /** A submission that the person may not read is refused as if it did not exist. */
  public StoredSubmission readable(long id) {
    return ifReadable(id)
        .orElseThrow(
            () ->
                erased(id)
                    .<RefusedException>map(
                        tombstone -> new ErasedException(tombstone, engineContext.directory()))
                    .orElseGet(() -> RefusedException.notFound("submission.notFound")));
  }

  /** The submission's tombstone, if it was erased and the person could read it before. */
  public Optional<Tombstone> erased(long id) {
    return person.equals(Viewer.OUTSIDER)
        ? Optional.empty()
        : repositories
            .tombstones()
            .find(id)
            .filter(
                tombstone ->
                    new FormerReaders(repositories, engineContext).include(person, tombstone));
  }

  public <T> List<T> readable(List<Long> ids, Function<StoredSubmission, T> toView) {
    List<T> views = new ArrayList<>();
    eachReadable(ids, stored -> views.add(toView.apply(stored)));
    return views;
  }

  /**
   * A query only narrows the search. The engine's own check decides for each id whether it may be
   * read.
   */
  public void eachReadable(List<Long> ids, Predicate<StoredSubmission> wantsMore) {
    repositories
        .submissions()
        .each(ids, stored -> !rights(stored.submission()).mayView() || wantsMore.test(stored));
  }

  public <T> ResultPage<T> list(
      SubmissionQuery query, PageRequest paging, Function<StoredSubmission, T> toView) {
    ResultPage<Long> ids = finder().find(query, paging);
    return new ResultPage<>(readable(ids.items(), toView), ids.total(), ids.more());
  }

  public SubmissionFinder finder() {
    return repositories.finder(person, engineContext);
  }

  /** A new submission of the form's newest version, with the person as its submitter. */
  public Submission blank(String form, @Nullable String externalRef) {
    FormVersion version =
        repositories
            .forms()
            .latest(form)
            .orElseThrow(() -> RefusedException.notFound("form.notFound", form));
    return Submission.blank(version, person.username(), externalRef, engineContext.now());
  }

  SubmissionRights rights(Submission submission) {
    return new SubmissionRights(submission, person, engineContext);
  }
}
