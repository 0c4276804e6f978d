package dev.routeslip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Command;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.journal.Authentication;
import dev.routeslip.pdf.PdfSettings;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.attachment.VirusScanner;
import dev.routeslip.service.automation.PluginRunner;
import dev.routeslip.service.campaign.CampaignService;
import dev.routeslip.service.design.UnpublishedForm;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.text.Json;
import dev.routeslip.text.Localizer;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Loads the demo organisation from {@code db/demo}. The demo's submissions go through the normal
 * services, with the clock set back so that they have a history.
 */
public final class DemoLoader {
  private static final Pattern RELATIVE_DAY = Pattern.compile("today([+-]\\d+)");

  private final Installation installation;
  private final Instant today;
  private Instant simulatedNow;

  private DemoLoader(Transactions transactions) {
    this.today = transactions.now();
    this.simulatedNow = today.minus(Duration.ofDays(30));
    this.installation =
        new Installation(
            new Transactions(
                transactions.database(), () -> simulatedNow, transactions.siteConfig()),
            line -> {},
            PluginRunner.NONE,
            PdfSettings.USUAL,
            VirusScanner.NONE);
  }

  /** Loads in one transaction, so that an interrupted start does not leave a partial demo. */
  public static void loadIfEmpty(Installation installation) {
    if (installation.signInService().needsSetUp()) {
      installation
          .transactions()
          .database()
          .update(repositories -> new DemoLoader(installation.transactions()).load());
    }
  }

  private void load() {
    JsonNode organisation = yaml("organisation.yml");
    DirectoryService directory = installation.directoryService();
    organisation
        .path("groups")
        .forEachEntry(
            (name, group) ->
                directory.put(
                    Caller.SYSTEM,
                    new Group(
                        name, group.path("parent").textValue(), texts(group.path("permissions")))));
    organisation
        .path("people")
        .forEachEntry(
            (username, person) -> directory.put(Caller.SYSTEM, person(username, person), null));
    texts(organisation.path("forms"))
        .forEach(
            file ->
                installation
                    .formService()
                    .publish(
                        Caller.SYSTEM, Resources.text("/db/demo/forms/" + file).getBytes(UTF_8)));
    texts(organisation.path("starter_forms"))
        .forEach(
            file ->
                installation
                    .formEditorService()
                    .publish(
                        Caller.SYSTEM,
                        new UnpublishedForm(Resources.text("/db/starter/forms/" + file), ""),
                        List.of(),
                        false));
    yaml("submissions.yml").forEach(this::loadSubmission);
    organisation
        .path("views")
        .forEach(
            view ->
                installation
                    .savedViewService()
                    .save(
                        callerOf(view.path("owner")),
                        view.path("name").asText(),
                        view.path("query").asText(),
                        view.path("group").asText(),
                        true));
    simulatedNow = today;
    organisation
        .path("campaigns")
        .forEach(
            campaign ->
                installation
                    .campaignService()
                    .start(
                        callerOf(campaign.path("as")),
                        new CampaignService.Request(
                            campaign.path("form").asText(),
                            campaign.path("group").asText(),
                            "",
                            day().plusDays(campaign.path("due_in_days").asInt()),
                            campaign.path("remind_every").asText(),
                            campaign.path("repeat").asText())));
  }

  private void loadSubmission(JsonNode steps) {
    long id = 0;
    for (JsonNode step : steps) {
      simulatedNow =
          today.minus(
              Duration.ofMinutes(
                  step.path("hours_ago")
                      .decimalValue()
                      .multiply(BigDecimal.valueOf(60))
                      .longValue()));
      Caller caller = callerOf(step.path("as"));
      ObjectNode data =
          step.has("data")
              ? (ObjectNode) Json.read(withDates(step.path("data").toString()))
              : Json.object();
      if (step.has("form")) {
        id =
            installation
                .submissionService()
                .create(
                    caller, step.path("form").asText(), data, step.path("draft").asBoolean(), null)
                .id();
      } else {
        installation
            .submissionService()
            .act(
                caller,
                id,
                Command.of(step.path("do").asText())
                    .withComment(step.path("comment").asText())
                    .withData(data)
                    .withTarget(step.path("to").textValue()));
      }
    }
  }

  private static Caller callerOf(JsonNode username) {
    return new Caller(
        username.asText(), new Authentication(Authentication.Method.DEMO, null), Localizer.ENGLISH);
  }

  private LocalDate day() {
    return LocalDate.ofInstant(today, installation.transactions().site().calendar().zone());
  }

  private String withDates(String json) {
    return RELATIVE_DAY
        .matcher(json)
        .replaceAll(relative -> day().plusDays(Long.parseLong(relative.group(1))).toString());
  }

  private static Person person(String username, JsonNode person) {
    Map<String, List<String>> relationships =
        person.has("manager")
            ? Map.of(Person.MANAGER, List.of(person.path("manager").asText()))
            : Map.of();
    return new Person(
        username,
        person.path("name").asText(),
        username + "@example.org",
        texts(person.path("groups")),
        relationships,
        new Person.AccountFlags(true, person.path("admin").asBoolean(), false),
        null,
        person
            .path("attributes")
            .propertyStream()
            .collect(toMap(Map.Entry::getKey, attribute -> attribute.getValue().asText())));
  }

  private static Set<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).collect(toCollection(LinkedHashSet::new));
  }

  private static JsonNode yaml(String name) {
    return Resources.yaml("/db/demo/" + name);
  }
}
