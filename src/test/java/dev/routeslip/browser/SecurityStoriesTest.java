package dev.routeslip.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.microsoft.playwright.CDPSession;
import dev.routeslip.cli.CommandResult;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.support.TestSite;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class SecurityStoriesTest {
  @AutoClose final BrowserFixture fixture = new BrowserFixture(TestSite.office());
  private final TestSite site = fixture.site;

  @Test
  void aReviewerAddsAPasskeySignsInWithItAndSignsADecision() {
    site.publish(
        Resources.text("/expense.yml")
            .replace(
                "initial_stage: true",
                "initial_stage: true, editable: [amount], reauthenticate: passkey"));
    site.expense();
    site.givePassword("mia");
    BrowserUser mia =
        fixture.stranger(
            byName -> byName.setBaseURL(site.server().url().replace("127.0.0.1", "localhost")));
    CDPSession chromium = mia.page.context().newCDPSession(mia.page);
    chromium.send("WebAuthn.enable");
    chromium.send(
        "WebAuthn.addVirtualAuthenticator",
        JsonParser.parseString(
                "{options: {protocol: ctap2, transport: internal, hasResidentKey: true, hasUserVerification: true, isUserVerified: true}}")
            .getAsJsonObject());

    mia.opens("/")
        .doesNotSee("passkey")
        .signsInAs("mia")
        .opens("/submissions/1")
        .presses("Approve")
        .sees("you have none yet");
    mia.opens("/account")
        .follows("Add a passkey")
        .types("Name", "Laptop")
        .presses("Add a passkey")
        .sees("Your passkey is added", "Laptop")
        .findsItAccessible();
    mia.button("Add a passkey").click();
    mia.sees("This device already has a passkey");
    mia.presses("Sign out").findsItAccessible().presses("Sign in with a passkey").sees("Mia Chen");
    mia.presses("Sign out")
        .signsInAs("mia")
        .sees("Confirm that it is you")
        .findsItAccessible()
        .presses("Use your passkey")
        .sees("Mia Chen");
    mia.opens("/account/sessions").sees("This browser", "Chrome, Linux").findsItAccessible();

    mia.opens("/submissions/1")
        .types("Amount", "80")
        .types("Comment", "Less the wine")
        .button("Approve")
        .click();
    mia.sees(
        "Your approval is signed", "signed with their own passkey", "Verified", "Less the wine");
    assertThat(site.view(1).data().get("amount").asInt()).isEqualTo(80);
    assertThat(CommandResult.on(site, "verify").exit()).isZero();
  }

  @Test
  void anAdministratorSetsAPeriodHoldsAndErases() {
    site.act("mia", site.expense(), "deny");
    site.pass(Duration.ofDays(400));
    BrowserUser admin =
        fixture.person("admin").opens("/design/builder?form=expense&tab=settings").unfolds("More");
    new BuilderUser(admin).sets("Erase submissions after", "1");
    admin
        .opens("/design/builder?form=expense&tab=publish")
        .sees("1 year")
        .button("Publish")
        .click();
    admin
        .sees("1 submission of “Expense” ended more than 1 year ago")
        .button("Publish, and erase them")
        .click();
    admin.sees("Published");
    site.services().retentionJob().run();

    admin
        .opens("/")
        .findsItAccessible()
        .follows("See the list")
        .follows("Train")
        .follows("Hold or erase")
        .sees("keeps a submission for 1 year")
        .findsItAccessible();
    admin
        .types("Why it is held", "Lawsuit")
        .presses("Place a hold")
        .sees("Lawsuit")
        .doesNotSee("Erase now")
        .ticks("It no longer")
        .presses("Lift the hold");
    admin
        .types("Why it is erased", "Request 17")
        .presses("Erase for good")
        .sees("Tick the box")
        .findsTyped("Why it is erased", "Request 17");
    admin.ticks("I understand").presses("Erase for good").sees("The submission is erased");
    admin.opens("/submissions/1", 410).sees("by admin: Request 17").findsItAccessible();
    admin
        .opens("/admin/people/sam")
        .follows("Export or erase their records")
        .sees("They have no submissions")
        .findsItAccessible();
  }

  @Test
  void anAdministratorSignsInAgainToChangeAnAddressAndLosesNoTyping() {
    BrowserUser admin =
        fixture.person("admin").opens("/admin/people/sam").types("Email", "sam@new.example");
    site.pass(Duration.ofMinutes(20));
    admin.presses("Save").sees("This change needs a recent sign-in").signsInAs("admin");
    assertThat(site.person("sam").email()).isEqualTo("sam@new.example");
  }
}
