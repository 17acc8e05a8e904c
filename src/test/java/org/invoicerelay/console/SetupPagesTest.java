package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Set-up saves only what has passed its test, and people's pages repeat nothing. */
@StandIns("byl")
class SetupPagesTest extends ConsoleTest {
    private Screen admin;

    @BeforeEach
    void serveWithoutAccounts() {
        rig.write("relay.yaml", rig.read("relay.yaml").replaceAll("(?s)  providers:.*?(?=  inbox)", ""));
        admin = operator();
    }

    private String standIn(String type) {
        return "http://127.0.0.1:" + rig.sandbox.port() + "/" + type;
    }

    private void fillIn(String type, String path, String key) {
        admin.open("/setup/new/" + type);
        admin.type("name", "books");
        admin.type("base-url", standIn(type) + path);
        admin.type("api-key", key);
    }

    private void connect(String type, String path) {
        fillIn(type, path, Sandbox.KEY);
        admin.type("client-id", "app");
        admin.unfold("More settings");
        admin.type("token-url", standIn(type) + "/oauth/token");
        admin.type("consent-url", standIn(type) + "/oauth/consent");
        admin.press("Save and test");
        admin.press("Connect to");
        admin.press("Allow access");
        admin.see("The account books");
    }

    @ParameterizedTest
    @CsvSource({"xero, /api.xro/2.0, Xero", "quickbooks, '', QuickBooks"})
    void aWrongClientSecretIsRefusedForAConnectedAccount(String type, String path, String vendor) {
        connect(type, path);
        String before = auditLog();

        admin.type("api-key", "mistyped");
        admin.press("Save and test");

        admin.see("Nothing was saved", vendor + " refused the client id or secret");
        assertThat(admin.text()).doesNotContain("The test passed", "{");
        assertThat(auditLog()).isEqualTo(before);
        admin.audit("account-wrong-secret-" + type);
    }

    @Test
    void aSecretThatTheVendorHasReplacedFailsTheTestAndDoctorThoughTheLastTokenStillWorks() {
        connect("xero", "/api.xro/2.0");
        admin.choose("account-code", "Sales (200)");
        admin.press("Save and test");
        admin.see("The test passed");
        assertThat(rig.ledger().rows("SELECT list FROM code WHERE entry_key = ''"))
                .as("the lists that dry runs use")
                .contains("customers", "tax_code");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY).on("oauth").readsToo());

        admin.press("Test again");

        admin.see("The test did not pass");
        assertThat(rig.run("doctor").exits(1).out()).contains("FAILED  account books");
    }

    @Test
    void aWrongKeyNeitherAddsAnAccountNorReplacesAGoodKey() {
        fillIn("stripe", "", "mistyped");
        admin.press("Save and test");
        admin.see("Nothing was saved");
        admin.type("api-key", Sandbox.KEY);
        admin.press("Save and test");
        admin.see("The test passed");

        admin.type("api-key", "mistyped");
        admin.press("Save and test");

        admin.see("Nothing was saved");
        admin.audit("account-wrong-key");
        admin.open("/setup/accounts/books");
        admin.see("The test passed");
        admin.open("/acts");
        admin.see("“API key or client secret” (not shown)");
        assertThat(admin.text()).contains("“Provider” stripe").doesNotContain("api-key", "base-url", "true");
        admin.audit("audit-log-set-up");
    }

    @Test
    void theAddressToRegisterIsOneThatTheVendorsAcceptAndLeadsBackToTheAdmin() {
        admin.open("/setup/new/quickbooks");
        admin.see(site().replace("127.0.0.1", "localhost") + "/setup/callback", "only for a test company");
        admin.audit("account-redirect");

        connect("quickbooks", "");

        assertThat(admin.address()).startsWith(site());
        assertThat(auditLog()).contains(",connected,books");
    }

    @Test
    void theFirstAdminGoesOnUnderTheirOwnName() {
        admin.press("Add yourself as an admin");
        admin.type("name", "sean.o'brien@example.com");
        admin.type("password", "a long enough password");
        admin.audit("people-first");
        admin.press("Add");

        admin.press("Rehearse first");

        admin.see("Upload a file");
        assertThat(auditLog()).contains("sean.o'brien@example.com,started a rehearsal");
    }

    @Test
    void reloadingAfterANewPasswordChangesNothingAndShowsItNoMore() {
        rig.run("user", "add", "ada", "--role", "clerk").exits(0);
        admin.open("/people");
        admin.press("New password");
        admin.see("not shown again");
        String password = admin.text().replaceAll("(?s).*not shown again: (\\S+).*", "$1");

        admin.reload();

        assertThat(admin.text()).doesNotContain(password);
        assertThat(new Visitor(site()).signIn("ada", password)).isEqualTo("/");
    }

    @Test
    void aPersonOrAnAccountIsRemovedOnlyAfterAQuestion() {
        rig.run("user", "add", "ada", "--role", "clerk").exits(0);
        fillIn("stripe", "", Sandbox.KEY);
        admin.press("Save and test");
        admin.press("Remove the account");
        admin.see("Remove the account books?");
        admin.audit("remove-account");
        assertThat(auditLog()).doesNotContain("removed");
        admin.press("Remove it");
        admin.see("Add an account at");

        admin.open("/people");
        admin.press("Remove");
        admin.see("Remove ada?");
        admin.audit("remove-person");
        assertThat(auditLog()).contains("removed the account").doesNotContain(",removed,");
        admin.press("Remove ada");

        admin.see("Nobody has been added yet");
    }

    @Test
    void aRehearsalThatHasEndedIsInNoFigure() {
        admin.press("Rehearse first");
        admin.see("Upload a file");
        send(
                admin,
                "provider,reference,customer_name,currency,description,unit_price,tax_rate\nrehearsal,A,Firm,EUR,Tea,100,7\nrehearsal,B,Firm,EUR,Tea,x,7\n");
        admin.see("1 delivered");

        admin.press("End the rehearsal");

        admin.see("Nothing needs your attention", "Results in the last 30 minutes 0 documents");
        admin.audit("overview-after-rehearsal");
        assertThat(new Visitor(site())
                        .api("GET", "/actuator/prometheus", "")
                        .body()
                        .lines())
                .filteredOn(line -> line.startsWith("relay_"))
                .isNotEmpty()
                .allMatch(line -> line.endsWith(" 0.0") && !line.contains("rehearsal"));
    }
}
