package dev.routeslip.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.design.DryRunService;
import dev.routeslip.service.design.FormEditorService;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.design.UnpublishedForm;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@OnBothDatabases
class FormEditorServiceTest {
  private static final String FORM =
      """
      f:
        __config__:
          form_stages:
            lead: {initial_stage: true, method: relationship, target: manager, due_in: 1d, timeout_action: auto_approve,
                   on_approve: [{when: amount > 100, to: finance}, {to: approved}]}
            finance: {method: group, target: finance, on_approve: approved}
        amount: {input_type: number, required: true}
      """;

  @AutoClose final TestSite site = TestSite.office();
  private final Caller admin = TestSite.as("admin");

  @Test
  void aReplayTellsAnotherRouteFromOtherReviewersBlockedAndRefused() {
    site.publish(FORM);
    List.of(10, 60, 500).forEach(amount -> site.submit("sam", "f", "{amount: " + amount + "}"));
    site.submit("oli", "f", "{amount: 30}");
    String before = site.dump();
    assertThat(replay(admin, FORM)).isEmpty();
    assertThat(replay(admin, FORM.replace("> 100", "> 50"))).containsExactly("2 REROUTED");
    assertThat(
            replay(admin, FORM.replace("target: finance", "target: finance, strategy: consensus")))
        .containsExactly("3 RESTAFFED");
    assertThat(
            replay(
                admin,
                FORM.replace(
                    "target: finance", "target: finance, strategy: quorum, quorum_count: 3")))
        .containsExactly("3 BLOCKED");
    assertThat(replay(admin, FORM.replace("required: true", "validators: {gt: 20}")))
        .singleElement()
        .asString()
        .startsWith("1 SAME Amount");
    assertThat(site.dump()).isEqualTo(before);
  }

  @Test
  void aReplayNamesTheFieldsAndColumnsThatTheTextRemoves() {
    String columns = "  items: {input_type: table, columns: {what: {}, cost: {}}}\n";
    site.publish(FORM + columns + "  remark: {}\n");
    UnpublishedForm text = new UnpublishedForm(FORM + columns.replace("what: {}, ", ""), "");

    assertThat(site.services().impactPreviewService().replay(admin, text).removed())
        .containsExactly("“Items: What”", "“Remark”");
  }

  @Test
  void aReplayTellsADesignerNothingOfAnswersThatTheyMayNotSee() {
    site.publish(FORM.replace("required: true", "required: true, visible_to: [finance]"));
    site.submit("sam", "f", "{amount: 60}");
    site.put("oli", "{groups: [authors]}");
    site.group("authors", TestSite.yaml("{permissions: ['form:f:design', 'form:f:read_all']}"));
    assertThat(replay(TestSite.as("oli"), FORM.replace("> 100", "> 50"))).isEmpty();
    assertThat(replay(admin, FORM.replace("> 100", "> 50"))).containsExactly("1 REROUTED");
  }

  @Test
  void aDryRunLetsADeadlinePassAndTakesFilesAsAttached() {
    UnpublishedForm text =
        new UnpublishedForm(FORM + "  quote: {input_type: file, required: true}\n", "");
    DryRunService runs = site.services().dryRunService();
    PostedInputs typed = new PostedInputs(Map.of("amount", List.of("500")));
    List<DryRunService.Move> moves =
        runs.take(
            admin,
            text,
            List.of(),
            new DryRunService.Move("sam", "submit", null, null, Json.object()),
            typed);
    moves =
        runs.take(
            admin,
            text,
            moves,
            new DryRunService.Move("", DryRunService.WAIT, null, null, Json.object()),
            typed);
    assertThat(runs.show(admin, text, moves, null, unchanged -> {}).deciders())
        .extracting(SelectOption::label)
        .containsExactly("Fay Haddad", "Finn Murphy");
  }

  @Test
  void eachFormOfAFileKeepsItsOwnTextAndANewCommentMakesNoVersion() {
    site.publish(
        "# About a\na:\n  x: &text {required: true}\n\n# About b\nb:\n  y: {}\nc:\n  z: *text\n");
    assertThat(versionTexts("a")).containsExactly("# About a\na:\n  x: &text {required: true}\n");
    assertThat(site.publish(versionTexts("c").get(0)).forms())
        .containsExactly(new FormService.Version("c", 1, false));

    String seen = site.services().formEditorService().version(admin, "b", "").contentHash();
    site.services()
        .formEditorService()
        .publish(admin, new UnpublishedForm("# Better\nb:\n  y: {}\n", ""), List.of(seen), false);
    assertThat(versionTexts("b")).containsExactly("# Better\nb:\n  y: {}\n");
    assertThatThrownBy(
            () ->
                site.services()
                    .formEditorService()
                    .publish(admin, new UnpublishedForm("b: {y: {}}", ""), List.of(seen), false))
        .isInstanceOf(FormEditorService.EditConflictException.class);
    assertThat(versionTexts("b")).containsExactly("# Better\nb:\n  y: {}\n");
  }

  @Test
  void addingAReciprocalRelationshipNameUnblocksASubmission() {
    site.put("sam", "{relationships: {mentor: [fay]}}");
    site.publish(FORM.replace("target: manager", "target: mentees"));
    long id = site.submit("fay", "f", "{amount: 1}");
    assertThat(site.view(id).waitingOn()).isEmpty();
    site.api("admin")
        .json(
            "PUT",
            "/api/v1/settings",
            "{relationship_types: [{name: mentor, reciprocal: mentees}]}")
        .ok();
    assertThat(site.view(id).waitingOn()).containsExactly("sam");
  }

  @Test
  void theSitesZoneWeekendAndHolidaysSetDeadlinesAndOutliveARestart() {
    site.publish(FORM.replace("1d", "1bd"));
    site.api("admin")
        .json(
            "PUT",
            "/api/v1/settings",
            "{time_zone: Pacific/Honolulu, weekend: [monday], holidays: [2027-03-02]}")
        .ok();
    assertThat(
            site.api("admin")
                .json("PUT", "/api/v1/settings", "{time_zone: Mars, holidays: [soon]}")
                .json()
                .findValuesAsText("field"))
        .containsExactly("time_zone", "holidays");
    site.restartAfter(Duration.ZERO);
    // It is Sunday night in Honolulu, so Wednesday is the next working day.
    assertThat(site.view(site.submit("sam", "f", "{amount: 1}")).dueAt())
        .isEqualTo("2027-03-04T09:00:00Z");
  }

  private List<String> versionTexts(String form) {
    return site.services().formEditorService().versions(admin, form).stream()
        .map(
            listed ->
                site.services()
                    .formEditorService()
                    .version(admin, form, String.valueOf(listed.version())))
        .map(FormEditorService.VersionText::text)
        .toList();
  }

  private List<String> replay(Caller caller, String text) {
    return site
        .services()
        .impactPreviewService()
        .replay(caller, new UnpublishedForm(text, ""))
        .differing()
        .stream()
        .map(
            result ->
                (result.id() + " " + result.verdict() + " " + String.join(" ", result.objections()))
                    .strip())
        .toList();
  }
}
