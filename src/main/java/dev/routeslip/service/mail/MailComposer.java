package dev.routeslip.service.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.routeslip.engine.rules.SeatAccess;
import dev.routeslip.engine.state.Event;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.action.FormAction;
import dev.routeslip.form.action.MailPlaceholder;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.value.Answers;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Guests;
import dev.routeslip.people.Person;
import dev.routeslip.service.GuestEntrance;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.outbox.RenderedMail;
import dev.routeslip.service.view.HistoryItemView;
import dev.routeslip.service.view.SubmissionSummaryView;
import dev.routeslip.service.view.SubmissionTitle;
import dev.routeslip.store.campaign.Campaign;
import dev.routeslip.store.mail.MailTemplateRepository;
import dev.routeslip.store.submission.StoredSubmission;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.text.Placeholders;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Renders a queued mail, with only what its recipient may see. */
final class MailComposer {
  private static final int MAX_PLACEHOLDER = 10_000;
  private static final int MAX_SUBJECT = 500;
  private static final int MAX_MAIL = 200_000;

  private final Transaction tx;
  private final OutboxPayload.Mail mail;
  private final String site;
  private final Optional<Person> reader;
  private final Localizer localizer;

  /**
   * {@code tx} must run as the recipient, or as an outsider for an address outside the directory.
   */
  MailComposer(Transaction tx, OutboxPayload.Mail mail, String site) {
    this.tx = tx;
    this.mail = mail;
    this.site = site;
    this.reader = tx.directory().principal(mail.to()).filter(known -> !tx.viewer().isOutsider());
    this.localizer = tx.viewer().localizer();
  }

  Optional<BuiltInMail> builtInMail() {
    return Optional.ofNullable(mail.template())
        .flatMap(name -> LowerCaseEnum.find(BuiltInMail.class, name));
  }

  /** Whether the mail asks for something that its recipient no longer has to do. */
  boolean isOutOfDate() {
    if (mail.campaign() != null) {
      return campaign()
          .filter(
              campaign ->
                  campaign.endedAt() == null
                      && !tx.repositories()
                          .campaigns()
                          .missing(campaign, List.of(mail.to()))
                          .isEmpty())
          .isEmpty();
    }
    OutboxPayload.SubmissionSnapshotRef about = mail.about();
    return about != null
        && builtInMail().filter(BuiltInMail::asksToAct).isPresent()
        && !submission(about)
            .map(
                submission ->
                    new SeatAccess(submission, tx.viewer().engineContext())
                            .waitingOn()
                            .contains(mail.to())
                        || (submission.isAt(Stage.RETURNED)
                            && builtInMail().equals(Optional.of(BuiltInMail.RETURNED))
                            && submission.isParty(mail.to())))
            .orElse(false);
  }

  /** {@code path} is where the mail's button leads, unless the mail is about a submission. */
  RenderedMail render(String path, List<RenderedMail.Link> items) {
    OutboxPayload.SubmissionSnapshotRef about = mail.about();
    String url =
        site
            + (about == null
                ? campaign()
                    .map(
                        campaign ->
                            "/forms/" + URLEncoder.encode(campaign.terms().form(), UTF_8) + "/new")
                    .orElse(path)
                : Guests.isGuest(mail.to())
                    ? submission(about).map(this::pathForGuest).orElse("/")
                    : "/submissions/"
                        + about.submission()
                        + (builtInMail()
                                .filter(
                                    builtInMail ->
                                        builtInMail.asksToAct()
                                            && builtInMail != BuiltInMail.RETURNED)
                                .isPresent()
                            ? "#decision"
                            : ""));
    String name = reader.map(Person::name).orElse("");
    Map<String, String> values =
        new HashMap<>(
            Map.of(
                MailPlaceholder.RECIPIENT.key(),
                name.isEmpty() ? mail.to() : name,
                MailPlaceholder.LINK.key(),
                url,
                "username",
                Guests.isGuest(mail.to()) ? name : mail.to()));
    if (about != null) {
      submission(about).ifPresent(submission -> describe(submission, about, values));
    }
    campaign()
        .ifPresent(
            campaign ->
                values.putAll(
                    Map.of(
                        MailPlaceholder.FORM.key(),
                        tx.repositories()
                            .forms()
                            .latest(campaign.terms().form())
                            .map(version -> localizer.say(version.form().label()))
                            .orElse(""),
                        MailPlaceholder.DUE.key(),
                        localizer.date(campaign.round().due()),
                        MailPlaceholder.ACTOR.key(),
                        tx.directory().nameOf(campaign.createdBy()))));
    UnaryOperator<String> value =
        placeholder ->
            localizer.isolated(
                TextNormalizer.shortened(values.getOrDefault(placeholder, ""), MAX_PLACEHOLDER));
    MailTemplateRepository.Wording wording =
        mail.template() == null
            ? new MailTemplateRepository.Wording(
                localizer.say(new LocalizedText(mail.subject())),
                localizer.say(new LocalizedText(mail.body())))
            : MailTemplateService.wording(tx, mail.template(), localizer.language());
    if (Stream.of(wording.subject(), wording.body())
            .mapToLong(text -> Placeholders.filledLength(text, value))
            .sum()
        > MAX_MAIL) {
      throw RefusedException.tooLarge("limit.mail", MAX_MAIL);
    }
    String button =
        about != null
            ? "mail.open"
            : mail.campaign() != null
                ? "design.fillIn"
                : builtInMail().filter(BuiltInMail::carriesSignInLink).isPresent()
                    ? "link.password"
                    : "mail.openSite";
    return new RenderedMail(
        reader.map(Person::email).orElse(mail.to()),
        name,
        localizer,
        TextNormalizer.shortened(Placeholders.fill(wording.subject(), value), MAX_SUBJECT),
        Placeholders.paragraphs(wording.body(), value),
        items,
        new RenderedMail.Link(localizer.say(button), url));
  }

  private String pathForGuest(Submission submission) {
    return submission.submitter().equals(mail.to())
        ? new GuestEntrance.PublicForm(submission.form().name()).path()
            + "/submissions/"
            + submission.id()
        : GuestEntrance.Link.to(tx, submission, mail.to())
            .map(GuestEntrance::path)
            .orElse("/guest/" + submission.id() + "/ended");
  }

  private Optional<Campaign> campaign() {
    return Optional.ofNullable(mail.campaign())
        .flatMap(id -> tx.repositories().campaigns().find(id, 0));
  }

  private Optional<Submission> submission(OutboxPayload.SubmissionSnapshotRef about) {
    return tx.repositories()
        .submissions()
        .load(about.submission())
        .map(StoredSubmission::submission);
  }

  private void describe(
      Submission now, OutboxPayload.SubmissionSnapshotRef about, Map<String, String> values) {
    Submission then =
        tx.viewer().revisions().answersAt(now, about.revision()).map(now::with).orElse(now);
    Optional<Event> cause =
        now.workflowState().history().stream()
            .filter(event -> event.seq() == about.seq())
            .findFirst();
    boolean isForSigner = Guests.isGuest(mail.to()) && !now.submitter().equals(mail.to());
    // A built-in mail shows no title, comment or answer of a submission that its recipient may not
    // view.
    boolean open =
        !isForSigner
            && (builtInMail().isEmpty()
                || tx.viewer().isOutsider()
                || tx.viewer().rights(now).mayView());
    Directory directory = tx.directory();
    Map<MailPlaceholder, String> facts =
        Map.of(
            MailPlaceholder.ACTOR,
                cause
                    .map(event -> event.act().by())
                    .map(directory::nameOf)
                    .orElse(localizer.say("audit.system")),
            MailPlaceholder.SUBMITTER,
                (isForSigner ? tx.repositories().directory() : directory).nameOf(now.submitter()),
            MailPlaceholder.TITLE,
                open ? SubmissionTitle.of(tx.viewer(), then) : localizer.say(now.form().label()),
            MailPlaceholder.FORM, localizer.say(now.form().label()),
            MailPlaceholder.ID, String.valueOf(now.id()),
            MailPlaceholder.STAGE, localizer.say(now.labelOf(about.stage())),
            MailPlaceholder.COMMENT,
                cause
                    .filter(any -> open)
                    .map(event -> HistoryItemView.commentOf(tx.viewer(), now, event))
                    .orElse(""),
            MailPlaceholder.DUE,
                now.workflowState()
                    .deadline()
                    .filter(timer -> now.workflowState().visit().number() == about.visit())
                    .map(timer -> localizer.instantWithOffset(timer.dueAt()))
                    .orElse(""),
            MailPlaceholder.REASON,
                requireNonNullElse(SubmissionSummaryView.of(tx.viewer(), now).trouble(), ""));
    facts.forEach((fact, text) -> values.put(fact.key(), text));
    now.workflowState()
        .reference()
        .ifPresent(reference -> values.put(MailPlaceholder.REFERENCE.key(), reference));
    values.putAll(
        Map.of(
            FormAction.ValueSource.SUBMITTER,
            now.submitter(),
            FormAction.ValueSource.ID,
            String.valueOf(now.id()),
            FormAction.ValueSource.REFERENCE,
            now.number(),
            FormAction.ValueSource.STAGE,
            about.stage()));
    Answers visible = open ? tx.viewer().rights(then).visibleAnswers() : Answers.NONE;
    for (Field field : now.form().fields().all()) {
      String text =
          visible
              .get(field.name())
              .map(
                  value ->
                      tx.viewer().isOutsider()
                              && field.kind().showsOtherSubmissions()
                              && value.toJson().isValueNode()
                          ? value.toJson().asText()
                          : field.kind().show(value, tx.viewer().context()))
              .orElse("");
      // Where a field has a placeholder's name, the field wins in the form's own wording. The
      // placeholder wins in a shared template, which cannot know the form's fields.
      values.merge(field.name(), text, (fact, answer) -> mail.template() == null ? answer : fact);
    }
    values.putIfAbsent(MailPlaceholder.REFERENCE.key(), now.number());
  }
}
