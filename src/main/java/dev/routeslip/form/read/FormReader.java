package dev.routeslip.form.read;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.Form;
import dev.routeslip.form.FormOperation;
import dev.routeslip.form.RetentionPeriod;
import dev.routeslip.form.action.FormActions;
import dev.routeslip.form.field.AnswerPath;
import dev.routeslip.form.field.Fields;
import dev.routeslip.form.stage.Workflow;
import dev.routeslip.form.table.LookupTable;
import dev.routeslip.form.table.SiteSchema;
import dev.routeslip.form.yaml.YamlMapReader;
import dev.routeslip.text.LocalizedText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one form: its settings, fields, stages and operations. */
final class FormReader {

  private static final int MAX_FIELDS = 500;
  private static final int MAX_STAGES = 200;
  private static final int MAX_LIST_FIELDS = 10;

  private final YamlMapReader form;
  private final YamlMapReader config;
  private final List<YamlMapReader> stages;
  private final FormSymbols declared;

  FormReader(YamlMapReader form, List<ExternalReference> references, SiteSchema site) {
    this.form = form;
    this.config = form.section("__config__");
    this.stages = atMost(MAX_STAGES, "stages", config.section("form_stages").children());
    this.declared =
        new FormSymbols(
            stages.stream().map(YamlMapReader::name).collect(toSet()), references, site);
  }

  /**
   * {@code definition} gives the text to store, from the columns of lookup tables that the form
   * uses.
   */
  Form read(Function<Map<String, Map<String, LookupTable.Type>>, String> definition) {
    FormSymbols.checkName(form, "form");
    List<YamlMapReader> fieldSections = atMost(MAX_FIELDS, "fields", form.children());
    if (fieldSections.isEmpty() && stages.isEmpty()) {
      form.problems()
          .error(
              form.at(),
              "The form '"
                  + form.name()
                  + "' has no fields and no stages. Indent them below its name.");
    }
    PdfMapping.check(config, fieldSections, stages, declared);
    Fields fields = new FieldsReader(declared, false, fieldSections).read();
    Map<String, FormOperation> operations =
        new OperationsReader(declared, fields).read(config.section("operations"));
    List<String> buttonTargets =
        operations.values().stream().map(FormOperation::to).filter(Objects::nonNull).toList();
    List<YamlMapReader> pipelines = config.section("pipelines").children();
    FormActions actions = new FormActionsReader(declared, fields).read(config, pipelines, stages);
    Workflow workflow = new WorkflowReader(declared, fields).read(stages, pipelines, buttonTargets);
    checkReviewersFields(fieldSections, fields, workflow);
    Set<String> minorFields = new LinkedHashSet<>(config.texts("minor_fields"));
    minorFields.forEach(name -> FormSymbols.field(config, "minor_fields", name, fields));
    config.node(FormFormat.KEY);
    Form read =
        new Form(
            form.name(),
            listing(fields),
            fields,
            workflow,
            operations,
            minorFields,
            actions,
            config.flag("allow_opinions", true),
            new FilingReader(config, fields, declared).read(),
            keepFor(),
            declared.siteUses().needs(),
            definition.apply(declared.siteUses().tables()));
    new GuestCheck(read, declared).check(config, fieldSections, stages);
    config.warnOfUnknownKeys();
    return read;
  }

  private @Nullable RetentionPeriod keepFor() {
    Optional<String> text = config.text("keep_for");
    if (text.isPresent() && text.flatMap(RetentionPeriod::parse).isEmpty()) {
      config.error(
          "keep_for",
          "'keep_for' is a number of years, months or days, such as 7y, 18mo or 90d, and at most 200y.");
    }
    return text.flatMap(RetentionPeriod::parse).orElse(null);
  }

  private Form.Listing listing(Fields fields) {
    Optional<String> department = config.text("department");
    department.ifPresent(
        group ->
            declared.addReference(ExternalReference.Kind.GROUP, group, config.at("department")));
    Optional<String> titleField = config.text("title_field");
    titleField
        .flatMap(name -> FormSymbols.field(config, "title_field", name, fields))
        .filter(field -> !fields.audiences(field.name()).isEmpty())
        .ifPresent(
            field ->
                config.error(
                    "title_field",
                    "Every reader sees the title, so it cannot be a field with 'visible_to'."));
    return new Form.Listing(
        config.label("form_label").orElse(LocalizedText.humanised(form.name())),
        HtmlSanitizer.description(config),
        department.orElse(null),
        config.flag("active", true),
        config.flag("public", false),
        titleField.orElse(null),
        listFields(fields));
  }

  private List<String> listFields(Fields fields) {
    List<String> names = config.texts("list_fields").stream().distinct().toList();
    if (names.size() > MAX_LIST_FIELDS) {
      config.error("list_fields", "'list_fields' takes at most " + MAX_LIST_FIELDS + " names.");
    }
    for (String name : names) {
      Optional<AnswerPath> path = AnswerPath.of(fields, name);
      if (path.isEmpty()
          && FormSymbols.field(config, "list_fields", name.replaceFirst("\\..*", ""), fields)
              .isPresent()) {
        config.error(
            "list_fields",
            "A list cannot show '"
                + name
                + "'. It takes no files or signatures, and of a table one column, as in 'lines.amount'.");
      } else if (path.filter(found -> !found.isShown()).isPresent()) {
        config.error(
            "list_fields",
            "The form does not show '"
                + name
                + "'. Add that column to the field's 'form_display_fields'.");
      }
    }
    return names;
  }

  private static void checkReviewersFields(
      List<YamlMapReader> sections, Fields fields, Workflow workflow) {
    for (YamlMapReader section : sections) {
      fields
          .named(section.name())
          .map(field -> field.audience().filledAt())
          .flatMap(workflow::stage)
          .filter(stage -> !stage.isReviewed())
          .ifPresent(
              stage ->
                  section.error(
                      "filled_at",
                      "Nobody is asked at '"
                          + stage.name()
                          + "', so nobody could fill this field."));
    }
  }

  private static List<YamlMapReader> atMost(int limit, String what, List<YamlMapReader> sections) {
    if (sections.size() <= limit) {
      return sections;
    }
    YamlMapReader extra = sections.get(limit);
    extra
        .problems()
        .error(extra.at(), "A form has at most " + limit + " " + what + ", and this is one more.");
    return sections.subList(0, limit);
  }
}
