package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Setting up, in the console, an account that needs consent and has lists to choose from. */
@StandIns("xero")
class ConnectedSetupTest extends BothLedgers {
    private Visitor admin;

    @BeforeEach
    void serveWithoutAccounts() {
        rig.write("relay.yaml", rig.read("relay.yaml").replaceAll("(?s)  providers:.*?(?=  inbox)", ""));
        admin = new Visitor(rig.serve().url());
        admin.signIn(Rig.PASSWORD);
    }

    /** Ends in the address, to which a path can be added. */
    private String xero() {
        return "name=books&client-id=a&api-key=sandbox-key&token-url=http://127.0.0.1:%d/xero/oauth/token&consent-url=http://127.0.0.1:%1$d/xero/oauth/consent&base-url=http://127.0.0.1:%1$d/xero/"
                .formatted(rig.sandbox.port());
    }

    private HttpResponse<String> answerConsent(String link) {
        String page = admin.get(admin.get("/setup/accounts/books/connect")
                        .headers()
                        .firstValue("Location")
                        .orElseThrow())
                .body();
        Matcher answer = Pattern.compile("href=\"[^\"?]+([^\"]+)\">" + link).matcher(page);
        assertThat(answer.find()).isTrue();
        return admin.get("/setup/connected" + answer.group(1).replace("&amp;", "&"));
    }

    private String companyOffered() {
        Matcher company = Pattern.compile("value=\"([^\"]+)\"[^>]*>Sandbox Company")
                .matcher(admin.get("/setup/accounts/books").body());
        assertThat(company.find()).isTrue();
        return company.group(1);
    }

    @Test
    void tokensAreNotKeptForANewAddress() {
        String xero = xero();
        String tokens = "SELECT count(*) FROM secret WHERE kind = 'connection'";
        admin.post("/setup/new/xero", xero + "a");
        rig.ledger().execute("INSERT INTO secret (account, kind, encrypted) VALUES ('books', 'connection', 'x')");

        admin.post("/setup/accounts/books", xero + "a&currency=GBP");
        assertThat(rig.ledger().rows(tokens)).containsExactly("1");
        admin.post("/setup/accounts/books", xero + "b");
        assertThat(rig.ledger().rows(tokens)).containsExactly("0");
    }

    @Test
    void aTaxCodeThatIsGivenTwiceOrIsForAnotherRateIsNotSaved() {
        String form = xero() + "api.xro/2.0&currency=GBP&create-customers=true";
        admin.post("/setup/new/xero", form);
        assertThat(answerConsent("Cancel").body()).contains("access was not given", "Connect to Xero");
        answerConsent("Allow");
        form += "&tenant-id=" + companyOffered() + "&account-code=200&tax-rate=20&tax-code=";
        assertThat(admin.post("/setup/accounts/books", form + "OUTPUT2").statusCode())
                .isEqualTo(302);
        admin.get("/setup/accounts/books");

        assertThat(admin.post("/setup/accounts/books", form + "OUTPUT2&tax-rate=20&tax-code=NONE")
                        .body())
                .contains("20% has two lines", "What you typed here was not kept")
                .containsPattern("(?s)value=\"OUTPUT2\"\\s+selected.*value=\"NONE\"\\s+selected");
        assertThat(admin.post("/setup/accounts/books", form + "OUTPUT2&tax-rate=20.0&tax-code=NONE")
                        .body())
                .contains("has two codes for the rate 20");
        assertThat(admin.post("/setup/accounts/books", form + "NONE").body())
                .contains("is for 0%, not 20%", "Nothing was saved");

        rig.send(
                        "provider,reference,customer_name,description,unit_price,tax_rate,due_days\nbooks,A,Firm,Tea,10,20,30\n")
                .exits(0);
        assertThat(rig.invoices("xero").get(0).at("/LineItems/0/TaxType").asText())
                .isEqualTo("OUTPUT2");
        assertThat(admin.get("/accounts").body()).contains("/setup/accounts/books");
    }

    @Test
    void aNewXeroAccountIsOfferedTheStartingQuotaAndGetsTheCompanysTimeZoneUnlessOneIsTyped() {
        assertThat(admin.get("/setup/new/xero").body()).containsPattern("name=\"requests-per-day\"[^>]*value=\"1000\"");
        String form = xero() + "api.xro/2.0&currency=GBP";
        admin.post("/setup/new/xero", form);
        answerConsent("Allow");
        form += "&tenant-id=" + companyOffered() + "&account-code=200&time-zone=";

        admin.post("/setup/accounts/books", form);
        assertThat(admin.get("/setup/accounts/books").body())
                .containsPattern("name=\"time-zone\"[^>]*value=\"Europe/London\"");

        admin.post("/setup/accounts/books", form + "Asia/Tokyo");
        assertThat(admin.get("/setup/accounts/books").body())
                .containsPattern("name=\"time-zone\"[^>]*value=\"Asia/Tokyo\"");
    }

    @Test
    void newCodesAreSavedOnlyOnceTheProviderHasConfirmedThem() {
        String form = xero() + "api.xro/2.0&currency=GBP";
        String unchecked = form + "&tenant-id=any&account-code=999";
        assertThat(admin.post("/setup/new/xero", unchecked.replace("client-id=a", "client-id="))
                        .statusCode())
                .as("an account that cannot be used yet")
                .isEqualTo(302);
        assertThat(admin.post("/setup/accounts/books", unchecked).body())
                .contains("Nothing was saved", "once the account is connected");
        admin.post("/setup/accounts/books", form);
        assertThat(admin.get("/setup/accounts/books").body())
                .contains("Your changes are saved")
                .doesNotContain("name=\"account-code\"", "name=\"tax-code\"");
        answerConsent("Allow");
        form += "&tenant-id=" + companyOffered() + "&account-code=200&tax-rate=20&tax-code=";
        admin.post("/setup/accounts/books", form + "OUTPUT2");

        rig.fail(Script.Rule.of(Fault.REFUSE_KEY).readsToo());

        assertThat(admin.post("/setup/accounts/books", form + "NONE").body())
                .contains("Nothing was saved", "could not be checked with the provider");
        assertThat(admin.post("/setup/accounts/books", form + "OUTPUT2&send-email=true")
                        .statusCode())
                .as("a change that leaves the codes alone")
                .isEqualTo(302);
    }
}
