package dev.routeslip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Person;
import dev.routeslip.service.scim.ScimSchemas;
import dev.routeslip.support.GeneratedPeopleFile;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.web.page.Links;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests in the dialects that Entra ID and Okta document. */
@OnBothDatabases
@Tag("slow")
class ScimTest {
  private static final String ENTERPRISE = ScimSchemas.ENTERPRISE;

  @AutoClose final TestSite site = TestSite.office();
  private final Http sync = syncClient();

  @Test
  void entraCreatesMatchesChangesAndDisablesAPerson() {
    assertThat(find("Users", "userName eq \"Ann@Example.org\"")).isEmpty();
    Http.Reply created =
        sync.json(
            "POST",
            "/scim/v2/Users",
            "{schemas: [x], externalId: A-1, userName: Ann@Example.org, active: 'True', name: {givenName: Ann, familyName: Lee}, roles: [], meta: {resourceType: User}, '"
                + ENTERPRISE
                + "': {employeeNumber: '0042', department: Finance}}");
    assertThat(List.of(created.status(), created.header("Content-Type")))
        .containsExactly(201, "application/scim+json;charset=utf-8");
    String ann = "/scim/v2/Users/" + created.json().get("id").asText();
    assertThat(created.header("Location")).isEqualTo(site.server().url() + ann);
    patch(
            ann,
            "{op: Replace, path: 'emails[type eq \"work\"].value', value: Ann.Lee@example.org}, {op: Add, path: manager, value: [{$ref: x, value: '"
                + id("mia")
                + "'}]}, {op: Add, path: 'addresses[type eq \"work\"].locality', value: Oslo}")
        .ok();
    JsonNode changed =
        patch(
                ann,
                "{op: replace, value: {name.familyName: Berg, title: CFO, '"
                    + ENTERPRISE
                    + ":costCenter': '4100'}}, {op: Remove, path: '"
                    + ENTERPRISE
                    + ":department'}")
            .ok();
    assertThat(changed.at("/emails"))
        .hasToString("[{\"type\":\"work\",\"value\":\"Ann.Lee@example.org\"}]");
    assertThat(changed.path(ENTERPRISE).at("/manager/value").asText()).isEqualTo(id("mia"));
    assertThat(site.person("ann@example.org"))
        .extracting(Person::name, Person::email, Person::relationships, Person::attributes)
        .containsExactly(
            "Ann Berg",
            "Ann.Lee@example.org",
            Map.of("manager", List.of("mia")),
            Map.of(
                "employee_id",
                "0042",
                "job_title",
                "CFO",
                "cost_centre",
                "4100",
                "location",
                "Oslo"));
    patch(
            ann,
            "{op: Replace, path: active, value: 'False'}, {op: Replace, path: '"
                + ENTERPRISE
                + ":manager', value: '"
                + id("fay")
                + "'}")
        .ok();
    assertThat(site.person("ann@example.org"))
        .extracting(Person::isActive, Person::relationships)
        .containsExactly(false, Map.of("manager", List.of("fay")));
    for (String filter :
        List.of(
            "USERNAME eq \"ann@example.org\"",
            "externalId eq \"A-1\" and active eq false",
            "emails[type eq \"work\"].value eq \"ann.lee@example.org\"",
            "title sw \"C\" or title eq \"x\"",
            "manager eq \"" + id("fay") + "\"",
            ENTERPRISE + ":employeeNumber eq \"0042\"",
            ScimSchemas.USER + ":userName eq \"ann@example.org\"")) {
      assertThat(find("Users", filter))
          .as(filter)
          .extracting(user -> user.get("userName").asText())
          .containsExactly("Ann@Example.org");
    }
    assertThat(find("Users", "externalId eq \"a-1\"")).isEmpty();
    assertThat(
            patch(ann, "{op: Remove, path: '" + ENTERPRISE + ":manager'}")
                .ok()
                .path(ENTERPRISE)
                .has("manager"))
        .isFalse();
    assertThat(site.person("ann@example.org").relationships()).isEmpty();
  }

  @Test
  void oktaPutsWholeUsersAndItsPasswordIsIgnored() {
    String bob =
        "{userName: bob@example.org, displayName: Bob Stone, emails: [{primary: true, value: bob@example.org, type: work}], Password: '"
            + TestSite.PASSWORD
            + "', groups: [], active: true, title: Clerk, '"
            + ENTERPRISE
            + "': {manager: {value: '0007'}}}";
    String path =
        "/scim/v2/Users/" + sync.json("POST", "/scim/v2/Users", bob).ok().get("id").asText();
    assertThat(site.dump()).doesNotContain(TestSite.PASSWORD);
    assertThat(site.sql("select count(password_hash) from people").strip()).isEqualTo("0");
    assertThat(site.person("bob@example.org").relationships()).isEmpty();
    sync.json(
            "POST",
            "/scim/v2/Users",
            "{userName: boss, '" + ENTERPRISE + "': {employeeNumber: '0007'}}")
        .ok();
    site.api("admin")
        .send(
            "POST",
            "/api/v1/users/import",
            "username,cost centre,groups\nbob@example.org,4100,finance\n".getBytes(UTF_8))
        .ok();
    assertThat(sync.get(path).ok().path(ENTERPRISE))
        .hasToString("{\"manager\":{\"value\":\"0007\"},\"costCenter\":\"4100\"}");
    sync.json("PUT", path, bob.replace("title: Clerk, ", "")).ok();
    assertThat(site.person("bob@example.org"))
        .extracting(Person::relationships, Person::attributes, Person::groups)
        .containsExactly(
            Map.of("manager", List.of("boss")), Map.of("cost_centre", "4100"), Set.of("finance"));
    assertThat(patch(path, "{op: replace, value: {active: false}}").ok().get("active").asBoolean())
        .isFalse();
    JsonNode page = sync.get("/scim/v2/Users?startIndex=2&count=2&attributes=userName").ok();
    assertThat(page.toString())
        .contains("\"totalResults\":9,\"startIndex\":2,\"itemsPerPage\":2")
        .doesNotContain("active");
    assertThat(page.findValuesAsText("userName")).containsExactly("bob@example.org", "boss");
  }

  @Test
  void aUserNameIsUniqueInAnyCaseAndARenamedPersonKeepsTheirAccount() {
    sync.json("POST", "/scim/v2/Users", "{userName: Émile}").ok();
    for (String taken :
        List.of(
            "{userName: SAM}",
            "{userName: éMILE}",
            "{userName: x, emails: [{value: SAM@example.org}]}")) {
      Http.Reply reply = sync.json("POST", "/scim/v2/Users", taken);
      assertThat(reply.status() + " " + reply.json().get("scimType").asText())
          .isEqualTo("409 uniqueness");
    }
    assertThat(
            patch("/scim/v2/Users/" + id("sam"), "{op: replace, path: userName, value: mia}")
                .status())
        .isEqualTo(409);
    String sam = id("sam");
    assertThat(
            patch("/scim/v2/Users/" + sam, "{op: replace, path: userName, value: samuel}")
                .ok()
                .get("id")
                .asText())
        .isEqualTo(sam);
    assertThat(
            sync.json("POST", "/scim/v2/Users", "{userName: sam, displayName: Another Sam}")
                .ok()
                .get("id")
                .asText())
        .isNotEqualTo(sam);
    assertThat(Stream.of("sam", "sam-2").map(name -> site.person(name).name()))
        .containsExactly("Sam Okafor", "Another Sam");
  }

  @Test
  void deletingAUserDeactivatesThePersonAndBlocksTheirSeat() {
    long expense = site.expense();
    Http mia = site.api("mia");
    assertThat(sync.send("DELETE", "/scim/v2/Users/" + id("mia"), new byte[0]).status())
        .isEqualTo(204);
    assertThat(site.view(expense).status()).isEqualTo(Status.BLOCKED);
    assertThat(mia.get("/api/v1/queue").status()).isEqualTo(401);
    patch("/scim/v2/Users/" + id("mia"), "{op: replace, path: active, value: true}").ok();
    assertThat(site.view(expense).waitingOn()).containsExactly("mia");
  }

  @Test
  void groupsTakeBothDialectsAndKeepTheirNameForForms() {
    String path =
        "/scim/v2/Groups/"
            + sync.json(
                    "POST",
                    "/scim/v2/Groups",
                    "{displayName: IT/Ops, externalId: g1, members: [{value: '"
                        + id("sam")
                        + "'}]}")
                .ok()
                .get("id")
                .asText();
    assertThat(sync.json("POST", "/scim/v2/Groups", "{displayName: it/ops}").status())
        .isEqualTo(409);
    assertThat(
            patch(
                    path,
                    "{op: Add, path: members, value: [{$ref: null, value: '"
                        + id("mia")
                        + "'}, {value: '"
                        + id("oli")
                        + "'}, {value: '"
                        + id("fay")
                        + "'}]}")
                .status())
        .isEqualTo(204);
    patch(
        path,
        "{op: Remove, path: members, value: [{value: '"
            + id("sam")
            + "'}]}, {op: remove, path: 'members[value eq \""
            + id("oli")
            + "\"]'}, {op: replace, value: {id: x, displayName: Operations}}");
    assertThat(sync.get(path).ok().findValuesAsText("display")).containsExactly("fay", "mia");
    assertThat(site.person("mia").groups()).containsExactly("IT/Ops");
    assertThat(
            find(
                "Groups",
                "displayName eq \"operations\" and members[value eq \"" + id("mia") + "\"]"))
        .hasSize(1);
    assertThat(sync.get(path + "?excludedAttributes=members").ok().has("members")).isFalse();
    assertThat(
            sync.json(
                    "PUT",
                    path,
                    "{displayName: Operations, members: [{value: '" + id("oli") + "'}]}")
                .ok()
                .findValuesAsText("display"))
        .containsExactly("oli");
    assertThat(sync.send("DELETE", path, new byte[0]).status()).isEqualTo(204);
    assertThat(sync.get(path).status()).isEqualTo(404);
    assertThat(site.person("oli").groups()).isEmpty();
    assertThat(path)
        .endsWith(
            sync.json("POST", "/scim/v2/Groups", "{displayName: Operations}")
                .ok()
                .get("id")
                .asText());
  }

  @Test
  void emptyingAGroupBlocksWhatWaitsForIt() {
    long expense = site.expense();
    site.act("mia", expense, "approve");
    patch(
        "/scim/v2/Groups/" + find("Groups", "displayName eq \"finance\"").get(0).get("id").asText(),
        "{op: remove, path: members}");
    assertThat(site.view(expense).status()).isEqualTo(Status.BLOCKED);
  }

  @Test
  void aSyncTokenNeitherMakesNorChangesAnAdministrator() {
    String admin = "/scim/v2/Users/" + id("admin");
    String finance =
        "/scim/v2/Groups/" + find("Groups", "displayName eq \"finance\"").get(0).get("id").asText();
    String before = site.dump();
    assertThat(
            Stream.of(
                    patch(admin, "{op: replace, path: emails, value: [{value: x@example.com}]}"),
                    sync.json("PUT", admin, "{userName: admin}"),
                    sync.send("DELETE", admin, new byte[0]),
                    patch(
                        finance,
                        "{op: add, path: members, value: [{value: '"
                            + id("oli")
                            + "'}, {value: '"
                            + id("admin")
                            + "'}]}"))
                .map(Http.Reply::status))
        .containsOnly(403);
    assertThat(site.dump()).isEqualTo(before);
    sync.json("POST", "/scim/v2/Users", "{userName: eve, admin: true, roles: [{value: admin}]}")
        .ok();
    assertThat(site.person("eve").isAdmin()).isFalse();
    assertThat(sync.json("PUT", "/api/v1/users/eve", "{admin: true}").status()).isEqualTo(403);
    assertThat(site.api("admin").send("DELETE", admin, new byte[0]).refusal())
        .startsWith("400 This is the only active administrator");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {op: move, path: title, value: x}                | invalidSyntax
      {op: remove}                                     | noTarget
      {op: add, path: 'emails[', value: x}             | invalidPath
      {op: add, path: title.x, value: x}               | invalidPath
      {op: add, path: active, value: maybe}            | invalidValue
      {op: add, path: title, value: {a: b}}            | invalidValue
      {op: add, path: name, value: x}                  | invalidValue
      {op: replace, path: emails, value: [{value: no}]} | invalidValue
      {op: remove, path: userName}                     | invalidValue
      """)
  void aBadPatchNamesItsCauseAndChangesNothing(String operation, String scimType) {
    String before = site.dump();
    Http.Reply reply =
        patch("/scim/v2/Users/" + id("sam"), "{op: add, path: title, value: Boss}, " + operation);
    assertThat(reply.json().get("status").asText() + " " + reply.json().get("scimType").asText())
        .isEqualTo("400 " + scimType);
    assertThat(site.dump()).isEqualTo(before);
  }

  @Test
  void discoveryAndLimits() {
    assertThat(sync.get("/scim/v2/ServiceProviderConfig").ok().at("/filter/maxResults").asInt())
        .isEqualTo(200);
    assertThat(sync.get("/scim/v2/ResourceTypes").ok().findValuesAsText("endpoint"))
        .containsExactly("/Users", "/Groups");
    assertThat(sync.get("/scim/v2/Schemas").ok().findValuesAsText("id"))
        .containsExactly(ScimSchemas.USER, ENTERPRISE, ScimSchemas.GROUP);
    assertThat(sync.get("/scim/v2/Schemas/" + ENTERPRISE).ok().findValuesAsText("name"))
        .contains("costCenter");
    assertThat(sync.get("/scim/v2/Users?filter=userName").json().get("scimType").asText())
        .isEqualTo("invalidFilter");
    assertThat(sync.get("/scim/v2/Users?filter=" + "(".repeat(1_001)).refusal())
        .contains("at most 1,000 characters");
    assertThat(
            sync.json(
                    "POST",
                    "/scim/v2/Users",
                    "{userName: big, nickName: " + "x".repeat(16_000) + "}")
                .status())
        .isEqualTo(413);
    assertThat(sync.get("/scim/v2/Users/nobody").json().get("schemas").toString())
        .contains("2.0:Error");
  }

  @Test
  void theStatementsOfASyncDoNotGrowWithTheDirectory() {
    String finance =
        "/scim/v2/Groups/" + find("Groups", "displayName eq \"finance\"").get(0).get("id").asText();
    List<String> statements = new CopyOnWriteArrayList<>();
    site.services().transactions().database().watch(statements::add);
    Function<String, Integer> syncOne =
        name -> {
          statements.clear();
          Stream.of("userName", "externalId", "emails[type eq \"work\"].value")
              .forEach(
                  key ->
                      assertThat(find("Users", key + " eq \"" + name + "@example.org\""))
                          .isEmpty());
          String id =
              sync.json(
                      "POST",
                      "/scim/v2/Users",
                      "{userName: " + name + ", emails: [{value: " + name + "@example.org}]}")
                  .ok()
                  .get("id")
                  .asText();
          patch(finance, "{op: add, path: members, value: [{value: '" + id + "'}]}");
          return statements.size();
        };
    assertThat(syncOne.apply("warm")).isPositive();
    int few = syncOne.apply("first");
    site.api("admin")
        .send("POST", "/api/v1/users/import", GeneratedPeopleFile.of(300, n -> "finance", n -> ""))
        .ok();
    assertThat(syncOne.apply("rewarm")).isPositive();
    assertThat(syncOne.apply("later")).isEqualTo(few);
  }

  private Http syncClient() {
    site.group("sync", TestSite.yaml("{permissions: ['directory:sync']}"));
    site.put("idp", "{service: true, groups: [sync]}");
    return site.api("idp");
  }

  private String id(String userName) {
    return find("Users", "userName eq \"" + userName + "\"").get(0).get("id").asText();
  }

  private List<JsonNode> find(String resources, String filter) {
    return sync.get("/scim/v2/" + resources + "?filter=" + Links.encoded(filter))
        .ok()
        .get("Resources")
        .valueStream()
        .toList();
  }

  private Http.Reply patch(String path, String operations) {
    return sync.json(
        "PATCH",
        path,
        "{schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'], Operations: ["
            + operations
            + "]}",
        "Content-Type",
        "application/scim+json");
  }

  @Test
  void aPatchDoesNotMakeImportedDetailsTheClientsOwn() {
    site.put(
        "ann",
        "{name: Ann Lee, relationships: {manager: [mia]}, attributes: {cost_centre: '41', location: Leeds}}");
    String ann = "/scim/v2/Users/" + id("ann");
    patch(ann, "{op: replace, value: {active: true}}").ok();
    sync.json("PUT", ann, "{userName: ann}").ok();
    assertThat(site.person("ann"))
        .extracting(Person::name, Person::relationships, Person::attributes)
        .containsExactly(
            "Ann Lee",
            Map.of("manager", List.of("mia")),
            Map.of("cost_centre", "41", "location", "Leeds"));
    patch(
            ann,
            "{op: Replace, path: 'addresses[type eq \"work\"].formatted', value: York}, {op: replace, value: {name.givenName: Ann, name.familyName: Berg}}")
        .ok();
    assertThat(site.person("ann"))
        .extracting(Person::name, person -> person.attribute("location"))
        .containsExactly("Ann Berg", "York");
  }

  @Test
  void aSynchroniserCannotChangeTheirOwnAccount() {

    assertThat(
            patch("/scim/v2/Users/" + id("idp"), "{op: replace, path: title, value: CFO}").status())
        .isEqualTo(403);
  }
}
