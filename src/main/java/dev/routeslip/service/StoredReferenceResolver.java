package dev.routeslip.service;

import static java.util.stream.Collectors.joining;

import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.ReferencePattern;
import dev.routeslip.form.field.FieldContext;
import dev.routeslip.form.field.FileType;
import dev.routeslip.form.field.Option;
import dev.routeslip.form.field.ReferenceResolver;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.value.Answers;
import dev.routeslip.form.value.Value;
import dev.routeslip.people.Person;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.attachment.AttachmentRepository;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Resolves the people, groups, submissions and files that answers refer to, as far as one caller
 * may see them.
 */
public record StoredReferenceResolver(
    Repositories repositories, SubmissionReader reader, Localizer localizer, Mode mode)
    implements ReferenceResolver {
  enum Mode {
    PLAIN,
    /** For answers that will not be stored: any file id resolves to a placeholder file. */
    DRY_RUN,
    /** A linked submission is shown with its status. */
    WITH_STATUSES
  }

  private static final int NEWEST = 200;

  @Override
  public Optional<String> person(String typed) {
    return repositories
        .directory()
        .find(typed)
        .or(() -> repositories.directoryRepository().named(typed))
        .filter(Person::canBeAsked)
        .map(Person::username);
  }

  @Override
  public String nameOf(String username) {
    return repositories.directory().nameOf(username);
  }

  @Override
  public List<Option> people(String group) {
    return repositories.directoryRepository().reviewers("", group, Integer.MAX_VALUE);
  }

  @Override
  public List<Option> groups() {
    return repositories.directoryRepository().groups().stream()
        .map(group -> new Option(group.name(), LocalizedText.of(group.name())))
        .toList();
  }

  @Override
  public List<Option> submissions(String form) {
    return linkable(form, "", List.of(), Set.of(), NEWEST);
  }

  @Override
  public Optional<String> submission(String form, long id, List<String> displayFields) {
    return reader
        .ifReadable(id)
        .map(StoredSubmission::submission)
        .filter(
            submission ->
                submission.form().name().equals(form)
                    && submission.status() != Status.DRAFT
                    && !submission.workflowState().isDeleted())
        .map(
            submission ->
                summary(submission, displayFields)
                    + (mode == Mode.WITH_STATUSES
                        ? " · " + this.localizer.say("status." + submission.status().key())
                        : ""));
  }

  @Override
  public Optional<Value.Attachment> attachment(String id) {
    if (mode == Mode.DRY_RUN) {
      return Optional.of(
          new Value.Attachment(id, id, "application/octet-stream", 1, Sha256.of(id)));
    }
    return repositories
        .files()
        .find(id)
        .filter(upload -> upload.by().equals(reader.person().username()) || isInReadableField(id))
        .map(AttachmentRepository.Upload::file);
  }

  @Override
  public Optional<String> profile(String username, String detail) {
    return Optional.of(repositories.directory().detailOf(username, detail))
        .filter(text -> !text.isEmpty());
  }

  @Override
  public boolean isOneOf(Value.Attachment file, List<FileType> types) {
    return mode == Mode.DRY_RUN
        || FileType.of(repositories.files().ends(file)).filter(types::contains).isPresent();
  }

  @Override
  public Optional<Status> statusOf(long id) {
    return reader.ifReadable(id).map(stored -> stored.submission().status());
  }

  @Override
  public boolean wasErased(long id) {
    return reader.erased(id).isPresent();
  }

  @Override
  public boolean isOnlyConsultedOn(long id) {
    return reader
        .ifReadable(id)
        .filter(stored -> reader.rights(stored.submission()).isOnlyConsulted())
        .isPresent();
  }

  @Override
  public Optional<Long> withReference(String form, String reference) {
    return reference.length() > 2 * ReferencePattern.MAX_LENGTH
        ? Optional.empty()
        : reader
            .readable(
                reader
                    .finder()
                    .ids(
                        SubmissionQuery.of(SubmissionQuery.ListScope.ALL).ofForm(form, reference),
                        PageRequest.first(20)),
                stored -> Map.entry(stored.submission().id(), stored.submission().number()))
            .stream()
            .filter(found -> found.getValue().equalsIgnoreCase(reference))
            .map(Map.Entry::getKey)
            .findFirst();
  }

  @Override
  public boolean inGroup(String username, String group) {
    return repositories.directory().isIn(username, group);
  }

  @Override
  public boolean isServiceAccount() {
    return reader.person().standing().service();
  }

  StoredReferenceResolver in(Mode other) {
    return new StoredReferenceResolver(repositories, reader, localizer, other);
  }

  public boolean isInReadableField(String attachment) {
    return repositories.files().usesOf(attachment).stream()
        .anyMatch(
            use ->
                reader
                    .ifReadable(use.submission())
                    .map(StoredSubmission::submission)
                    .filter(
                        submission ->
                            submission.form().fields().named(use.field()).isPresent()
                                && reader.rights(submission).maySee(use.field()))
                    .isPresent());
  }

  public List<Option> linkable(
      String form, String words, List<String> displayFields, Set<Status> statuses, int limit) {
    Set<Status> submitted =
        !statuses.isEmpty() ? statuses : EnumSet.complementOf(EnumSet.of(Status.DRAFT));
    return reader.readable(
        reader
            .finder()
            .ids(
                SubmissionQuery.of(SubmissionQuery.ListScope.ALL)
                    .ofForm(form, words)
                    .withStatuses(submitted),
                PageRequest.first(limit)),
        stored ->
            new Option(
                String.valueOf(stored.submission().id()),
                LocalizedText.of(
                    "#"
                        + stored.submission().id()
                        + " "
                        + summary(stored.submission(), displayFields))));
  }

  /**
   * A one-line summary of a submission. Its own links to submissions are shown as numbers only, so
   * that a cycle of links cannot recurse for ever.
   */
  String summary(Submission submission, List<String> displayFields) {
    Answers visible = reader.rights(submission).visibleAnswers();
    List<String> wanted =
        displayFields.isEmpty()
            ? Optional.ofNullable(submission.form().listing().titleField()).stream().toList()
            : displayFields;
    String words =
        wanted.stream()
            .flatMap(name -> submission.form().fields().named(name).stream())
            .flatMap(
                field ->
                    visible
                        .get(field.name())
                        .map(
                            value ->
                                field.kind().showsOtherSubmissions()
                                    ? "#" + String.join(" ", field.kind().searchable(value))
                                    : field
                                        .kind()
                                        .show(
                                            value,
                                            new FieldContext(this.localizer, in(Mode.PLAIN))))
                        .stream())
            .collect(joining(" · "));
    return submission.workflowState().reference().map(reference -> reference + " · ").orElse("")
        + TextNormalizer.shortenedLine(
            words.isEmpty() ? this.localizer.say(submission.form().label()) : words);
  }
}
