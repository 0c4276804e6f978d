package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.cli.CommandResult;
import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.support.Http;
import dev.routeslip.support.LibreFormsInstance;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.RevealedText;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.web.page.Links;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A client that knows only libreForms' routes, header and shapes. */
@OnBothDatabases
class LibreFormsRoutesTest {
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  @AutoClose final TestSite site = TestSite.office().withMail();

  @BeforeEach
  void publish() {
    site.put(
        "sam", "{email: sam@example.org, groups: [clerks], relationships: {supervisor: [mia]}}");
    site.put("fay", "{groups: [clerks]}");
    site.publish(LibreFormsInstance.FORMS);
  }

  @Test
  void aClientRunsAWholeFlow() {
    JsonNode created =
        call("sam", "POST", "create/trip", "{place: Oslo, cost: 42.5, follows: null}").ok();
    String id = created.get("document_id").asText();
    assertThat(id).matches("[0-9a-f]{24}").isEqualTo(site.view(1).documentId());
    assertThat(created.get("message").asText()).isEqualTo("Form submission received and validated");
    assertThat(created.at("/data/metadata").propertyStream().map(Map.Entry::getKey))
        .containsExactly(
            "is_deleted",
            "document_id",
            "form_name",
            "timezone",
            "created_at",
            "last_modified",
            "ip_address",
            "created_by",
            "signatures",
            "last_editor",
            "linked_user_fields",
            "linked_form_fields",
            "unregistered_form_submission",
            "form_stage",
            "journal");
    assertThat(get("mia", "read_all_needing_action").text())
        .isEqualTo("{\"documents\":{\"trip\":[\"" + id + "\"]}}");
    assertThat(get("mia", "read_all_needing_action?return_count_only=True").text())
        .isEqualTo("{\"record_count\":1}");
    assertThat(
            get("mia", "read_all_needing_action?return_full_records_flat=true")
                .ok()
                .at("/documents/0/data/place")
                .asText())
        .isEqualTo("Oslo");

    String sign = "sign/trip/" + id;
    assertThat(
            List.of(
                call("oli", "PATCH", sign + "/approve", "{}"),
                call("sam", "PATCH", sign + "/approve", "{}"),
                call("mia", "PATCH", sign + "/confirm", "{}"),
                call("mia", "PATCH", sign + "/approve?reviewer_comments=" + "x".repeat(301), "{}")))
        .map(Http.Reply::status)
        .containsExactly(403, 403, 404, 400);
    assertThat(
            call("mia", "PATCH", sign + "/approve?reviewer_comments=Fine", "{}")
                .ok()
                .get("message")
                .asText())
        .isEqualTo("Form successfully signed");
    assertThat(call("sam", "PATCH", sign + "/approve", "{}").status())
        .as("a clerk's own")
        .isEqualTo(403);
    assertThat(get("sam", "../validate/signatures/trip/" + id).text())
        .isEqualTo(
            "{\"valid\":true,\"signature_count\":1,\"results\":{\"mia\":true},\"document_id\":\""
                + id
                + "\"}");

    assertThat(
            call("admin", "PATCH", "update/trip/" + id, "{place: Oslo, cost: null}")
                .ok()
                .propertyStream()
                .map(Map.Entry::getKey))
        .containsExactly("detail");
    JsonNode edited =
        call("admin", "PATCH", "update/trip/" + id, "{cost: 400}").ok().at("/data/metadata");
    assertThat(edited.get("form_stage").asText() + edited.get("signatures")).isEqualTo("manager{}");
    call("mia", "PATCH", sign + "/approve", "{}").ok();
    call("fay", "PATCH", sign + "/approve", "{}").ok();
    JsonNode read = get("sam", "read_one/trip/" + id).ok();
    assertThat(
            read.at("/metadata/form_stage").asText()
                + read.at("/metadata/signatures/fay/2").asText()
                + read.at("/metadata/journal/2/data"))
        .isEqualTo("doneoffice{\"cost\":400}");
    assertThat(
            get("sam", "read_history/trip/" + id)
                .ok()
                .get("history")
                .valueStream()
                .map(
                    then -> then.at("/data/cost") + " " + then.at("/metadata/form_stage").asText()))
        .containsExactly("400 done", "400 office", "400 manager", "42.5 office", "42.5 manager");
    assertThat(get("sam", "export/trip/" + id + "?format=json").header("Content-Disposition"))
        .contains("trip-" + id + "-production-export-20270301090000.json");

    String follower =
        call("sam", "POST", "create/trip", "{place: Rome, follows: '" + id + "'}")
            .ok()
            .at("/data/data/follows")
            .asText();
    assertThat(follower).isEqualTo(id);
    assertThat(get("sam", "get_linked_refs/trip/" + id).ok().findValuesAsText("place"))
        .containsExactly("Rome");
    call("admin", "DELETE", "delete/trip/" + id, "{}").ok();
    assertThat(
            Stream.of("sam", "admin", "oli").map(name -> get(name, "read_one/trip/" + id).status()))
        .containsExactly(410, 410, 404);
    assertThat(get("admin", "read_all/trip").ok().get("documents")).hasSize(1);
    call("admin", "PATCH", "restore/trip/" + id, "{}").ok();
    assertThat(
            get("sam", "search?search_term=oslo")
                .ok()
                .at("/documents/0/metadata/document_id")
                .asText())
        .isEqualTo(id);
    assertThat(CommandResult.on(site, "verify").exit()).isZero();
  }

  @Test
  void readAllTakesItsOptions() {
    assertThat(get("sam", "read_all/trip").status()).isEqualTo(404);
    assertThat(get("sam", "read_all/trip?return_when_empty=true").ok().get("documents")).isEmpty();
    List.of("{place: '<b>', cost: 30}", "{place: Rome, cost: 4}", "{place: Bonn, cost: 100}")
        .forEach(data -> site.submit("sam", "trip", data));
    site.api("sam")
        .json("POST", "/api/v1/submissions", "{form: trip, draft: true, data: {place: Draft}}")
        .ok();
    Function<String, List<String>> places =
        query ->
            get("sam", "read_all/trip?exclude_journal=true&" + query)
                .ok()
                .findValuesAsText("place");
    assertThat(places.apply("")).containsExactly("<b>", "Rome", "Bonn");
    assertThat(places.apply("sort_by=cost&sort_method=descending&set_length=2&escape=true"))
        .containsExactly("Bonn", "&lt;b&gt;");
    assertThat(
            places.apply(
                "query_params="
                    + Links.encoded(
                        Json.write(
                            TestSite.yaml(
                                "{data: {cost: {operator: '<=', value: 30}, place: {operator: nin, value: [Rome]}}, metadata: {created_by: {operator: '==', value: sam}}}")))))
        .containsExactly("<b>");
    JsonNode flat =
        get("sam", "read_all/trip?flatten=1&simple_response=1&stringify_output=1").ok().get(0);
    assertThat(List.of(flat.get("cost"), flat.get("__metadata__created_by")))
        .map(JsonNode::toString)
        .containsExactly("\"30\"", "\"sam\"");
    assertThat(places.apply("sort_method=descending").get(0)).isEqualTo(places.apply("").get(2));
    assertThat(
            RevealedText.of(get("sam", "export_excel/trip?fields=data:place,metadata:created_by")))
        .contains("Bonn", "__metadata__created_by")
        .doesNotContain("__metadata__document_id");
    assertThat(get("sam", "read_all/trip?query_params=%5B").status()).isEqualTo(422);
    assertThat(
            get("sam", "read_all/trip?query_params=" + Links.encoded("{\"data\": 1e999999999999}"))
                .status())
        .isEqualTo(422);
    assertThat(RevealedText.of(get("sam", "export_excel/trip")))
        .contains("__metadata__document_id", "Bonn")
        .doesNotContain("Draft");
    IntStream.range(0, 120)
        .forEach(more -> site.submit("sam", "trip", "{place: " + "x".repeat(6_000) + "}"));
    assertThat(
            get("sam", "read_all/trip")
                .ok()
                .get("documents")
                .findValuesAsText("document_id")
                .stream()
                .distinct())
        .hasSize(123);
  }

  @Test
  void errorsHaveOnlyADetail() {
    assertThat(
            List.of(
                site.anonymous()
                    .send(
                        "GET", "/api/form/read_all/trip", new byte[0], "X-API-KEY", "old-api-key"),
                call("sam", "POST", "create/trip", "{cost: 501}"),
                get("sam", "read_one/trip/nonsense"),
                get("sam", "read_all/lunch")))
        .map(
            reply ->
                reply.status()
                    + " "
                    + reply.json().propertyStream().map(Map.Entry::getKey).toList())
        .containsExactly("401 [detail]", "422 [detail]", "404 [detail]", "404 [detail]");
  }

  @Test
  void aStrangersKeySubmitsOnePublicFormOnceAndStaffGetNone() {
    site.publish(
        "open: {__config__: {public: true}, text: {required: true}}\nother: {__config__: {public: true}, text: {}}");
    BiFunction<String, String, Http.Reply> request =
        (form, email) ->
            site.anonymous()
                .json("POST", "/api/form/request_unregistered/" + form, "{email: " + email + "}");
    assertThat(request.apply("trip", "pat@example.com").status()).isEqualTo(404);
    assertThat(
            Stream.of("pat@example.com", "sam+x@example.org")
                .map(email -> request.apply("open", email).text()))
        .containsOnly("{\"status\":\"success\"}");
    assertThat(mailbox.last(site, "sam+x@example.org")).doesNotContain("rg_");
    String key = mailbox.last(site, "pat@example.com").replaceFirst("(?s).*(rg_\\w+).*", "$1");
    BiFunction<String, String, Integer> create =
        (form, data) ->
            site.anonymous()
                .json("POST", "/api/form/create/" + form, data, "X-API-KEY", key)
                .status();
    assertThat(
            site.anonymous()
                .send("GET", "/api/form/read_all/open", new byte[0], "X-API-KEY", key)
                .status())
        .isEqualTo(401);
    assertThat(
            List.of(
                create.apply("other", "{}"),
                create.apply("open", "{}"),
                create.apply("open", "{text: Hi}"),
                create.apply("open", "{text: Hi}")))
        .containsExactly(401, 422, 200, 401);
    assertThat(site.view(1).submitter()).isEqualTo("guest:pat@example.com");
  }

  private Http.Reply get(String username, String route) {
    return site.anonymous()
        .send(
            "GET",
            URI.create("/api/form/" + route).normalize().toString(),
            new byte[0],
            "X-API-KEY",
            site.token(username));
  }

  private Http.Reply call(String username, String method, String route, String body) {
    return site.anonymous()
        .json(method, "/api/form/" + route, body, "X-API-KEY", site.token(username));
  }

  @Test
  void createFillsInTheDefaultOfAKeyThatIsLeftOut() {
    site.publish("note: {a: {default: usual}, b: {default: usual}}");
    assertThat(
            site.api("sam")
                .json("POST", "/api/form/create/note", "{b: null}")
                .ok()
                .at("/data/data")
                .toString())
        .isEqualTo("{\"a\":\"usual\",\"b\":null}");
  }
}
