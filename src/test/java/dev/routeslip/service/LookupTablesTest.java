package dev.routeslip.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.delivery.NetworkTransport;
import dev.routeslip.engine.rules.RuleDifferences;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.form.stage.Status;
import dev.routeslip.form.table.LookupTable;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.service.design.UnpublishedForm;
import dev.routeslip.service.filling.FormFillingService;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Message;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@OnBothDatabases
class LookupTablesTest {
  private static final String CENTRES =
      "code,name,owner,limit\n0012,Biology,mia,500.50\n0044,Physics,fay,900\n";
  private static final String ORDER =
      """
  order:
    __config__:
      minor_fields: [note]
      form_stages:
        owner: {initial_stage: true, method: field, target: centre.owner, on_approve: finance, on_pushback: submitter}
        finance: {when: centre.limit > 600, method: group, target: finance, on_approve: approved}
    centre: {links_to_table: centres, form_display_fields: [name], required: true}
    note: {}
  """;

  @AutoClose final TestSite site = TestSite.office();
  private final Http admin = site.api("admin");

  @Test
  void aFileGoesInWithItsTypesAndComesBackTheSame() {
    JsonNode outcome =
        put("Report\n\nCode;Daily rate;Since;Zip;Phone\n0042;1.250,50;31.01.2027;0150;+47 1\n7;3;1.2.2027;9000;\n")
            .ok();
    assertThat(
            outcome
                .get("columns")
                .valueStream()
                .map(column -> column.get("name").asText() + ":" + column.get("type").asText()))
        .containsExactly("code:text", "daily_rate:number", "since:date", "zip:text", "phone:text");
    String csv = admin.get("/api/v1/tables/centres").text();
    assertThat(csv.lines())
        .containsExactly(
            "Code,Daily rate,Since,Zip,Phone",
            "0042,1250.50,2027-01-31,0150,'+47 1",
            "7,3,2027-02-01,9000,");
    assertThat(put(csv).ok().get("unchanged").asInt()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  code,name,owner,limit/1,a,mia,1/1,b,mia,2 | 3 | also in row 2
  code,name,owner,limit/,a,mia,1 | 2 | is empty
  code,name,owner,limit/1,a,mia,1,more | 2 | more cells
  code,name,owner,limit/1,#REF!,mia,1 | 2 | holds the error
  code,name,Name/1,a,b | 1 | that no other column has
  code,name,limit/1,a,1 | 1 | no column “owner”, which the form “order” uses
  code,name,owner,limit/1,a,mia,none | 1 | as numbers, but in the file it holds text
  code;name;owner;limit/1;a;mia;1.250 | 2 | can be read as two numbers
  code,name,owner,limit,from/1,a,mia,1,03-04-2027 | 2 | can be read as two dates
  """)
  void aBadFileIsRefusedByRowAndTheOldTableStays(String rows, int line, String message) {
    put(CENTRES).ok();
    site.publish(ORDER);
    String before = site.dump();
    JsonNode error = put(rows.replace('/', '\n')).json().at("/errors/0");
    assertThat(error.path("message").asText()).contains(message);
    assertThat(error.path("line").asInt()).isEqualTo(line);
    assertThat(site.dump()).isEqualTo(before);
  }

  @Test
  void theRowPastTheLimitIsNamed() {
    assertThat(
            put(IntStream.rangeClosed(0, LookupTable.MAX_ROWS)
                    .mapToObj(n -> n + ",x")
                    .collect(joining("\n", "a,b\n", "")))
                .json()
                .at("/errors/0/line")
                .asInt())
        .isEqualTo(200_002);
  }

  @Test
  void aSignedRowStaysUntilTheSubmitterResubmitsAndThenSupersedesApprovals() {
    put(CENTRES).ok();
    site.publish(ORDER);
    long kept = site.submit("sam", "order", "{centre: '0012'}");
    long returned = site.submit("sam", "order", "{centre: '0012'}");
    site.act("mia", returned, "pushback");
    assertThat(put("code,name,owner,limit\n0012,Botany,oli,700\n").ok().toString())
        .contains("\"added\":0,\"changed\":1,\"removed\":1");
    assertThat(site.act("mia", kept, "approve").status()).isEqualTo(Status.APPROVED);
    assertThat(admin.get("/api/v1/submissions?q=biology").ok().get("total").asInt()).isEqualTo(2);
    assertThat(site.act("sam", returned, "submit").waitingOn()).containsExactly("oli");
    assertThat(site.act("oli", returned, "approve").stage()).isEqualTo("finance");
    assertThat(
            site.services()
                .transactions()
                .<List<Message>>read(
                    Caller.SYSTEM,
                    tx -> RuleDifferences.of(site.load(kept), tx.viewer().engineContext())))
        .as("notes from verify")
        .isEmpty();
  }

  @Test
  void aLongTableIsSearchedByItsShownColumnsWithinItsFilter() {
    put(IntStream.range(0, 5_000)
            .mapToObj(
                n ->
                    "k%04d,Room %d 会議室,%s,secret%d"
                        .formatted(n, n, n > 4_990 ? "south" : "north", n))
            .collect(joining("\n", "code,name,campus,pin\n", "")))
        .ok();
    site.publish(
        "f: {campus: {}, room: {links_to_table: centres, form_display_fields: [name], row_filter: row.campus == campus}}");
    assertThat(suggested("south", "")).hasSize(9).first().isEqualTo("k4991 · Room 4991 会議室");
    assertThat(suggested("north", "議室 room 498"))
        .hasSize(10)
        .allMatch(text -> text.contains("Room 498"));
    assertThat(suggested("north", "secret")).isEmpty();
    assertThat(
            site.view(site.submit("sam", "f", "{campus: south, room: k4991 · Room 4991}"))
                .data()
                .get("room")
                .asText())
        .isEqualTo("k4991");
  }

  @Test
  void aGroupEditsItsOwnTableAndAnApprovalAddsARow() {
    put(CENTRES).ok();
    String form =
        "f: {code: {}, limit: {input_type: number}, __config__: {on_create: [{type: put_row, table: centres, values: {code: {method: from_field, value: code}, limit: {method: from_field, value: limit}}}]}}";
    site.group("finance", TestSite.yaml("{permissions: ['form:f:design']}"));
    assertThat(site.api("fay").send("POST", "/api/v1/forms", form.getBytes(UTF_8)).refusal())
        .startsWith("403 This form adds rows");
    site.group("finance", TestSite.yaml("{permissions: ['form:f:design', 'table:centres:edit']}"));
    site.api("fay").send("POST", "/api/v1/forms", form.getBytes(UTF_8)).ok();
    assertThat(
            site.api("fay").send("PUT", "/api/v1/tables/other", CENTRES.getBytes(UTF_8)).status())
        .isEqualTo(403);
    site.submit("sam", "f", "{code: '0012', limit: 7}");
    site.submit("sam", "f", "{code: new}");
    site.deliverThrough(new NetworkTransport("", null, false, null));
    assertThat(site.api("fay").get("/api/v1/tables/centres").text().lines())
        .containsExactly("code,name,owner,limit", "0012,,,7", "0044,Physics,fay,900", "new,,,");
    assertThat(admin.send("DELETE", "/api/v1/tables/centres", new byte[0]).refusal())
        .startsWith("409");
  }

  private List<String> suggested(String campus, String typed) {
    return site.services()
        .formFillingService()
        .live(
            TestSite.as("sam"),
            FormFillingService.FillTarget.newOf("f"),
            new PostedInputs(
                Map.of(
                    "campus", List.of(campus), "room", List.of(typed), ":focus", List.of("room"))))
        .suggestions();
  }

  private Http.Reply put(String csv) {
    return admin.send("PUT", "/api/v1/tables/centres", csv.getBytes(UTF_8));
  }

  @Test
  void everyStarterTemplatePublishesFromTheEditorAndIsDescribedByTheApi() {
    for (JsonNode file : Resources.yaml("/db/starter/index.yml").get("forms")) {
      site.services()
          .formEditorService()
          .publish(
              TestSite.as("admin"),
              new UnpublishedForm(Resources.text("/db/starter/forms/" + file.asText()), ""),
              List.of(),
              false);
      assertThat(
              admin
                  .get("/api/v1/forms/" + file.asText().replace(".yml", ""))
                  .ok()
                  .at("/schema/properties"))
          .isNotEmpty();
    }
    assertThat(admin.get("/api/v1/tables").ok().get("total").asInt()).isEqualTo(3);
  }
}
