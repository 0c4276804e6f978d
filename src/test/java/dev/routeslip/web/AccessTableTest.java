package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.delivery.GuestMailbox;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.people.importing.ImportMapping;
import dev.routeslip.service.Caller;
import dev.routeslip.service.campaign.CampaignService;
import dev.routeslip.service.scim.ScimSchemas;
import dev.routeslip.service.settings.SettingsService;
import dev.routeslip.service.view.DocumentIds;
import dev.routeslip.store.guest.GuestRepository;
import dev.routeslip.support.Http;
import dev.routeslip.support.Images;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestPdf;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.Sha256;
import java.io.IOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tries every registered route as each kind of person, against {@code access.yml}. */
@OnBothDatabases
@Tag("slow")
class AccessTableTest {
  private static final Map<String, String> USERNAMES =
      Map.of(
          "synchroniser",
          "idp",
          "outsider",
          "oli",
          "submitter",
          "sam",
          "reviewer",
          "fay",
          "deactivated",
          "finn",
          "administrator",
          "admin");
  private static final List<String> KINDS =
      List.of(
          "nobody",
          "guest",
          "deactivated",
          "outsider",
          "synchroniser",
          "reviewer",
          "submitter",
          "administrator");
  private static final JsonNode TABLE = Resources.yaml("/access.yml");

  @AutoClose final TestSite site = TestSite.office().withMail();
  @RegisterExtension final GuestMailbox mailbox = new GuestMailbox();
  private String attachment;
  private static final String GUEST = "guest:pat@example.com";
  private String guestsFile;
  private String guestsLink;

  @Test
  void everyRouteAdmitsExactlyThePeopleThatTheTableNames() throws IOException {
    attachment = site.upload("sam", "receipt.txt", new byte[] {1}).id();
    site.act(
        "mia",
        site.submit("sam", "expense", "{purpose: Train, amount: 1, receipt: '" + attachment + "'}"),
        "approve");
    site.publish(
        "leave: {__config__: {list_fields: [a, b], operations: {close: {to: approved}}}, a: {input_type: date}, b: {input_type: date}}");
    site.givePassword("oli");
    site.publish(
        "open: {scan: {input_type: file}, other: {input_type: email}, __config__: {public: true, form_stages: {s: {initial_stage: true, method: email, target: other, on_approve: approved}}}}");
    guestsFile = site.upload(GUEST, "scan.txt", new byte[] {2}).id();
    site.submit(GUEST, "open", "{other: kim@example.com, scan: '" + guestsFile + "'}");
    guestsLink = mailbox.link(site, "kim@example.com");
    site.group("sync", TestSite.yaml("{permissions: ['directory:sync']}"));
    site.put("idp", "{groups: [sync]}");
    SettingsService settings = site.services().settingsService();
    settings.put(Caller.SYSTEM, settings.get(Caller.SYSTEM), Images.of("png", 1, 1));
    Map<String, Http> deactivated =
        Map.of("page", client("deactivated", false), "api", client("deactivated", true));
    site.put("finn", "{groups: [finance], active: false}");

    Map<String, String> expected = new TreeMap<>();
    TABLE
        .get("routes")
        .forEachEntry(
            (kinds, routes) -> routes.forEach(route -> expected.put(route.asText(), kinds)));
    Map<String, String> actual = new TreeMap<>();
    for (io.javalin.router.Endpoint route : site.server().routes()) {
      String name = route.method.name() + " " + route.path;
      boolean api = route.path.startsWith("/api/") || route.path.startsWith("/scim/");
      List<String> letIn =
          KINDS.stream()
              .filter(
                  kind ->
                      isLetIn(
                          name,
                          kind.equals("guest")
                              ? guest(route.path)
                              : kind.equals("deactivated")
                                  ? deactivated.get(api ? "api" : "page")
                                  : client(kind, api),
                          api))
              .toList();
      actual.put(
          name,
          letIn.equals(KINDS) ? "anyone" : letIn.isEmpty() ? "none" : String.join(" ", letIn));
    }
    assertThat(actual).containsExactlyInAnyOrderEntriesOf(expected);
  }

  private boolean isLetIn(String route, Http client, boolean api) {
    String method = route.substring(0, route.indexOf(' '));
    String path = withSubmittersIds(route.substring(method.length() + 1));
    JsonNode body = TABLE.get("bodies").path(route);
    Http.Reply reply;
    if (route.matches("POST /(public|guest)/.*/attachments")) {
      reply = client.send(method, path, new byte[] {3}, "X-CSRF-Token", client.csrf());
    } else if (api || method.equals("GET")) {
      reply =
          client.send(
              method, path, body.isMissingNode() ? new byte[0] : Json.write(body).getBytes(UTF_8));
    } else {
      Map<String, String> inputs = new HashMap<>(Map.of("_csrf", client.csrf()));
      body.forEachEntry((input, value) -> inputs.put(input, value.asText()));
      reply = client.form(path, inputs);
    }
    assertThat(reply.status()).as(route).isLessThan(500);
    return !Set.of(401, 403, 404).contains(reply.status())
        && !reply.text().contains("Send me a code")
        && !reply.header("Location").matches("/sign-in(\\?next=.*)?");
  }

  /**
   * The submitter of a public form, or its signer. They also try their cookie's secret as a session
   * and as a token.
   */
  private Http guest(String route) {
    boolean signs = route.startsWith("/guest/");
    String secret = RandomTokens.token();
    site.services()
        .transactions()
        .database()
        .update(
            repositories ->
                repositories
                    .guests()
                    .add(
                        new GuestRepository.Session(
                            Sha256.of(secret),
                            Sha256.of(signs ? guestsLink : "/public/open"),
                            signs ? "guest:kim@example.com" : GUEST,
                            true,
                            0,
                            site.now().plusSeconds(60))));
    return new Http(site.server().url(), secret)
        .withCookie("routeslip_guest", secret)
        .withCookie("routeslip_session", secret);
  }

  /** Makes a new client for each request, since a route may end the session or revoke the token. */
  private Http client(String kind, boolean api) {
    if (kind.equals("nobody") || api) {
      return kind.equals("nobody") ? site.anonymous() : site.api(USERNAMES.get(kind));
    }
    return site.browser(USERNAMES.get(kind));
  }

  /**
   * Replaces the path parameters with the submitter's submission, attachment, username and token.
   */
  private String withSubmittersIds(String path) {
    if (path.matches("/(public|guest)/.*")) {
      return path.replace("/guest/{id}/{secret}", guestsLink)
          .replace("{name}", "open")
          .replace("{id}", "2")
          .replace("{file}", guestsFile);
    } else if (path.matches(".*(import-mappings/.*|/forget)")) {
      site.services()
          .importMappingService()
          .put(
              Caller.SYSTEM, "expense", new ImportMapping(Map.of("Who", "username"), Map.of(), ""));
    } else if (Set.of("/design/builder", "/calendar", "/selection").contains(path)) {
      return path + (path.equals("/design/builder") ? "?form=expense" : "?form=leave&button=close");
    } else if (path.contains("request_unregistered")) {
      return path.replace("{name}", "open");
    } else if (path.startsWith("/api/form/search")) {
      return SafetyTest.withSampleParameters(path) + "?search_term=train";
    } else if (path.matches("/api/form/(update|delete|restore|sign)/.*")) {
      // A new submission each time, since the route may end or delete it.
      site.put("sam", "{relationships: {manager: [mia]}}");
      long fresh = site.expense();
      site.act("mia", fresh, "approve");
      if (path.contains("restore")) {
        site.act("admin", fresh, "delete");
      }
      return SafetyTest.withSampleParameters(
          path.replace("{document}", DocumentIds.madeHere(fresh)));
    } else if (path.startsWith("/admin/records")) {
      return path + "?who=sam";
    } else if (path.contains("campaigns/{id}")) {
      // A new campaign each time, since the route may end it.
      return SafetyTest.withSampleParameters(
          path.replace(
              "{id}",
              String.valueOf(
                  site.services()
                      .campaignService()
                      .start(
                          Caller.SYSTEM,
                          new CampaignService.Request(
                              "expense", "everyone", "", LocalDate.of(2030, 1, 1), "", "")))));
    } else if (path.contains("{sha256}")) {
      byte[] pdf = TestPdf.leaveRequest().bytes();
      site.services().pdfTemplateService().importFile(Caller.SYSTEM, pdf, "leave", "");
      return path.replace("{sha256}", Sha256.of(pdf)).replace("{page}", "1");
    } else if (path.contains("/tables/{name}")) {
      site.table("expense", "code\na\n");
    } else if (path.matches("/scim/v2/(Users|Groups)/.*")) {
      // A new resource each time, since the route may delete it.
      JsonNode fresh =
          Json.object()
              .put("userName", RandomTokens.token())
              .put("displayName", RandomTokens.token());
      return path.replace(
          "{id}",
          (path.contains("Users")
                  ? site.services().scimUserService().create(Caller.SYSTEM, fresh)
                  : site.services().scimGroupService().create(Caller.SYSTEM, fresh))
              .get("id")
              .asText());
    } else if (path.startsWith("/scim/")) {
      return path.replace("{id}", path.contains("Schemas") ? ScimSchemas.USER : "User");
    }
    if (path.contains("tokens/{id}")) {
      site.token("sam");
      return SafetyTest.withSampleParameters(
          path.replace(
              "{id}",
              String.valueOf(
                  site.services().apiTokenService().list(Caller.SYSTEM, "sam").get(0).id())));
    } else if (path.contains("{secret}")) {
      return path.replace(
          "{secret}", site.services().signInService().issueLink(Caller.SYSTEM, "mia"));
    }
    return SafetyTest.withSampleParameters(
        path.replace("attachments/{id}", "attachments/" + attachment)
            .replace("{seq}", "2")
            .replace("{rgb}", "336699"));
  }
}
