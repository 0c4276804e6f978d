package dev.routeslip.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.ColorScheme;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class DesignStoriesTest {
  private static final String PURCHASE =
      """
      purchase:
        __config__:
          title_field: item
          form_stages:
            manager:
              initial_stage: true
              method: relationship
              target: manager
              on_approve: [{when: amount > 1000, to: finance}, {to: approved}]
              on_denny: denied
            finance: {method: group, target: finance, strategy: quorum, quorum_count: 3, on_approve: approved}
        item: {required: true}
        amount: {input_type: number, required: true}
      """;

  @Test
  void fromAnEmptyInstallationToAnApprovedSubmissionInInsightsAndTheExport() throws IOException {
    try (BrowserFixture fixture = new BrowserFixture(TestSite.empty())) {
      BrowserUser ada =
          fixture
              .stranger(desktop -> {})
              .opens(
                  "/link/" + fixture.site.services().signInService().issueSetUpLink().orElseThrow())
              .types("Full name", "Ada Lindqvist")
              .types("Username", "ada")
              .types("Password", TestSite.PASSWORD)
              .presses("Save and sign in");

      String people =
          "User Name;Full name;Groups;Manager\nsam;Sam Okafor;;ADA\nfay;Fay Haddad;finance;%s\nfinn;Finn Murphy;finance;\n";
      ada.follows("Add or import people")
          .follows("Import people")
          .attaches("CSV or Excel", "hr.csv", people.formatted("nobody").getBytes(UTF_8))
          .presses("Preview")
          .sees("Row 3", "“nobody” is neither")
          .findsItAccessible();
      ada.attaches("CSV or Excel", "hr.csv", people.formatted("finn").getBytes(UTF_8))
          .presses("Preview")
          .sees("Nothing is imported yet", "New groups: finance")
          .findsItAccessible();
      String link =
          ada.presses("Import")
              .follows("See the people")
              .follows("Sam Okafor")
              .presses("Make a sign-in link")
              .input("Their sign-in link")
              .inputValue();

      ada.opens("/")
          .follows("Design a form")
          .follows("Write it as text")
          .writes(PURCHASE)
          .sees("Error, line 10", "Did you mean 'on_deny'?");
      PlaywrightAssertions.assertThat(
              ada.page
                  .locator(".ace_gutter-cell.ace_error, .ace_gutter-cell:has(.ace_error)")
                  .first())
          .hasText("10");
      ada.presses("Publish").sees("Did you mean 'on_deny'?").findsItAccessible();
      assertThat(ada.written()).isEqualTo(PURCHASE);
      ada.writes(PURCHASE.replace("on_denny", "on_deny"))
          .sees("2 people have no manager", "Needs 3 approvers, and the group finance has 2");
      ada.writes(PURCHASE.replace("on_denny", "on_deny").replace("count: 3", "count: 2"))
          .sees("No problems");
      PlaywrightAssertions.assertThat(ada.page.locator(".laid-out .arrow-label").first())
          .hasText("amount > 1000");

      String stored = fixture.site.dump();
      ada.presses("Dry run")
          .types("From", "Sam Okafor")
          .types("Item", "Lathe")
          .presses("Submit")
          .sees("There is a problem")
          .findsTyped("Item", "Lathe");
      ada.types("Amount", "5000")
          .presses("Submit")
          .sees("Waiting for Ada Lindqvist")
          .presses("Deny")
          .sees("Nobody is asked now")
          .presses("One step back")
          .presses("Approve")
          .sees("0 of 2 needed")
          .chooses("Decide as", "Finn Murphy")
          .presses("Approve")
          .sees("Approved by Finn Murphy")
          .findsItAccessible();
      assertThat(fixture.site.dump()).isEqualTo(stored);
      ada.presses("Back to the editor")
          .presses("Dry run")
          .sees("Waiting for Ada Lindqvist")
          .presses("Publish")
          .sees("Published.", "Version 1");

      fixture
          .stranger(desktop -> {})
          .opens(link)
          .types("Password", TestSite.PASSWORD)
          .presses("Save and sign in")
          .follows("Purchase")
          .types("Item", "=A chair")
          .types("Amount", "120.50")
          .presses("Check your answers")
          .presses("Sign and submit");
      fixture.site.pass(Duration.ofHours(2));
      // Her session has been idle for too long.
      ada.opens("/queue")
          .types("Username", "ada")
          .types("Password", TestSite.PASSWORD)
          .presses("Sign in")
          .follows("=A chair")
          .presses("Approve")
          .sees("Approved by Ada Lindqvist")
          .unfolds("Diagram of the stages");
      PlaywrightAssertions.assertThat(ada.page.locator("svg .arrow-taken")).hasCount(2);
      ada.findsItAccessible().follows("Insights").sees("Purchase: Manager");
      PlaywrightAssertions.assertThat(ada.page.locator("[data-status=approved] td")).hasText("1");
      PlaywrightAssertions.assertThat(ada.page.locator("canvas")).hasCount(3);
      assertThat(
              new String(
                      ada.findsItAccessible()
                          .follows("All submissions")
                          .chooses("Form", "Purchase")
                          .downloads("CSV"),
                      UTF_8)
                  .lines())
          .hasSize(2)
          .last()
          .asString()
          .contains(",sam,approved,")
          .endsWith("'=A chair,120.5");
    }
  }

  @Test
  void theEditorIsLegibleInTheDarkAndFindsAndReplaces() {
    try (BrowserFixture fixture = new BrowserFixture(TestSite.office())) {
      BrowserUser admin = fixture.person("admin");
      admin.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
      admin.opens("/design/editor?form=expense");
      PlaywrightAssertions.assertThat(admin.page.locator(".ace_tag").first())
          .hasCSS("color", "rgb(163, 173, 255)");

      admin.page.locator(".ace_content").click();
      admin.page.keyboard().press("Control+H");
      admin.page.getByPlaceholder("Search for").fill("purpose");
      admin.page.getByPlaceholder("Search for").press("Enter");
      admin.page.getByPlaceholder("Replace with").fill("reason");
      admin.page.locator("[action=replaceAll]").click();
      assertThat(admin.written())
          .contains("title_field: reason", "  reason:")
          .doesNotContain("purpose");
    }
  }

  @Test
  void twoAuthorsNeverOverwriteEachOtherAndAnOldVersionCanComeBack() throws IOException {
    try (BrowserFixture fixture = new BrowserFixture(TestSite.office())) {
      fixture.site.group(
          "finance",
          TestSite.yaml("{permissions: ['form:expense:design', 'form:expense:read_all']}"));
      fixture.site.expense();
      BrowserUser admin = fixture.person("admin").opens("/design/editor?form=expense");
      BrowserUser fay =
          fixture.person("fay").follows("Forms").follows("Edit").follows("Text editor");
      String first = fay.written();

      admin
          .writes(first.replace("amount:", "sum:"))
          .presses("Replay")
          .sees("no longer asks for “Amount”.");
      admin
          .opens("/design/editor?form=expense")
          .writes(first.replace("target: finance", "target: auditors"))
          .presses("Replay")
          .sees("1 of 1 would go differently", "Blocked")
          .findsItAccessible()
          .presses("Publish");
      String mine = first + "  remark: {}\n";
      fay.writes(mine)
          .presses("Publish")
          .sees("Nothing was published", "by admin")
          .findsItAccessible();
      PlaywrightAssertions.assertThat(fay.page.locator("del")).containsText("target: auditors");
      assertThat(fay.presses("Publish").sees("Nothing was published").written()).isEqualTo(mine);
      fay.presses("Replace it with my text")
          .sees("Version 3, compared with version 2")
          .findsItAccessible();

      assertThat(new String(fay.follows("Version 1").downloads("Download version 1"), UTF_8))
          .isEqualTo(first);
      assertThat(
              new String(
                  fay.follows("Use version 1 again")
                      .presses("Publish")
                      .downloads("Download version 4"),
                  UTF_8))
          .isEqualTo(first);
      assertThat(fay.opens("/design/new").page.locator("button[name=copy][value=expense]").count())
          .isEqualTo(1);
      fay.opens("/design/editor?copy=expense").presses("Publish").sees("expense_2");
      assertThat(fixture.site.sql("select distinct form from form_versions").strip())
          .isEqualTo("expense");
    }
  }
}
