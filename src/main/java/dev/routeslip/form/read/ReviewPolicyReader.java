package dev.routeslip.form.read;

import dev.routeslip.form.expression.Expression;
import dev.routeslip.form.expression.ExpressionSymbols;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.stage.Deadline;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.form.stage.Reviewers;
import dev.routeslip.form.stage.Route;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.StageAction;
import dev.routeslip.form.stage.StageDuration;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.value.ValueType;
import dev.routeslip.form.yaml.YamlMapReader;
import dev.routeslip.text.DidYouMean;
import dev.routeslip.text.LocalizedText;
import dev.routeslip.text.LowerCaseEnum;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads who decides a stage, and on what terms. */
final class ReviewPolicyReader {
  private final YamlMapReader stage;
  private final FormSymbols declared;
  private final Fields fields;
  private final TrackReader tracks;

  ReviewPolicyReader(YamlMapReader stage, FormSymbols declared, Fields fields) {
    this.stage = stage;
    this.declared = declared;
    this.fields = fields;
    this.tracks = new TrackReader(declared, fields);
  }

  static Optional<StageDuration> duration(YamlMapReader stage, String key) {
    return stage
        .matching(key, StageDuration.PATTERN, "a time such as 30s, 15m, 4h, 3d or 3bd")
        .map(StageDuration::parse);
  }

  ReviewPolicy read(StageAction action, Set<Decision> decisions) {
    List<Track> asked =
        stage.has("parallel")
            ? parallel()
            : tracks.read(stage, Track.MAIN, LocalizedText.NONE, true).stream().toList();
    boolean named = stage.has("method") || stage.has("parallel");
    if (!decisions.isEmpty() && !named) {
      stage
          .problems()
          .error(
              stage.at(),
              "The stage '"
                  + stage.name()
                  + "' has transitions, but nobody to decide. Add 'method' and 'target'.");
    } else if (decisions.isEmpty() && named) {
      stage
          .problems()
          .warning(
              stage.at(),
              "The stage '"
                  + stage.name()
                  + "' has no 'on_approve' or other transition, so it is an end and nobody is asked.");
    }
    ReviewPolicy.Voting voting =
        new ReviewPolicy.Voting(
            stage.oneOf("deny_rule", List.of("any", "unreachable")).orElse("any").equals("any"),
            stage.flag("allow_self_approval", false),
            stage.flag("allow_higher_level", false),
            stage
                .oneOf("if_same_person", ReviewPolicy.SamePerson.class)
                .orElse(ReviewPolicy.SamePerson.ASK));
    ReviewPolicy review =
        new ReviewPolicy(
            asked,
            fallback(),
            stage.flag("required", true),
            voting,
            duties(action),
            deadline(decisions, asked),
            duration(stage, "remind_every").orElse(null));
    if (voting.ifSamePerson() == ReviewPolicy.SamePerson.SKIP
        && (review.duties().needsThePerson()
            || !fields
                .names(
                    field -> field.takesInput() && stage.name().equals(field.audience().filledAt()))
                .isEmpty())) {
      stage.warning(
          "if_same_person",
          "This stage needs an answer, a statement or a password from its reviewer, so they are asked again anyway.");
    }
    return decisions.isEmpty() ? ReviewPolicy.NONE : review;
  }

  private List<Track> parallel() {
    Stream.of("method", "target", "strategy")
        .filter(stage::has)
        .forEach(key -> stage.error(key, "With 'parallel', each track has its own '" + key + "'."));
    List<Track> read = new ArrayList<>();
    List<YamlMapReader> sections = stage.section("parallel").children();
    for (YamlMapReader track : sections) {
      FormSymbols.checkName(track, "track");
      Optional<Expression> when = routeInput(track, "when", ValueType.BOOLEAN);
      if (!track.has("method")) {
        track
            .problems()
            .error(
                track.at(),
                "The track '"
                    + track.name()
                    + "' has nobody to decide. Add 'method' and 'target'.");
      }
      tracks
          .read(
              track,
              track.name(),
              track.label("label").orElse(LocalizedText.humanised(track.name())),
              track.flag("required", true))
          .map(found -> found.onlyWhen(when.orElse(null)))
          .ifPresent(read::add);
      track.refuseUnknownKeys();
    }
    if (read.size() == sections.size() && read.stream().noneMatch(Track::required)) {
      stage.error(
          "parallel",
          "'parallel' needs at least one required track, or the stage would close with no decision.");
    }
    return read;
  }

  /** An expression that steers the submission, with the warnings that go with that. */
  Optional<Expression> routeInput(YamlMapReader section, String key, ValueType... wanted) {
    Optional<Expression> read =
        declared.expression(
            section, key, ExpressionSymbols.submitter().and(fields.symbols()), wanted);
    read.ifPresent(
        expression -> {
          EmptyValueWarnings.check(section, key, expression, fields);
          InferenceWarnings.checkRoute(section, key, expression.names(), fields);
        });
    return read;
  }

  private @Nullable Reviewers fallback() {
    if (!stage.has("fallback")) {
      return null;
    }
    YamlMapReader fallback = stage.section("fallback");
    Optional<Reviewers> reviewers = tracks.reviewers(fallback);
    if (!fallback.has("method")
        || reviewers
            .filter(
                found ->
                    found.method() == Reviewers.Method.SELF
                        || found.method() == Reviewers.Method.EMAIL)
            .isPresent()) {
      stage.error(
          "fallback", "'fallback' needs a 'method' other than self or email, and a 'target'.");
    }
    fallback.refuseUnknownKeys();
    return reviewers.orElse(null);
  }

  private ReviewPolicy.Duties duties(StageAction action) {
    Set<String> editable = new LinkedHashSet<>(stage.texts("editable"));
    editable.stream()
        .flatMap(name -> FormSymbols.field(stage, "editable", name, fields).stream())
        .filter(field -> !field.takesInput())
        .forEach(
            field ->
                stage.error(
                    "editable",
                    "The server fills '" + field.name() + "', so it cannot be editable."));
    boolean takesData =
        !editable.isEmpty()
            || fields.all().stream()
                .anyMatch(field -> stage.name().equals(field.audience().filledAt()));
    if (action == StageAction.SUBMIT && !takesData) {
      stage.error(
          "action",
          "A 'submit' stage must bring data. Give it 'editable' fields, or a field with 'filled_at: "
              + stage.name()
              + "'.");
    } else if (action == StageAction.MOVE && takesData) {
      stage.error(
          "action",
          "A 'move' stage takes no data, so it cannot have 'editable' or 'filled_at' fields.");
    }
    return new ReviewPolicy.Duties(
        action,
        stage.label("statement").orElse(LocalizedText.NONE),
        commentsRequired(),
        editable,
        reauthentication());
  }

  private ReviewPolicy.Reauthentication reauthentication() {
    String value = stage.text("reauthenticate").orElse("");
    if (value.equals("passkey")) {
      return ReviewPolicy.Reauthentication.PASSKEY;
    } else if (!value.isEmpty() && stage.ifFlag("reauthenticate").isEmpty()) {
      stage.error(
          "reauthenticate",
          "'reauthenticate' is true to ask for the password, passkey to ask for a passkey, or false.");
    }
    return stage.ifFlag("reauthenticate").orElse(false)
        ? ReviewPolicy.Reauthentication.PASSWORD
        : ReviewPolicy.Reauthentication.NONE;
  }

  private Set<Decision> commentsRequired() {
    Optional<Boolean> always = stage.ifFlag("comments_required");
    if (always.isPresent()) {
      return always.get() ? Set.of(Decision.values()) : Set.of();
    } else if (!stage.has("comments_required")) {
      return ReviewPolicy.Duties.USUAL.commentsRequired();
    }
    Set<Decision> decisions = EnumSet.noneOf(Decision.class);
    for (String key : stage.texts("comments_required")) {
      LowerCaseEnum.find(Decision.class, key)
          .ifPresentOrElse(
              decisions::add,
              () ->
                  stage.error(
                      "comments_required",
                      "'"
                          + key
                          + "' is not a decision."
                          + DidYouMean.didYouMean(key, LowerCaseEnum.keys(Decision.class))));
    }
    return decisions;
  }

  private @Nullable Deadline deadline(Set<Decision> decisions, List<Track> asked) {
    Optional<StageDuration> dueIn = duration(stage, "due_in");

    Optional<Deadline.Action> action = stage.oneOf("timeout_action", Deadline.Action.class);
    Optional<String> delegate = stage.text("delegate_to");
    delegate.ifPresent(
        person ->
            declared.addReference(ExternalReference.Kind.PERSON, person, stage.at("delegate_to")));
    action
        .flatMap(chosen -> missingRequirement(chosen, decisions, asked))
        .ifPresent(
            missingRequirement ->
                stage.error(
                    "timeout_action", "This 'timeout_action' needs " + missingRequirement + "."));
    if (action.equals(Optional.of(Deadline.Action.AUTO_APPROVE))) {
      fields
          .names(
              field ->
                  field.checks().required() && stage.name().equals(field.audience().filledAt()))
          .forEach(
              name ->
                  stage.warning(
                      "timeout_action",
                      "When the deadline approves, the required field '"
                          + name
                          + "' stays empty."));
    }
    Optional<Expression> dueAt = routeInput(stage, "due_at", ValueType.DATE, ValueType.DATE_TIME);
    Optional<String> onTimeout = onTimeout(decisions);
    if (stage.has("due_in") && stage.has("due_at")) {
      stage.error("due_at", "A stage has 'due_in' or 'due_at', not both.");
    } else if (dueAt.filter(due -> due.names().stream().anyMatch(fields::has)).isPresent()
        && (action.equals(Optional.of(Deadline.Action.AUTO_APPROVE))
            || onTimeout.filter(Stage.APPROVED::equals).isPresent())) {
      stage.warning(
          "due_at",
          "The answers set this deadline, and the deadline approves. Limit the date with 'valid_when', or a submitter can pick one that leaves nobody time to decide.");
    }
    return dueIn.isEmpty() && dueAt.isEmpty()
        ? null
        : new Deadline(
            dueIn.orElse(null),
            dueAt.orElse(null),
            action.orElse(null),
            delegate.orElse(null),
            onTimeout.orElse(null));
  }

  private Optional<String> onTimeout(Set<Decision> decisions) {
    Optional<String> target =
        stage.text("on_timeout").map(name -> name.equals(Route.SUBMITTER) ? Stage.RETURNED : name);
    target.ifPresent(
        name -> {
          declared.checkTarget(stage, "on_timeout", name, Set.of(Stage.RETURNED));
          if (!stage.has("due_in") && !stage.has("due_at")) {
            stage.error("on_timeout", "'on_timeout' needs 'due_in' or 'due_at'.");
          } else if (stage.has("timeout_action")) {
            stage.error("on_timeout", "A stage has 'on_timeout' or 'timeout_action', not both.");
          } else if (name.equals(stage.name()) || decisions.isEmpty()) {
            stage.error(
                "on_timeout",
                "'on_timeout' leads from a stage where someone is asked to another stage.");
          }
        });
    return target;
  }

  private Optional<String> missingRequirement(
      Deadline.Action action, Set<Decision> decisions, List<Track> asked) {
    if (!stage.has("due_in") && !stage.has("due_at")) {
      return Optional.of("'due_in' or 'due_at'");
    }
    boolean ownSignature =
        !asked.isEmpty()
            && asked.stream()
                .allMatch(track -> track.reviewers().method() == Reviewers.Method.SELF);
    String movable = ownSignature ? "a seat that can move, and the submitter's own cannot" : null;
    return Optional.ofNullable(
        switch (action) {
          case ESCALATE -> movable;
          case DELEGATE -> stage.has("delegate_to") ? movable : "'delegate_to'";
          case AUTO_APPROVE ->
              decisions.stream().anyMatch(Decision::movesForward) ? null : "'on_approve'";
          case REJECT -> decisions.contains(Decision.DENY) ? null : "'on_deny'";
        });
  }
}
