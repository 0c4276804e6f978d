package dev.routeslip.text;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.ibm.icu.text.MessageFormat;
import dev.routeslip.engine.state.BlockReason;
import dev.routeslip.form.field.FieldConstraints;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.form.stage.Status;
import dev.routeslip.journal.Authentication;
import dev.routeslip.journal.IntegrityFault;
import dev.routeslip.people.Permissions;
import dev.routeslip.service.outbox.OutboxPayload;
import dev.routeslip.service.view.ProgressStepView;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.store.outbox.OutboxRepository;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BundlesTest {
  private static final Set<String> KEYS = Bundles.keys("en");
  private static final Set<String> SECTIONS =
      KEYS.stream().map(key -> key.substring(0, key.indexOf('.'))).collect(toSet());

  /** Input names and SMTP properties that look like message keys but are not. */
  private static final Set<String> NOT_KEYS =
      Set.of(
          "away.from",
          "away.until",
          "away.substitute",
          "mail.smtp.auth.mechanisms",
          "mail.smtp.ssl.socketFactory",
          "mail.smtp.socketFactory.fallback");

  @Test
  void everyLanguageHasEveryKeyWithTheSameArguments() {
    for (String language : Bundles.LANGUAGES) {
      assertThat(Bundles.keys(language)).as(language).containsExactlyInAnyOrderElementsOf(KEYS);
      KEYS.forEach(
          key ->
              assertThat(argumentsOf(language, key))
                  .as(language + " " + key)
                  .isEqualTo(argumentsOf("en", key)));
    }
  }

  @Test
  void theArabicIsNotLeftInEnglish() {
    assertThat(
            KEYS.stream()
                .filter(
                    key ->
                        Bundles.pattern("en", key).matches(".*[a-z]{3}.*")
                            && !Bundles.pattern("ar", key).matches(".*\\p{IsArabic}.*")))
        .isEmpty();
  }

  @Test
  void everyKeyInTheCodeAndTemplatesExists() throws IOException {
    Set<String> used =
        new TreeSet<>(matchesInFiles("src/main/java", "\"([a-z][A-Za-z]+(?:\\.\\w+)+)\""));
    used.addAll(matchesInFiles("templates", "(?:#\\{|')([a-z][A-Za-z]+(?:\\.\\w+)+)['(}]"));
    used.removeIf(
        key ->
            !SECTIONS.contains(key.substring(0, key.indexOf('.')))
                || NOT_KEYS.contains(key)
                || key.matches(".*\\.(html|yml|json|csv|xlsx|txt)"));

    assertThat(used).hasSizeGreaterThan(400);
    assertThat(KEYS).containsAll(used);
  }

  @Test
  void everyKeyMadeFromAnEnumExists() {
    Map<String, List<String>> made =
        Map.ofEntries(
            Map.entry("status.", LowerCaseEnum.keys(Status.class)),
            Map.entry("blocked.", LowerCaseEnum.keys(BlockReason.Cause.class)),
            Map.entry("fault.", LowerCaseEnum.keys(IntegrityFault.Kind.class)),
            Map.entry("audit.did.", LowerCaseEnum.keys(AuditLogRepository.Action.class)),
            Map.entry("deliveries.state.", LowerCaseEnum.keys(OutboxRepository.State.class)),
            Map.entry("deliveries.kind.", OutboxPayload.KINDS),
            Map.entry("step.", LowerCaseEnum.keys(ProgressStepView.State.class)),
            Map.entry("auth.", LowerCaseEnum.keys(Authentication.Method.class)),
            Map.entry("decide.verb.", LowerCaseEnum.keys(Decision.class)),
            Map.entry("value.number.", LowerCaseEnum.keys(FieldConstraints.Bound.class)),
            Map.entry("value.moment.", LowerCaseEnum.keys(FieldConstraints.Bound.class)),
            Map.entry(
                "right.",
                Stream.concat(
                        LowerCaseEnum.keys(Permissions.OnForm.class).stream(),
                        LowerCaseEnum.keys(Permissions.OnGroup.class).stream())
                    .toList()));

    made.forEach(
        (prefix, names) ->
            assertThat(KEYS).containsAll(names.stream().map(name -> prefix + name).toList()));
  }

  private static Set<String> argumentsOf(String language, String key) {
    String pattern = Bundles.pattern(language, key);
    assertThat(new MessageFormat(pattern).usesNamedArguments()).isFalse();
    return Pattern.compile("\\{(\\d)[,}]")
        .matcher(pattern)
        .results()
        .map(argument -> argument.group(1))
        .collect(toSet());
  }

  private static List<String> matchesInFiles(String folder, String pattern) throws IOException {
    List<String> matches = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Pattern.compile(pattern)
            .matcher(Files.readString(file))
            .results()
            .forEach(match -> matches.add(match.group(1)));
      }
    }
    return matches;
  }
}
