package dev.routeslip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's examples and links must work. */
class DocsTest {
  private static final Pattern EXAMPLE = Pattern.compile("```yaml\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(?:#([^)]+))?\\)");

  @Test
  void everyExamplePublishesWithoutAWarning() throws IOException {
    int examples = 0;
    try (TestSite site = TestSite.withAdmin()) {
      List.of("ann", "bo", "cy")
          .forEach(person -> site.put(person, "{groups: [finance, hr, it, legal]}"));
      for (Path page : pages()) {
        for (MatchResult example : EXAMPLE.matcher(Files.readString(page)).results().toList()) {
          assertThat(site.publish(example.group(1)).warnings()).as(page.toString()).isEmpty();
          examples++;
        }
      }
    }
    assertThat(examples).isGreaterThan(10);
  }

  @Test
  void everyLinkLeadsToAPageAndAHeading() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = page.resolveSibling(link.group(1));
        assertThat(target).as("a link in " + page).exists();
        if (link.group(2) != null) {
          assertThat(Files.readString(target))
              .containsIgnoringCase("# " + link.group(2).replace('-', ' ') + "\n");
        }
      }
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")), docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }
}
