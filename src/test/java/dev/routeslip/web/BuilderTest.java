package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.form.Form;
import dev.routeslip.form.action.Trigger;
import dev.routeslip.form.field.FieldConstraints;
import dev.routeslip.form.read.FormFile;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.service.builder.model.FormPart;
import dev.routeslip.service.builder.model.QuestionKind;
import dev.routeslip.service.builder.model.Setting;
import dev.routeslip.service.design.FormDraft;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.SampleForms;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.LowerCaseEnum;
import dev.routeslip.web.page.Links;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.FormElement;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The builder's pages, posted as a browser without JavaScript would post them. */
@OnBothDatabases
class BuilderTest {
  private static final String TRIP =
      """
      trip:
        __config__:
          title_field: cost
          unique: [submitter, cost]
          operations: {redo: {to: boss, available_when: "stage == 'boss' && cost > 1 && kind == 'boss'"}}
          on_create: {type: send_mail, target: mia, subject: {en: '{cost}!'}, body: cost}
          form_stages:
            boss: {initial_stage: true, method: field, target: lines.who, editable: [cost], on_approve: [{when: cost > SUM(lines.cost), to: audit}, {to: approved}]}
            audit: {method: static, target: fay, on_approve: last, on_pushback: boss}
            last: {method: static, target: finn, on_approve: approved}
        cost: {input_type: number, required: true}
        kind: {input_type: select, options: [boss, cost], default: boss, visible_when: "cost > 0 and kind2 != 'cost'"}
        kind2: {}
        code: {filled_at: boss}
        lines: {input_type: table, columns: {cost: {input_type: number}, who: {links_to_user: true}, twice: {input_type: number, calculate: cost * 2}}}
      """;

  @AutoClose final TestSite site = TestSite.office();
  private final Http admin = signedIn("admin");

  @Test
  @Tag("text-only")
  @Tag("slow")
  void everySampleOpensWholeAndSavingItUnchangedChangesNoByte() {
    for (String text : SampleForms.texts()) {
      for (Form form : FormFile.read(text.getBytes(UTF_8)).forms()) {
        save(form.name(), text);
        Document questions = page(form.name(), "");
        assertThat(questions.select(".parts > li").eachAttr("data-at"))
            .isEqualTo(form.fields().all().stream().map(field -> "/" + field.name()).toList());
        for (String place :
            Stream.concat(
                    Stream.of("&tab=settings", "&tab=translations", "&tab=grid"),
                    parts(form.name()).stream().map(at -> "&at=" + Links.encoded(at)))
                .toList()) {
          Document page = page(form.name(), place);
          page.select("form[data-autosave]")
              .forms()
              .forEach(
                  panel ->
                      assertThat(post(panel, Map.of()).status())
                          .as(form.name() + place)
                          .isEqualTo(303));
          assertThat(draft(form.name()).text()).as(place).isEqualTo(text);
        }
      }
    }
  }

  @Test
  @Tag("text-only")
  @Tag("slow")
  void randomClicksKeepTheTextReadableAndUndoBringsEveryByteBack() {
    Random random = new Random(16);
    List<String> typed =
        List.of("", "7", "yes", "a: b", "#1", "*x", "<script>", "total > 1", "x\ny", "'");
    int changes = 0;
    for (String text : SampleForms.texts()) {
      String form = FormFile.read(text.getBytes(UTF_8)).forms().get(0).name();
      save(form, text);
      int first = draft(form).history().step();
      for (int click = 0; click < 15; click++) {
        List<String> parts = parts(form);
        FormElement panel =
            page(form, "&at=" + Links.encoded(parts.get(random.nextInt(parts.size()))))
                .select("form[data-autosave]")
                .forms()
                .get(0);
        var inputs = panel.select("[data-control] [name]:not([type=hidden]), .tools button");
        var input = inputs.get(random.nextInt(inputs.size()));
        String value =
            input.is("select")
                ? input.children().get(random.nextInt(input.childrenSize())).val()
                : input.is("button, [type=radio], [type=checkbox]")
                    ? input.val()
                    : typed.get(random.nextInt(typed.size()));
        String before = draft(form).text();
        Http.Reply reply =
            post(panel, Map.of(input.attr("name"), value, "confirmed", "yes", "anchors", "here"));
        assertThat(reply.status()).as(input + " = " + value + " in " + before).isIn(303, 409, 422);
        assertThat(reply.text()).doesNotContain("cannot change safely");
        assertThat(reply.status() == 303 || draft(form).text().equals(before)).isTrue();
        changes += draft(form).text().equals(before) ? 0 : 1;
      }
      Stream.of("&tab=publish", "&tab=try", "&tab=translations").forEach(tab -> page(form, tab));
      while (draft(form).history().step() > first) {
        click(form, "op=undo");
      }
      assertThat(draft(form).text()).isEqualTo(text);
    }
    assertThat(changes).isGreaterThan(100);
  }

  @Test
  void renamingUpdatesEveryReferenceAndNothingThatOnlyLooksLikeOne() {
    site.publish(TRIP);
    click("trip", "op=set", "at=/cost", "control=name", "name=price");
    click("trip", "op=set", "at=/lines/columns/cost", "control=name", "name=each");
    click("trip", "op=set", "at=/lines", "control=name", "name=legs");
    click("trip", "op=set", "at=/__config__/form_stages/boss", "control=name", "name=chief");
    click("trip", "op=set", "at=/kind", "control=options", "options=work\ncost");

    assertThat(draft("trip").text())
        .isEqualTo(
            """
        trip:
          __config__:
            title_field: price
            unique: [submitter, price]
            operations: {redo: {to: chief, available_when: "stage == 'chief' && price > 1 && kind == 'work'"}}
            on_create: {type: send_mail, target: mia, subject: {en: '{price}!'}, body: cost}
            form_stages:
              chief: {initial_stage: true, method: field, target: legs.who, editable: [price], on_approve: [{when: price > SUM(legs.each), to: audit}, {to: approved}]}
              audit: {method: static, target: fay, on_approve: last, on_pushback: chief}
              last: {method: static, target: finn, on_approve: approved}
          price: {input_type: number, required: true}
          kind: {input_type: select, options: [work, cost], default: work, visible_when: "price > 0 and kind2 != 'cost'"}
          kind2: {}
          code: {filled_at: chief}
          legs: {input_type: table, columns: {each: {input_type: number}, who: {links_to_user: true}, twice: {input_type: number, calculate: each * 2}}}
        """);
    assertThat(send(admin, "trip", "op=set", "at=/price", "control=name", "name=each").text())
        .contains("This name is taken");
  }

  @Test
  void stagesChangePlacesAndAreDeletedWithoutSkippingAnother() {
    site.publish(TRIP);
    assertThat(send(admin, "trip", "op=down", "at=/__config__/form_stages/boss").text())
        .contains("only if one leads straight to the other");
    click("trip", "op=down", "at=/__config__/form_stages/audit");
    assertThat(draft("trip").text())
        .containsSubsequence(
            "to: last}",
            "last: {method: static, target: finn, on_approve: audit}",
            "audit: {method: static, target: fay, on_approve: approved,");
    click("trip", "op=delete", "at=/__config__/form_stages/last", "confirmed=yes");
    assertThat(draft("trip").text()).contains("to: audit}").doesNotContain("last");
    assertThat(
            send(admin, "trip", "op=delete", "at=/__config__/form_stages/boss", "confirmed=yes")
                .text())
        .contains("First set where they should start");
    click(
        "trip",
        "op=set",
        "at=/__config__/form_stages/audit",
        "control=initial_stage",
        "initial_stage=on");
    click("trip", "op=delete", "at=/__config__/form_stages/boss", "confirmed=yes");
    assertThat(page("trip", "").select("[data-at='/code'] .finding").text())
        .contains("refers to “boss”");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yes",
        "a: b",
        "#1",
        "*x",
        "<script>alert(1)</script>",
        "007",
        "{x}",
        "it's \"so\"",
        "😀",
        "المبلغ",
        "stage",
        "__config__"
      })
  void aLabelComesBackAsTypedAndItsKeyStays(String label) {
    click("fresh", "op=add", "add=question", "kind=number", "label=" + label);
    String at = page("fresh", "").select(".parts > li").attr("data-at");
    assertThat(page("fresh", "&at=" + Links.encoded(at)).select("[name=field_label]").val())
        .isEqualTo(label);
    click("fresh", "op=add", "add=question", "kind=calculation", "label=Twice");
    click("fresh", "op=set", "at=/twice", "control=calculate", "calculate=2 * " + at.substring(1));
    click("fresh", "op=set", "at=" + at, "control=field_label", "field_label=" + label + label);
    click("fresh", "op=publish");

    assertThat(
            site.services()
                .formService()
                .get(TestSite.as("admin"), "fresh")
                .form()
                .fields()
                .named(at.substring(1))
                .orElseThrow()
                .label()
                .in("en"))
        .isEqualTo(label + label);
  }

  @Test
  void aDraftIsApartFromTheLiveVersionAndNeverReplacesOneUnseen() {
    site.publish(TRIP);
    assertThat(click("trip", "op=publish").header("Location")).endsWith("done=unchanged");
    click("trip", "op=add", "add=question", "kind=text", "label=Mine");
    site.restartAfter(Duration.ofDays(1));
    site.publish(TRIP + "  theirs: {}\n");
    Http again = signedIn("admin");

    assertThat(send(again, "trip", "op=publish").status()).isEqualTo(409);
    assertThat(again.get("/design/builder?form=trip&tab=publish").text())
        .contains(
            "has published version 2", "Removes the question “Theirs”", "Adds the question “Mine”");
    assertThat(
            send(again, "trip", "op=publish", "replace=" + draft("trip").live().contentHash())
                .status())
        .isEqualTo(303);
    site.publish(TRIP + "  later: {}\n");
    assertThat(draft("trip").text()).endsWith("later: {}\n");
  }

  @Test
  void aConditionalStartPassesOnAndASideRouteStopsASwap() {
    site.publish(
        """
     f:
       __config__:
         form_stages:
           legal: {initial_stage: cost > 1000, method: static, target: oli, on_approve: cfo}
           m: {initial_stage: true, method: static, target: mia, on_approve: cfo, due_in: 1d, on_timeout: cfo}
           cfo: {method: static, target: fay, on_approve: last}
           last: {method: static, target: finn, on_approve: approved}
           approved: {label: Done}
       cost: {input_type: number, required: true}
     """);
    assertThat(send(admin, "f", "op=down", "at=/__config__/form_stages/cfo").status())
        .isEqualTo(409);
    click("f", "op=delete", "at=/__config__/form_stages/legal");
    click("f", "op=set", "at=/__config__/form_stages/approved", "control=name", "name=done");

    assertThat(draft("f").text())
        .contains(
            "on_approve: last, initial_stage: cost > 1000}",
            "done: {label: Done, action: approved}");
  }

  @Test
  void rowsAndOptionsNeverChangeWhatAConditionMeans() {
    site.publish(
        "f: {a: {input_type: number}, day: {input_type: date}, k: {input_type: radio, options: [Home, Abroad]}, x: {visible_when: a > 9 or a < 1 and k == 'Abroad'}}");
    click("f", "op=set", "at=/x", "control=visible_when", "press=visible_when.1");
    click("f", "op=set", "at=/k", "control=options", "options=Overseas\nInland");
    click("f", "op=set", "at=/day", "control=valid_when", "valid_when.0.subject=day");
    click("f", "op=set", "at=/day", "control=valid_when", "valid_when.0.value=[Today]+14");

    assertThat(draft("f").text()).contains("a > 9 or k == 'Abroad'", "day > TODAY() + 14");
    assertThat(page("f", "&at=/day").select("[name=valid_when.0.value]").val())
        .isEqualTo("[Today] + 14");
    assertThat(page("f", "").select("[data-at='/x'] .finding").text()).contains("Abroad");
  }

  @Test
  void publishingNamesWhatARenameOrASecondFormCouldHide() {
    site.publish("f:\n  sal: {visible_to: [finance]}\n");
    save("f", "f:\n  pay: {}\n  bonus: {required: true}\nother: {a: {}}\n");

    assertThat(page("f", "&tab=publish").select(".changes").text())
        .contains(
            "Also publishes another form",
            "“Key” changes from “sal” to “pay”",
            "was “Finance”, and is now empty",
            "Bonus: “Required” is now “Yes”");
    click("f", "op=publish");
    assertThat(draft("f").hasChanges()).isFalse();
  }

  @Test
  void undoNeverLosesWorkOrTheWarningOfAnotherVersion() {
    site.publish(TRIP);
    click("trip", "op=add", "add=question", "kind=text", "label=Mine");
    site.publish(TRIP + "  theirs: {}\n");
    assertThat(admin.get(click("trip", "op=undo").header("Location")).text())
        .contains("Undo: Removes the question “Mine”");
    Stream.of("redo", "discard", "undo").forEach(op -> click("trip", "op=" + op));

    assertThat(draft("trip").text()).contains("Mine");
    assertThat(send(admin, "trip", "op=publish").status()).isEqualTo(409);
  }

  @Test
  void aListWhereAMapBelongsIsNeverWrittenOver() {
    for (String config : List.of("[{}]", "{form_stages: [a, b]}")) {
      save("f", "f: {a: {}, __config__: " + config + "}");
      assertThat(send(admin, "f", "op=add", "add=stage", "label=New").status()).isEqualTo(409);
    }
  }

  @Test
  void everyTemplateStartsADraftThatPublishes() {
    List<String> templates =
        Jsoup.parse(admin.get("/design/new").text()).select("[name=template]").eachAttr("value");
    assertThat(templates)
        .contains("travel_expenses")
        .allSatisfy(
            template -> {
              String form =
                  admin
                      .form("/design/new", Map.of("_csrf", admin.csrf(), "template", template))
                      .header("Location")
                      .replaceFirst(".*=", "");
              assertThat(click(form, "op=publish").header("Location")).endsWith("done=published");
            });
  }

  @Test
  void onlyAFormsDesignersReachItsDraft() {
    site.group("finance", TestSite.yaml("{permissions: ['form:expense:design']}"));
    click("secret", "op=add", "add=question", "kind=text", "label=Redundancies");
    Http fay = signedIn("fay");

    assertThat(
            Stream.of("/design/builder?form=secret", "/design/editor?form=secret")
                .map(path -> fay.get(path).status()))
        .containsOnly(404);
    assertThat(
            Stream.of("undo", "discard", "publish", "add", "delete_scenario")
                .map(op -> send(fay, "secret", "op=" + op).status()))
        .containsOnly(404);
    assertThat(fay.get("/design").text()).doesNotContainIgnoringCase("secret");
    assertThat(send(signedIn("sam"), "expense", "op=undo").status()).isEqualTo(403);
    assertThat(draft("secret").text()).contains("Redundancies");
  }

  @Test
  void everyKeyThatTheReaderKnowsCanBeSet() throws IOException {
    Set<String> read =
        new TreeSet<>(
            Stream.of(
                    LowerCaseEnum.keys(FieldConstraints.Bound.class),
                    LowerCaseEnum.keys(Decision.class).stream().map(key -> "on_" + key).toList())
                .flatMap(List::stream)
                .toList());
    Pattern key =
        Pattern.compile(
            "\\b(?:(?:text|texts|flag|ifFlag|label|oneOf|whole|number|matching|node|items|section|has|allOf)\\(\\s*|(?:parse|expression|routeInput|condition|duration|needed|text|mentioned|writtenForm|wording|copied)\\(\\s*\\w+,\\s*(?:\"\\w+\",\\s*)?)\"([a-z_]+)\"(?! \\+)");
    try (Stream<Path> readers = Files.list(Path.of("src/main/java/dev/routeslip/form/read"))) {
      for (Path reader : readers.filter(path -> !path.endsWith("FormFormat.java")).toList()) {
        key.matcher(Files.readString(reader)).results().forEach(found -> read.add(found.group(1)));
      }
    }
    Set<String> set = new TreeSet<>(QuestionKind.KEYS);
    Stream.of(FormPart.Kind.values())
        .flatMap(kind -> Setting.of(kind).stream())
        .forEach(setting -> set.addAll(List.of(setting.key().split("/", -1))));
    // These hold the parts themselves, which the tabs add.
    set.addAll(List.of("__config__", "form_stages", "operations", "pipelines", "actions"));

    assertThat(read).hasSizeGreaterThan(100).isSubsetOf(set);
    assertThat(Stream.of(FormPart.Kind.values()).flatMap(kind -> Setting.of(kind).stream()))
        .allSatisfy(setting -> assertThat(Bundles.keys("en")).contains(setting.label().key()));
    assertThat(
            page("fresh", "&tab=actions&add=action")
                .select("[name=event] option")
                .eachAttr("value"))
        .isEqualTo(LowerCaseEnum.keys(Trigger.class));
  }

  private Http signedIn(String username) {
    site.givePassword(username);
    return site.anonymous().signIn(username);
  }

  private FormDraft draft(String form) {
    return site.services().formDraftService().get(TestSite.as("admin"), form);
  }

  private void save(String form, String text) {
    site.services()
        .formDraftService()
        .saveText(TestSite.as("admin"), form, draft(form).revision(), text, text);
  }

  private Document page(String form, String query) {
    Http.Reply page = admin.get("/design/builder?form=" + form + query);
    assertThat(page.status()).as(() -> query + " of " + draft(form).text()).isEqualTo(200);
    return Jsoup.parse(page.text());
  }

  private List<String> parts(String form) {
    return Stream.of("questions", "stages", "operations", "actions")
        .flatMap(tab -> page(form, "&tab=" + tab).select("[data-at]").eachAttr("data-at").stream())
        .toList();
  }

  private Http.Reply post(FormElement form, Map<String, String> changed) {
    String body =
        Stream.concat(
                changed.entrySet().stream(),
                form.formData().stream()
                    .filter(input -> !changed.containsKey(input.key()))
                    .map(input -> Map.entry(input.key(), input.value())))
            .map(input -> Links.encoded(input.getKey()) + "=" + Links.encoded(input.getValue()))
            .collect(joining("&"));
    return admin.send(
        "POST",
        form.attr("action"),
        body.getBytes(UTF_8),
        "Content-Type",
        "application/x-www-form-urlencoded");
  }

  private Http.Reply send(Http browser, String form, String... inputs) {
    Map<String, String> body =
        new HashMap<>(Map.of("revision", draft(form).revision(), "_csrf", browser.csrf()));
    Stream.of(inputs)
        .map(input -> input.split("=", 2))
        .forEach(input -> body.put(input[0], input[1]));
    return browser.form("/design/builder?form=" + form, body);
  }

  private Http.Reply click(String form, String... inputs) {
    Http.Reply reply = send(admin, form, inputs);
    assertThat(reply.status())
        .as(() -> Jsoup.parse(reply.text()).select(".notice").text())
        .isEqualTo(303);
    return reply;
  }
}
