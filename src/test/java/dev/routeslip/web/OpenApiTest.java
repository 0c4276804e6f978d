package dev.routeslip.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.support.Http;
import dev.routeslip.support.OnBothDatabases;
import dev.routeslip.support.TestSite;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@OnBothDatabases
class OpenApiTest {
  @AutoClose final TestSite site = TestSite.office();
  private final JsonNode document = site.anonymous().get("/api/v1/openapi.json").ok();

  @Test
  void describesEveryRouteAndNoOther() {
    List<String> described =
        document
            .get("paths")
            .propertyStream()
            .flatMap(
                path ->
                    path.getValue()
                        .propertyStream()
                        .map(
                            method ->
                                method.getKey().toUpperCase(Locale.ROOT)
                                    + " /api/v1"
                                    + path.getKey()))
            .toList();

    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            site.server().routes().stream()
                .filter(route -> route.path.startsWith("/api/v1/"))
                .map(route -> route.method.name() + " " + route.path)
                .toList());
    assertThat(document.findValuesAsText("$ref"))
        .isNotEmpty()
        .noneMatch(reference -> document.at(reference.substring(1)).isMissingNode());
  }

  @ParameterizedTest
  @CsvSource({
    "Submission,/submissions/1",
    "Signatures,/submissions/1/signatures",
    "Form,/forms/expense",
    "Group,/groups/finance",
    "Preferences,/users/sam/preferences",
    "List,/users"
  })
  void aSchemaHasTheKeysOfTheRealAnswer(String schema, String path) {
    site.expense();

    assertThat(keys(document.at("/components/schemas/" + schema + "/properties")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(keys(site.api("admin").get("/api/v1" + path).ok()));
  }

  @Test
  void aQueryHoldsOnlyWhatTheDocumentNames() {
    site.expense();
    Http admin = site.api("admin");

    assertThat(admin.get("/api/v1/submissions?staus=approved").json().get("detail").asText())
        .startsWith("Unknown key “staus”. This request takes: form, stage, status,");
    assertThat(admin.get("/api/v1/submissions/1?form=expense").json().get("detail").asText())
        .isEqualTo("Unknown key “form”. This request takes nothing in its query");
    assertThat(
            admin.get("/api/v1/submissions?&form=expense&overdue=false&").ok().get("total").asInt())
        .isEqualTo(1);
    assertThat(site.anonymous().get("/api/v1/submissions?staus=approved").status()).isEqualTo(401);
  }

  private static List<String> keys(JsonNode object) {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }

  @Test
  void everyOperationHasItsOwnReadableId() {
    assertThat(
            document
                .get("paths")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .map(operation -> operation.path("operationId").asText())
                .toList())
        .isNotEmpty()
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("[a-z]+([A-Z][a-z]+)+"));
  }
}
