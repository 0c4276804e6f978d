package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.engine.Command;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.RevealedText;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.web.page.Links;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A value in a {@code visible_to} field reaches the submitter by no route. */
@OnBothDatabases
class HiddenFieldTest {
  private static final String MARKER = "zq7marker";

  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @AutoClose final TestSite site = TestSite.office();

  @Test
  void noRouteRevealsAHiddenValueToTheSubmitter() throws IOException {
    site.publish(
        """
        expense:
          __config__:
            list_fields: [bank, code, echo]
            form_stages:
              own: {initial_stage: true, method: self, on_approve: finance}
              finance: {method: group, target: finance, editable: [bank], on_approve: last}
              last: {method: static, target: mia, on_approve: approved, on_pushback: submitter}
          purpose: {input_type: text}
          bank: {input_type: text, visible_to: [finance]}
          code: {input_type: text, filled_at: finance, visible_to: [finance]}
          scan: {input_type: file, filled_at: finance, visible_to: [finance]}
          echo: {input_type: text, calculate: code + bank}
          earlier: {input_type: text, links_to_form: expense, form_display_fields: [code, echo]}
        """);
    long id = site.submit("sam", "expense", "{purpose: Train, bank: Mine}");
    site.act("sam", id, "approve");
    String file = site.upload("fay", MARKER + ".txt", MARKER.getBytes(UTF_8)).id();
    site.act(
        "fay",
        id,
        Command.of("approve")
            .withData(Json.object().put("code", MARKER).put("bank", MARKER).put("scan", file)));
    site.act("mia", id, "pushback");
    long linking = site.submit("sam", "expense", "{earlier: " + id + "}");

    assertThat(routesThatRevealTheMarker("fay", id, linking, file))
        .as("the search itself works")
        .contains(
            "/submissions/1",
            "/submissions/2",
            "/api/v1/submissions/1",
            "/api/v1/submissions/1/pdf",
            "/api/v1/submissions/1/evidence",
            "/attachments/" + file,
            "search",
            "totals by code",
            "libreForms filter on code",
            "/api/form/read_history/expense/" + DocumentIds.madeHere(id),
            "filter on code",
            "list by code",
            "export of code");
    assertThat(routesThatRevealTheMarker("sam", id, linking, file)).isEmpty();
    assertThat(site.view(id).data().get("bank").asText())
        .as("resubmitting with it left blank keeps it")
        .isEqualTo(MARKER);
  }

  @Test
  void noTitleLinkOrCalculationRevealsAHiddenValue() throws IOException {
    site.publish(
        """
    expense:
      __config__:
        title_field: unseen
        list_fields: [unseen, rows.b, code]
        form_stages:
          first: {initial_stage: true, when: EMPTY(unseen), method: static, target: oli, on_approve: finance}
          finance: {method: group, target: finance, on_approve: approved, on_pushback: submitter}
      purpose: {input_type: text}
      unseen: {calculate: "'zq7' + 'marker'", visible_when: '!is_owner'}
      rows: {input_type: table, columns: {a: {}, b: {calculate: "'zq7' + 'marker'", visible_when: '!is_owner'}}}
      code: {input_type: text, filled_at: finance, visible_to: [finance]}
    follow_up:
      __config__: {title_field: about}
      about: {links_to_form: expense, form_display_fields: [code, unseen, rows]}
      picked: {input_type: select, options: '!all_submissions_expense'}
    """);
    long id = site.submit("sam", "expense", "{purpose: Train, rows: [{a: x}]}");
    site.act(
        "fay",
        id,
        Command.of("pushback").withComment("Again").withData(Json.object().put("code", MARKER)));
    long linking = site.submit("sam", "follow_up", "{about: 1, picked: 1}");

    assertThat(routesThatRevealTheMarker("fay", id, linking, "none"))
        .as("the search itself works")
        .contains("/submissions/1", "/api/v1/submissions/1", "/submissions/1/pdf");
    assertThat(routesThatRevealTheMarker("sam", id, linking, "none")).isEmpty();
  }

  @Test
  void noRouteRevealsAColumnOrAnAttributeThatTheFormOnlyReads() throws IOException {
    site.table("centres", "code,name,pin\nc,Biology," + MARKER + "\n");
    site.put("mia", "{attributes: {grade: " + MARKER + "}}");
    site.publish(
        """
  expense:
    __config__:
      title_field: centre
      subject_field: boss
      list_fields: [centre, lines.centre]
      form_stages:
        unused: {initial_stage: true, when: centre.pin == boss.grade and false, method: static, target: oli, on_approve: finance}
        finance: {method: group, target: finance, on_approve: approved, on_pushback: submitter}
    purpose: {}
    boss: {links_to_user: true}
    centre: {links_to_table: centres, form_display_fields: [name]}
    lines: {input_type: table, columns: {centre: {links_to_table: centres}}}
    scans: {input_type: file, multiple: true, filled_at: finance, visible_to: [finance]}
    earlier: {links_to_form: expense, form_display_fields: [centre, lines]}
  """);
    long id = site.submit("sam", "expense", "{boss: mia, centre: c, lines: [{centre: c}]}");
    String file = site.upload("fay", MARKER + ".txt", MARKER.getBytes(UTF_8)).id();
    site.act(
        "fay",
        id,
        Command.of("pushback").withComment("Again").withData(Json.object().put("scans", file)));
    long linking = site.submit("sam", "expense", "{earlier: 1}");
    assertThat(routesThatRevealTheMarker("admin", id, linking, file))
        .as("the search itself works")
        .contains("/api/v1/submissions/1/evidence");
    assertThat(routesThatRevealTheMarker("sam", id, linking, file)).isEmpty();
  }

  @Test
  void noRouteOrMailRevealsAHiddenValueACommentOrAColleagueToAGuest() throws IOException {
    site.withMail().put("fay", "{name: zq7marker name, groups: [finance, zq7marker]}");
    site.publish(
        """
      expense:
        __config__:
          public: true
          title_field: purpose
          operations: {view: {available_when: 'true'}, edit: {available_when: 'true'}}
          form_stages:
            finance: {initial_stage: true, method: group, target: zq7marker, on_approve: unused}
            unused: {when: purpose == 'zq7marker', method: static, target: fay, on_approve: parent}
            parent: {method: email, target: parent, on_approve: last}
            last: {method: static, target: fay, on_approve: approved}
        purpose: {}
        parent: {input_type: email}
        bank: {visible_to: [everyone]}
        iban: {filled_at: parent, visible_to: [finance]}
        scan: {input_type: file, filled_at: finance, visible_to: [finance]}
        echo: {calculate: bank + iban}
      """);
    long id =
        site.submit(
            "guest:pat@example.com",
            "expense",
            "{purpose: Train, parent: kim@example.com, bank: zq7marker}");
    String file = site.upload("fay", MARKER + ".txt", MARKER.getBytes(UTF_8)).id();
    site.act("fay", id, Command.of("comment").withComment(MARKER));
    site.act(
        "fay",
        id,
        Command.of("approve").withComment(MARKER).withData(Json.object().put("scan", file)));
    site.act(
        "guest:kim@example.com",
        id,
        Command.of("edit").withData(Json.object().put("iban", MARKER)));
    String link = mailbox.link(site, "kim@example.com");

    for (String address : List.of("kim@example.com", "pat@example.com")) {
      Http guest =
          mailbox.enter(site, address.startsWith("kim") ? link : "/public/expense", address);
      Map<String, String> seen = new LinkedHashMap<>();
      site.server()
          .routes()
          .forEach(
              route -> {
                String path =
                    SafetyTest.withSampleParameters(
                        route.path.replace("/guest/{id}/{secret}", link).replace("{file}", file));
                if (route.method.name().equals("GET")) {
                  seen.put(path, RevealedText.of(guest.get(path)));
                } else if (path.matches("/(public|guest)/.*")) {
                  Stream.of("live", "show", "check")
                      .forEach(
                          op ->
                              seen.put(
                                  op + " " + path,
                                  guest
                                      .form(
                                          path,
                                          Map.of(
                                              "_csrf",
                                              guest.csrf(),
                                              "op",
                                              op,
                                              "_form",
                                              "decide",
                                              "seen",
                                              site.view(id).seen(),
                                              "f.purpose",
                                              "Bus"))
                                      .text()));
                }
              });
      assertThat(seen.values())
          .as("the search itself works")
          .anyMatch(text -> text.contains("Train"));
      assertThat(
              seen.keySet().stream()
                  .filter(path -> seen.get(path).toLowerCase(Locale.ROOT).contains(MARKER)))
          .as(address)
          .isEmpty();
    }
    site.act("guest:kim@example.com", id, "approve");
    site.act("fay", id, Command.of("approve").withComment(MARKER));
    assertThat(mailbox.last(site, "pat@example.com"))
        .startsWith("Approved: Train")
        .doesNotContain(MARKER);
    assertThat(mailbox.mails(site, "kim@example.com"))
        .noneMatch(mail -> mail.contains(MARKER) || mail.contains("Train"));
  }

  private List<String> routesThatRevealTheMarker(
      String username, long id, long linking, String file) {
    site.group("finance", TestSite.yaml("{permissions: ['form:expense:read_all']}"));
    site.givePassword(username);
    Http page = site.anonymous().signIn(username);
    Http api = site.api(username);
    Map<String, String> seen = new LinkedHashMap<>();
    for (var route :
        site.server().routes().stream()
            .filter(route -> route.method.name().equals("GET"))
            .toList()) {
      for (String subject : List.of(String.valueOf(id), String.valueOf(linking), file)) {
        String path =
            SafetyTest.withSampleParameters(
                route
                    .path
                    .replace("{id}", subject)
                    .replace(
                        "{document}",
                        DocumentIds.madeHere(subject.equals(file) ? id : Long.parseLong(subject))));
        seen.put(
            path,
            RevealedText.of(
                path.startsWith("/api")
                    ? api.get(path)
                    : page.get(path + "?id=" + id + "&show=code&show=echo")));
      }
    }
    for (String name :
        List.of("bank", "code", "echo", "unseen", "rows.b", "centre.pin", "lines.centre.pin")) {
      seen.put(
          "libreForms filter on " + name,
          api.get(
                          "/api/form/read_all/expense?query_params="
                              + Links.encoded(
                                  Json.write(
                                      Map.of(
                                          "data",
                                          Map.of(
                                              name, Map.of("operator", "==", "value", MARKER))))))
                      .status()
                  == 200
              ? MARKER
              : "");
      seen.put("totals by " + name, api.get("/api/v1/forms/expense/totals?by=" + name).text());
      seen.put(
          "list by " + name,
          page.get("/submissions?form=expense&by=" + name).text()
              + page.get("/submissions?form=expense").text());
      seen.put(
          "export of " + name,
          api.get("/api/v1/forms/expense/export?columns=" + name).text()
              + api.get("/api/v1/forms/expense/export?rows=" + name.replaceFirst("\\..*", ""))
                  .text());
      seen.put(
          "filter on " + name,
          api.get("/api/v1/submissions?form=expense&data." + name + "=" + MARKER)
                      .json()
                      .path("total")
                      .asInt()
                  > 0
              ? MARKER
              : "");
    }
    seen.put(
        "search",
        api.get("/api/v1/submissions?q=" + MARKER).ok().get("total").asInt() > 0 ? MARKER : "");
    seen.put(
        "libreForms search",
        api.get("/api/form/search?search_term=" + MARKER).status() == 200 ? MARKER : "");
    seen.put(
        "duplicate",
        api.json("POST", "/api/v1/submissions/" + id + "/actions", "{action: duplicate}").text());
    seen.put(
        "overwrite",
        api.json(
                "POST",
                "/api/v1/submissions/" + id + "/actions",
                "{action: edit, data: {code: guess}}")
            .text());
    for (String op : List.of("live", "change", "check", "send")) {
      seen.put(
          op,
          page.form(
                  "/submissions/" + id + "/edit",
                  Map.of(
                      "_csrf",
                      page.csrf(),
                      "seen",
                      site.view(id).seen(),
                      "op",
                      op,
                      "f.purpose",
                      "Bus",
                      "f.bank",
                      ""))
              .text());
    }
    seen.put("what changed", page.get("/submissions/" + id).text());
    return seen.entrySet().stream()
        .filter(route -> route.getValue().contains(MARKER))
        .map(Map.Entry::getKey)
        .toList();
  }
}
