package dev.routeslip.form.read;

import dev.routeslip.form.Form;
import dev.routeslip.form.expression.Scope;
import dev.routeslip.form.field.Field;
import dev.routeslip.form.field.Options;
import dev.routeslip.form.field.kind.CheckboxesKind;
import dev.routeslip.form.field.kind.LookupKind;
import dev.routeslip.form.field.kind.PeopleKind;
import dev.routeslip.form.field.kind.SingleChoiceKind;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.ReviewPolicy;
import dev.routeslip.form.stage.Reviewers;
import dev.routeslip.form.stage.Route;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.stage.Strategy;
import dev.routeslip.form.stage.Track;
import dev.routeslip.form.yaml.YamlMapReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks that a form which guests fill in or sign shows them nothing of the site, and can work for
 * them.
 */
record GuestCheck(Form form, FormSymbols declared) {
  void check(
      YamlMapReader config, List<YamlMapReader> fieldSections, List<YamlMapReader> stageSections) {
    Set<String> filledByGuests = new HashSet<>();
    if (form.listing().isPublic()) {
      filledByGuests.addAll(form.submitterFields());
      declared.addReference(ExternalReference.Kind.MAIL_SERVER, "", config.at("public"));
      checkReadings(config);
    }
    for (YamlMapReader section : stageSections) {
      Stage stage = form.workflow().stage(section.name()).orElseThrow();
      if (mayAskGuest(stage)) {
        filledByGuests.addAll(form.reviewerFields(stage));
        if (stage.review().duties().reauthenticate() != ReviewPolicy.Reauthentication.NONE) {
          section.error(
              "reauthenticate",
              "'reauthenticate' asks for a password or a passkey, and a guest has none.");
        }
      }
      if (asksByEmail(stage)) {
        declared.addReference(ExternalReference.Kind.MAIL_SERVER, "", section.at());
        warnIfOnlyApprover(section, stage);
      }
      if (form.listing().isPublic()) {
        checkRelationships(section, stage);
      }
    }
    if (form.listing().isPublic()
        || form.workflow().declared().values().stream().anyMatch(GuestCheck::asksByEmail)) {
      fieldSections.forEach(this::warnIfShownDespiteItsRule);
    }
    fieldSections.stream()
        .filter(section -> filledByGuests.contains(section.name()))
        .forEach(
            section ->
                form.fields().named(section.name()).stream()
                    .flatMap(field -> Stream.concat(Stream.of(field), field.columns().stream()))
                    .forEach(field -> checkField(section, field)));
  }

  private void warnIfShownDespiteItsRule(YamlMapReader section) {
    form.fields()
        .named(section.name())
        .filter(
            field ->
                field.takesInput()
                    && form.fields().audiences(field.name()).isEmpty()
                    && field.logic().visibleWhen() != null
                    && field.logic().visibleWhen().names().contains(Scope.USER))
        .ifPresent(
            field ->
                section.warning(
                    "visible_when",
                    "'visible_when' only decides who is asked '"
                        + field.name()
                        + "', and guests will read the answer. Hide it with 'visible_to'."));
  }

  private static void checkField(YamlMapReader section, Field field) {
    if (field.kind() instanceof LookupKind lookup) {
      section
          .problems()
          .warning(
              section.at(),
              "Guests fill in '"
                  + field.name()
                  + "', so they can read every row of the table '"
                  + lookup.table()
                  + "' in the columns that it shows.");
    } else if (field.takesInput() && !field.isSetOnlyByApi()) {
      Options options =
          field.kind() instanceof SingleChoiceKind one
              ? one.options()
              : field.kind() instanceof CheckboxesKind several ? several.options() : null;
      boolean links =
          field.kind().showsOtherSubmissions() || options instanceof Options.SubmissionsOf;
      if (field.columns().isEmpty()
          && (links
              || field.namesPerson()
              || field.kind() instanceof PeopleKind
              || (options != null && !(options instanceof Options.Listed)))) {
        section
            .problems()
            .error(
                section.at(),
                "Guests fill in '"
                    + field.name()
                    + "', and it would show them "
                    + (links ? "other submissions" : "the directory")
                    + ". Ask for text, or let a reviewer fill it with 'filled_at'.");
      }
    }
  }

  private void checkReadings(YamlMapReader config) {
    if (form.needs().totals().stream()
        .anyMatch(total -> !total.names().contains(Scope.SUBMITTER))) {
      config.warning(
          "public", "A TOTAL adds up other people's submissions, so a guest can learn that sum.");
    }
    if (form.needs().attributes().getOrDefault(List.of(Scope.SUBMITTER), Set.of()).stream()
        .anyMatch(detail -> !Set.of("username", "name", "email").contains(detail))) {
      config.warning(
          "public",
          "The form reads the submitter's attributes, and a guest has none. Check that no stage is skipped for that.");
    }
  }

  private static void checkRelationships(YamlMapReader section, Stage stage) {
    Reviewers fallback = stage.review().fallback();
    if (stage.review().tracks().stream()
            .anyMatch(track -> followsSubmitter(track.reviewers(), track.strategy()))
        && (fallback == null || followsSubmitter(fallback, Strategy.Plain.ANYONE))) {
      section
          .problems()
          .error(
              section.at(),
              "The stage '"
                  + stage.name()
                  + "' follows the submitter's relationships, and a guest has none. Give it a 'fallback' that names a group or people.");
    }
  }

  private static boolean followsSubmitter(Reviewers reviewers, Strategy strategy) {
    String base =
        strategy instanceof Strategy.Hierarchy hierarchy && hierarchy.baseField() != null
            ? hierarchy.baseField()
            : reviewers.of();
    return reviewers.method() == Reviewers.Method.RELATIONSHIP
        && (base == null || base.equals(Scope.SUBMITTER));
  }

  private void warnIfOnlyApprover(YamlMapReader section, Stage stage) {
    if (reachedWithoutStaff(form.workflow().start()).contains(stage)
        && reachedWithoutStaff(Route.to(stage.name())).stream()
            .anyMatch(end -> end.status() == Status.APPROVED || end.status() == Status.COMPLETED)) {
      section
          .problems()
          .warning(
              section.at(),
              "A guest at '"
                  + stage.name()
                  + "' can be the only approver, and the submitter picks that mailbox. Add a stage that asks your own people, unless that is meant.");
    }
  }

  /**
   * The stages that approvals lead to from this route, before any stage that surely asks staff is
   * passed.
   */
  private Set<Stage> reachedWithoutStaff(Route start) {
    Map<String, Stage> reached = new HashMap<>();
    Deque<Route> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      for (Route.Branch branch : open.pop().branches()) {
        form.workflow()
            .stage(branch.to())
            .filter(stage -> reached.put(stage.name(), stage) == null && !surelyAsksStaff(stage))
            .ifPresent(
                stage ->
                    Stream.of(Decision.APPROVE, Decision.CONFIRM)
                        .flatMap(decision -> stage.route(decision).stream())
                        .forEach(open::add));
      }
    }
    return Set.copyOf(reached.values());
  }

  private static boolean surelyAsksStaff(Stage stage) {
    return stage.when() == null
        && stage.review().tracks().stream()
            .anyMatch(
                track ->
                    track.required()
                        && track.when() == null
                        && !track.asksByEmail()
                        && !track.isOwnStatement());
  }

  private boolean mayAskGuest(Stage stage) {
    return asksByEmail(stage)
        || (form.listing().isPublic()
            && stage.review().tracks().stream().anyMatch(Track::asksSubmitter));
  }

  private static boolean asksByEmail(Stage stage) {
    return stage.review().tracks().stream().anyMatch(Track::asksByEmail);
  }
}
