package dev.routeslip.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.service.design.UnpublishedForm;
import dev.routeslip.support.TestSite;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The starter templates' rules about lists and campaigns, from the pages. */
@Tag("slow")
class BackOfficeStoriesTest {
  @AutoClose final BrowserFixture fixture = new BrowserFixture(TestSite.office());

  @Test
  void aClerkTotalsAMonthsUnpaidClaimsByAccountAndSharesTheView() throws IOException {
    publish("travel_expenses");
    fixture.site.put("dan", "{}");
    fixture.site.group(
        "finance", TestSite.yaml("{permissions: ['form:travel_expenses:read_all']}"));
    for (int miles : List.of(100, 200, 1000)) {
      long trip =
          fixture.site.submit(
              "sam", "travel_authorisation", "{purpose: Trip, departure: 2027-03-01, estimate: 1}");
      fixture.site.act("mia", trip, "approve");
      long claim =
          fixture.site.submit(
              "sam",
              "travel_expenses",
              "{authorisation: %d, purpose: Trip of %d, departure: 2027-03-01, arrival: 2027-03-01, account: '0110', miles: %2$d, map_miles: %2$d}"
                  .formatted(trip, miles));
      if (miles < 1000) {
        Stream.of("mia", "dan").forEach(reviewer -> fixture.site.act(reviewer, claim, "approve"));
      }
    }
    BrowserUser fay =
        fixture
            .person("fay")
            .sees("Account: 0110 · Engineering · To be paid: $70.00")
            .follows("All submissions")
            .chooses("Form", "Travel expenses")
            .sees("Total $910.00, of 3 submissions")
            .findsItAccessible();
    fay.unfolds("Filters and columns")
        .chooses("Stage", "Accounts payable")
        .chooses("Submitted in", "This month")
        .chooses("Group by", "Account")
        .sees("Total $210.00, of 2 submissions");
    PlaywrightAssertions.assertThat(fay.page.locator(".bars tbody tr"))
        .containsText("0110 · Engineering");
    fay.page.locator("th[data-key='data.total']").click();
    PlaywrightAssertions.assertThat(fay.page.locator("[data-list] tbody .amount"))
        .hasText(new String[] {"$70.00", "$140.00"});
    fay.types("To be paid: from", "much").page.keyboard().press("Tab");
    fay.sees("data.total.from: Enter a number");
    PlaywrightAssertions.assertThat(fay.page.locator("#totals")).isHidden();
    fay.types("To be paid: from", "100").page.keyboard().press("Tab");
    fay.sees("Total $140.00").findsItAccessible();
    assertThat(new String(fay.downloads("CSV"), UTF_8).lines())
        .hasSize(2)
        .last()
        .asString()
        .endsWith(",0110,140.00");

    fay.presses("Save as a view")
        .types("Name", "Unpaid")
        .chooses("Share with", "finance")
        .findsItAccessible()
        .presses("Save the view")
        .sees("The view is saved")
        .opens("/")
        .follows("Unpaid")
        .sees("Total $140.00");
    fixture
        .person("finn")
        .follows("All submissions")
        .follows("All views")
        .sees("Shared by Fay Haddad")
        .findsItAccessible()
        .presses("Pin")
        .follows("Unpaid")
        .sees("Trip of 200");
    fixture.person("oli").opens("/views").sees("No saved views");
  }

  @Test
  void spendIsTotalledByAccount() {
    publish("purchase_requisition");
    Stream.of(100, 250)
        .forEach(
            price ->
                fixture.site.submit(
                    "sam",
                    "purchase_requisition",
                    "{division: Product, account: '0120', vendor: Harbour Office Supply, lines: [{item: Chair, quantity: 2, price: "
                        + price
                        + "}]}"));

    BrowserUser admin =
        fixture
            .person("admin")
            .opens("/submissions?form=purchase_requisition")
            .chooses("Group by", "Account");
    PlaywrightAssertions.assertThat(admin.page.locator(".bars tbody tr"))
        .containsText(Pattern.compile("0120 · Design\\s+2\\s+\\$700.00"));
  }

  @Test
  void aManagerSeesWhoElseIsOffAndAsksAColleague() {
    publish("annual_leave");
    for (String person : List.of("sam", "fay")) {
      fixture.site.put(
          person,
          "{name: "
              + person.toUpperCase(Locale.ROOT)
              + ", attributes: {leave_days: '20'}, relationships: {manager: [mia]}}");
      fixture.site.submit(
          person,
          "annual_leave",
          "{first_day: 2027-03-" + (person.equals("sam") ? 24 : 29) + ", last_day: 2027-03-31}");
    }
    BrowserUser mia =
        fixture
            .person("mia")
            .follows("All submissions")
            .chooses("Form", "Annual leave")
            .sees("Working days")
            .presses("Calendar")
            .sees("March 2027", "SAM", "FAY")
            .findsItAccessible();
    assertThat(
            mia.page
                .locator(".month td:has(a)")
                .evaluateAll("cells => cells.map(cell => cell.colSpan)"))
        .isEqualTo(List.of(3, 8));
    mia.follows("29 Mar 2027 to")
        .unfolds("Ask a colleague")
        .types("Colleague", "Oli Berg")
        .types("Your question", "Can you cover?")
        .presses("Ask for their opinion")
        .sees("Mia Chen asked Oli Berg for an opinion");
    PlaywrightAssertions.assertThat(
            fixture
                .person("oli")
                .follows("Give your opinion")
                .sees("Can you cover?")
                .button("Approve"))
        .hasCount(0);
  }

  @Test
  void personnelSeesWhoHasNotFiledAndPayrollTotalsHours() throws IOException {
    publish("conflict_of_interest");
    publish("time_sheet");
    fixture.site.put("oli", "{name: Oli Berg, groups: [seasonal]}");
    fixture.site.put(
        "sam",
        "{name: Sam Okafor, relationships: {manager: [mia]}, attributes: {department: Biology}}");
    BrowserUser admin =
        fixture
            .person("admin")
            .follows("Forms")
            .follows("Campaigns")
            .sees("No campaigns yet")
            .follows("New campaign")
            .chooses("Form", "conflict_of_interest")
            .chooses("Ask the group", "everyone")
            .chooses("Except", "seasonal")
            .types("Due on", "1 Jan 2020")
            .chooses("Repeat", "Yearly")
            .presses("Start the campaign")
            .sees("from today on")
            .findsItAccessible()
            .types("Due on", "31 Mar 2027")
            .presses("Start the campaign")
            .sees("0 of 5 have filed", "Biology")
            .doesNotSee("Oli Berg")
            .findsItAccessible();
    fixture
        .person("mia")
        .follows("Some of your reports have not filed")
        .sees("Your reports", "Sam Okafor")
        .doesNotSee("Fay Haddad");
    BrowserUser sam =
        fixture.person("sam").sees("Due 31 Mar 2027").findsItAccessible().follows("Fill in: ");
    assertThat(sam.page.url()).endsWith("/forms/conflict_of_interest/new");
    fixture.site.submit("sam", "conflict_of_interest", "{kind: annual}");
    sam.opens("/").doesNotSee("Fill in: ");
    admin
        .types("Person", "Fay Haddad")
        .types("Reason", "On leave")
        .presses("Excuse")
        .sees("1 of 4 have filed", "On leave");
    assertThat(
            new String(admin.downloads("Export who is missing"), UTF_8)
                .lines()
                .skip(1)
                .map(line -> line.replaceFirst(",.*", "")))
        .containsExactly("admin", "finn", "mia");

    fixture.site.submit(
        "sam",
        "time_sheet",
        "{period_start: 2027-02-15, shifts: [{day: 2027-02-15, start: '09:00', stop: '17:00'}]}");
    admin
        .opens("/submissions?form=time_sheet")
        .unfolds("Filters and columns")
        .chooses("Group by", "Department")
        .sees("Total 8.00, of 1 submission");
    PlaywrightAssertions.assertThat(admin.page.locator(".bars tbody")).containsText("Biology");
  }

  @Test
  void theDemoHasAViewATotalACampaignAndAButtonForManyRows() {
    try (BrowserFixture demo = new BrowserFixture(TestSite.demo())) {
      BrowserUser fay = demo.stranger(desktop -> {}).opens("/");
      fay.page.locator("button:has-text('Fay Haddad')").click();
      fay.follows("Expenses by category")
          .sees("Total €")
          .presses("Mark as paid")
          .findsItAccessible()
          .presses("Mark as paid (")
          .sees("Done for 1 of 1")
          .opens("/mailbox", 200);
      assertThat(demo.site.services().campaignService().tasks(TestSite.as("sam")).own()).hasSize(1);
    }
  }

  private void publish(String template) {
    fixture
        .site
        .services()
        .formEditorService()
        .publish(
            TestSite.as("admin"),
            new UnpublishedForm(Resources.text("/db/starter/forms/" + template + ".yml"), ""),
            List.of(),
            false);
  }
}
