package dev.routeslip.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.FilePayload;
import dev.routeslip.form.stage.Status;
import dev.routeslip.support.TestSite;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class FillingStoriesTest {
  private static final byte[] PNG =
      Base64.getDecoder()
          .decode(
              "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==");

  @AutoClose final BrowserFixture fixture = new BrowserFixture(TestSite.office());
  final TestSite site = fixture.site;

  @BeforeEach
  void publish() {
    site.publishEveryKind();
    site.submit("sam", "note", "{text: Kick-off}");
  }

  @Test
  void everyKindIsFilledAndStoredWithScript() {
    BrowserUser sam = fixture.person("sam").follows("Every kind").findsItAccessible();
    PlaywrightAssertions.assertThat(sam.input("Plate")).hasCount(0);

    fillTheSimpleKinds(sam);
    sam.button("Add a row").click();
    PlaywrightAssertions.assertThat(sam.input("Count")).hasCount(2);
    sam.types("Count", "1").types("Price", "0.20");
    PlaywrightAssertions.assertThat(sam.input("Total")).hasText("0.50");
    sam.types("Earlier note", "kick");
    PlaywrightAssertions.assertThat(sam.page.locator("datalist option"))
        .hasAttribute("value", "#1 Kick-off");
    sam.types("Earlier note", "#1 Kick-off");
    draw(sam);
    sam.sees("Draft saved", "me.png").findsItAccessible();
    sam.presses("Check your answers")
        .findsItAccessible()
        .presses("Change answers")
        .presses("Check your answers")
        .presses("Sign and submit")
        .findsItAccessible();

    assertEveryKindIsStored();
    assertThat(site.view(2).data().at("/signature/drawn").asText())
        .matches("M\\d+ \\d+(L\\d+ \\d+){2,}");
    sam.page.locator("img.thumbnail").scrollIntoViewIfNeeded();
    PlaywrightAssertions.assertThat(sam.page.locator("img.thumbnail"))
        .hasJSProperty("naturalWidth", 1);
    PlaywrightAssertions.assertThat(sam.page.locator(".page-head .stage"))
        .hasCSS("background-color", "rgb(255, 213, 79)");
  }

  @Test
  void everyKindIsFilledAndApprovedWithoutScript() {
    BrowserUser sam =
        fixture.person("sam", device -> device.setJavaScriptEnabled(false)).follows("Every kind");

    fillTheSimpleKinds(sam);
    sam.presses("Add a row")
        .types("Count", "9")
        .types("Price", "9")
        .presses("Add a row")
        .types("Count", "1")
        .types("Price", "0.20")
        .presses("Remove row 2");
    sam.types("Earlier note", "1")
        .types("Or type your full name", "Sam Okafor")
        .presses("Check your answers")
        .sees("me.png", "0.50")
        .presses("Sign and submit");
    fixture
        .person("mia", device -> device.setJavaScriptEnabled(false))
        .opens("/queue")
        .follows("Pens")
        .presses("Approve");

    assertEveryKindIsStored();
    assertThat(site.view(2).data().get("signature").asText()).isEqualTo("Sam Okafor");
    assertThat(site.view(2).status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void thePageThatWorksWithoutScriptIsAccessibleToo() {
    BrowserUser sam = fixture.person("sam");
    // axe is itself a script, so block the page's scripts instead of disabling JavaScript.
    sam.page.route("**/static/**/*.js", route -> route.abort());

    sam.opens("/forms/every_kind/new").sees("Answer this only if it applies");
    sam.page.evaluate("document.querySelector('[data-signature]').dataset.signature = 'absent'");
    sam.findsItAccessible();
  }

  @Test
  void everyKindIsFilledAndStoredInArabic() {
    BrowserUser sam =
        fixture
            .person("sam")
            .follows("Account")
            .chooses("Language", "العربية")
            .presses("Save preferences")
            .sees("حُفظت تغييراتك");
    PlaywrightAssertions.assertThat(sam.page.locator("html")).hasAttribute("dir", "rtl");

    sam.opens("/")
        .findsItAccessible()
        .follows("كل الأنواع")
        .presses("راجع إجاباتك")
        .sees("الموضوع", "أدخل إجابة")
        .findsItAccessible();
    sam.types("الموضوع", "Pens").types("المبلغ", "١٬٢٣٤٫٥٠").types("الميلاد", "٣ مارس ٢٠٢٧");
    fillTheRest(sam);
    sam.button("إضافة صف").click();
    PlaywrightAssertions.assertThat(sam.input("Count")).hasCount(2);
    sam.types("Count", "١")
        .types("Price", "٠٫٢")
        .types("Earlier note", "١")
        .types("أو اكتب اسمك الكامل", "سام");
    sam.presses("راجع إجاباتك")
        .sees("3 مارس 2027")
        .findsItAccessible()
        .presses("وقّع وقدّم")
        .sees("تم التوقيع والتقديم")
        .findsItAccessible();

    assertEveryKindIsStored();
  }

  @Test
  void aNumberWithTwoReadingsFollowsTheLocaleAndIsSaidInWords() {
    site.publish("weigh: {grams: {input_type: number}}");

    fixture
        .person("sam", device -> device.setLocale("de-DE"))
        .follows("Weigh")
        .types("Grams", "1.234")
        .presses("Check your answers")
        .sees("one thousand two hundred thirty-four");
    fixture
        .person("mia")
        .follows("Weigh")
        .types("Grams", "1.234")
        .presses("Check your answers")
        .sees("one point two three four");
  }

  @Test
  void twoTabsOnOneDraftLoseNothing() {
    BrowserUser first =
        fixture.person("sam").follows("Expense").types("Purpose", "Begun").sees("Draft saved");
    BrowserUser second =
        first.inAnotherTab().opens(first.page.url()).findsTyped("Purpose", "Begun");

    first.types("Purpose", "From the first tab").sees("Draft saved");
    second.types("Purpose", "From the second tab").sees("saved as a separate draft");

    second.follows("My submissions").sees("From the first tab", "From the second tab");
  }

  @Test
  void anExpiredSignInLosesNothing() {
    BrowserUser sam = fixture.person("sam").follows("Expense");
    site.pass(Duration.ofDays(1));

    sam.types("Purpose", "A long story")
        .types("Amount", "12")
        .sees("Not saved yet")
        .presses("Check your answers")
        .sees("Sign in to continue")
        .findsItAccessible();
    sam.types("Password", "a slip").presses("Sign in").signsInAs("sam");

    sam.sees("Check your answers", "A long story")
        .presses("Sign and submit")
        .sees("Signed and submitted");
  }

  @Test
  void aFileThatAnExpiredSignInCouldNotCarryIsAskedForAgain() {
    BrowserUser sam =
        fixture.person("sam", plain -> plain.setJavaScriptEnabled(false)).follows("Expense");
    site.pass(Duration.ofDays(1));
    sam.input("Receipt").setInputFiles(Path.of("README.md"));

    sam.types("Purpose", "Taxi")
        .types("Amount", "12")
        .presses("Check your answers")
        .signsInAs("sam");

    sam.sees("README.md – Upload the file again").findsTyped("Purpose", "Taxi");
  }

  @Test
  void aReviewerFillsTheirFieldAndPressesTheFormsOwnButton() {
    site.publish(
        """
        bill:
          __config__:
            operations: {pay: {label: Mark as paid, to: paid, available_when: "stage == 'approved' && IN_GROUP(user, 'finance')"}}
            form_stages:
              finance: {initial_stage: true, method: group, target: finance, on_approve: approved}
              paid: {action: approved}
          account: {required: true, filled_at: finance, visible_to: [finance]}
        """);
    long id = site.submit("sam", "bill", "{}");
    BrowserUser fay =
        fixture
            .person("fay")
            .follows("Bill")
            .presses("Approve")
            .sees("Account – Enter an answer")
            .findsItAccessible();

    fay.types("Account", "4100 Travel").page.keyboard().press("Enter");
    assertThat(site.view(id).approvedBy()).isEmpty();
    fay.presses("Approve").sees("4100 Travel").presses("Mark as paid").sees("which led to Paid");

    fixture.person("sam").opens("/submissions/" + id).sees("Paid").doesNotSee("4100 Travel");
  }

  private static void fillTheSimpleKinds(BrowserUser visitor) {
    fillTheRest(
        visitor
            .types("Subject", "Pens")
            .types("Amount", "€ 1.234,50")
            .types("Birthday", "03.03.2027"));
  }

  private static void fillTheRest(BrowserUser visitor) {
    visitor
        .types("Story", "One\nTwo")
        .types("Mail", "a@example.org")
        .types("Site", "https://example.org")
        .types("Hour", "2:30 pm")
        .types("Meeting", "3 Mar 2027 9:00");
    visitor
        .chooses("Size", "Large")
        .ticks("Yes")
        .types("Plate", "AB 123")
        .ticks("Apple")
        .ticks("Plum")
        .ticks("I agree")
        .ticks("Urgent");
    visitor.types("Colleague", "Oli Berg").types("Count", "3").types("Price", "0,10");
    visitor.input("Photo").setInputFiles(new FilePayload("me.png", "image/png", PNG));
  }

  private static void draw(BrowserUser visitor) {
    Locator pad = visitor.page.locator("[data-signature=ready] canvas");
    pad.hover();
    BoundingBox box = pad.boundingBox();
    visitor.page.mouse().down();
    visitor
        .page
        .mouse()
        .move(box.x + 30, box.y + 30, new com.microsoft.playwright.Mouse.MoveOptions().setSteps(5));
    visitor.page.mouse().up();
  }

  private void assertEveryKindIsStored() {
    ObjectNode data = site.view(2).data().deepCopy();
    assertThat(data.remove("file").get("sha256").asText()).isEqualTo(Sha256.of(PNG));
    assertThat(Json.write(data.without("signature")))
        .isEqualTo(
            Json.write(
                TestSite.yaml(
                    """
        {text: Pens, textarea: "One\\nTwo", number: 1234.50, email: a@example.org, url: 'https://example.org', date: 2027-03-03, time: '14:30',
         datetime: '2027-03-03T09:00', select: Large, radio: 'Yes', plate: AB 123, checkboxes: [Apple, Plum], checkbox: true, bool_switch: true, hidden: web,
         table: [{count: 3, price: 0.10, sum: 0.30}, {count: 1, price: 0.20, sum: 0.20}], total: 0.50, immutable_context: sam@example.org, person: oli, link: 1}
        """)));
  }
}
