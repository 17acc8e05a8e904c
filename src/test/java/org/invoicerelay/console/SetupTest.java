package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Accounts and limits that an admin sets up in the console. */
@StandIns({"byl", "xero"})
class SetupTest extends BothLedgers {
    private static final String KEY = "sandbox-typed-key";
    private static final String FILE = "provider,reference,description,unit_price\nshop,%s,Tea,500\n";
    private static final String REHEARSED =
            "provider,reference,customer_name,currency,description,unit_price,tax_rate\nrehearsal,A,Firm,EUR,Tea,100,7\n";

    private Running server;
    private Visitor admin;

    @BeforeEach
    void serveWithoutAccounts() {
        rig.write("relay.yaml", rig.read("relay.yaml").replaceAll("(?s)  providers:.*?(?=  inbox)", ""));
        server = rig.serve();
        admin = new Visitor(server.url());
        admin.signIn(Rig.PASSWORD);
    }

    private String byl(String host, String key) {
        return "name=shop&project-id=1&base-url=http://" + host + ":" + rig.sandbox.port() + "/byl&api-key=" + key;
    }

    private void addShop() {
        assertThat(Visitor.location(admin.post("/setup/new/byl", byl("127.0.0.1", KEY))))
                .isEqualTo("/setup/accounts/shop");
    }

    private String send(Visitor person, String csv) {
        return Visitor.location(person.post(Visitor.location(person.upload("a.csv", csv)), ""));
    }

    private List<ObjectNode> invoices() {
        return rig.sandbox.books("byl", KEY).created("invoice");
    }

    @Test
    void anAccountWorksAtOnceOnEveryNodeAndInCommandsAndItsKeyIsNeverShown() throws IOException {
        Visitor other = new Visitor(rig.serve().url());
        other.signIn(Rig.PASSWORD);
        assertThat(admin.get("/").body()).contains("Getting started");

        addShop();

        Rig.eventually(() -> assertThat(other.get("/accounts").body()).contains("shop"));
        send(other, FILE.formatted("A"));
        rig.awaitBatches(1);
        assertThat(rig.run("call", "shop", "invoice.get", "A").exits(0).out()).contains("500");
        rig.send(FILE.formatted("B")).exits(0);
        assertThat(invoices()).hasSize(2);
        String shown = Stream.of("/", "/setup", "/setup/accounts/shop", "/accounts", "/acts/all.csv")
                        .map(path -> admin.get(path).body())
                        .collect(joining())
                + admin.post("/setup/accounts/shop", byl("127.0.0.1", KEY) + "&time-zone=Nowhere")
                        .body();
        assertThat(shown)
                .contains("The test passed", "api-key (not shown)", "“Time zone” is")
                .doesNotContain(KEY);
        try (Stream<Path> files = Files.walk(rig.home)) {
            assertThat(files.filter(Files::isRegularFile))
                    .allSatisfy(file -> assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .doesNotContain(KEY));
        }
        assertThat(admin.get("/").body()).doesNotContain("Getting started");
    }

    @Test
    void aNewAddressNeedsTheKeyAgainAndAnotherCompanyIsRefused() {
        addShop();
        send(admin, FILE.formatted("A"));
        rig.awaitBatches(1);
        rig.requests.clear();

        assertThat(admin.post("/setup/accounts/shop", byl("localhost", "")).body())
                .contains("never sent to a new address");
        assertThat(admin.post(
                                "/setup/accounts/shop",
                                byl("127.0.0.1", "") + "&time-zone=%24%7Brelay.providers.shop.api-key%7D")
                        .body())
                .contains("cannot name a variable")
                .doesNotContain(KEY);
        assertThat(rig.requests).isEmpty();
        assertThat(admin.post("/setup/accounts/shop", byl("127.0.0.1", "sandbox-other-company"))
                        .body())
                .contains("Nothing was saved");
        assertThat(admin.post("/setup/accounts/shop/remove", "").body()).contains("has documents");

        rig.sandbox.books("byl", KEY).replaceKey(KEY + "~2");
        assertThat(admin.post("/setup/accounts/shop", byl("127.0.0.1", KEY + "~2"))
                        .statusCode())
                .isEqualTo(302);
        send(admin, FILE.formatted("B"));
        rig.awaitBatches(2);
        assertThat(invoices()).hasSize(2);
    }

    @Test
    void approvalLimitsHoldForTheConsoleTheInboxAndCommands() {
        addShop();
        assertThat(admin.post("/setup/approval", "currency=MNT&batch-above=1,000&document-above=")
                        .body())
                .contains("without separators", "value=\"1,000\"");
        assertThat(admin.post("/setup/approval", "currency=MNT&batch-above=100&currency=mnt&batch-above=9000")
                        .body())
                .contains("MNT has two lines");

        assertThat(admin.post("/setup/approval", "currency=GPB&batch-above=100").body())
                .contains("GPB is not a currency code");

        admin.post("/setup/approval", "currency=mnt&batch-above=100&document-above=");

        assertThat(admin.get(send(admin, FILE.formatted("A"))).body()).contains("above the limit of 100");
        assertThat(rig.send(FILE.formatted("B")).exits(1).out()).contains("waiting for approval");
        rig.write("inbox/c.csv", FILE.formatted("C"));
        Rig.eventually(
                () -> assertThat(rig.ledger().rows("SELECT count(*) FROM batch WHERE approval_reason IS NOT NULL"))
                        .containsExactly("3"));
        assertThat(invoices()).isEmpty();
        assertThat(admin.get("/acts/all.csv").body()).contains("batch-above.MNT 100");
    }

    @ParameterizedTest
    @CsvSource({"/setup, /setup/approval", "/setup/accounts/shop, /setup/accounts/shop"})
    void aFormThatWasOpenDuringAnotherChangeCannotUndoIt(String page, String action) {
        addShop();
        Matcher revision = Pattern.compile("name=\"revision\" value=\"([^\"]*)")
                .matcher(admin.get(page).body());
        assertThat(revision.find()).isTrue();
        String form = byl("127.0.0.1", "") + "&revision=" + revision.group(1);

        assertThat(admin.post(action, form + "&by-another-person=on&time-zone=Asia/Tokyo")
                        .statusCode())
                .isEqualTo(302);
        assertThat(admin.post(action, form).body()).contains("changed after you opened the form");
        assertThat(admin.get("/acts/all.csv").body()).doesNotContain("(removed)", "by-another-person false");
    }

    @Test
    void whatRelayYamlDefinesWins() {
        addShop();
        admin.post("/setup/approval", "currency=MNT&batch-above=100&document-above=");
        rig.editSettings(
                "relay:\n",
                "relay:\n  approval: {batch-above: {MNT: 9000}}\n  providers:\n    shop: {type: byl, project-id: 1, api-key: sandbox-key, base-url: 'http://127.0.0.1:"
                        + rig.sandbox.port() + "/byl'}\n");
        Visitor later = new Visitor(rig.serve().url());
        later.signIn(Rig.PASSWORD);

        assertThat(later.get("/setup").body())
                .contains("set in relay.yaml, so it cannot", "value=\"9000\"")
                .doesNotContain("Save the limits");
        assertThat(later.get("/setup/accounts/shop").statusCode()).isEqualTo(404);
        assertThat(later.post("/setup/approval", "").body()).contains("cannot be changed here");
    }

    @Test
    void aLostSecretKeyAsksForTheKeyAgain() throws IOException {
        addShop();
        rig.send(FILE.formatted("A")).exits(0);
        Files.delete(rig.home.resolve("secret-key"));
        Visitor later = new Visitor(rig.serve().url());
        later.signIn(Rig.PASSWORD);

        assertThat(later.get("/actuator/health").body()).contains("DEGRADED");
        assertThat(later.get("/").body()).contains("Account shop", "cannot be decrypted");
        assertThat(rig.run("doctor").exits(2).err()).contains("under Set-up");
        assertThat(later.get("/setup/accounts/shop").body()).contains("type it again");
        later.post("/setup/accounts/shop", byl("127.0.0.1", KEY));

        assertThat(later.get("/setup/accounts/shop").body()).contains("The test passed");
    }

    @Test
    void aProfileThatIsSavedInARehearsalSendsNoRealFileThere() {
        addShop();
        admin.post("/setup/rehearsal", "");
        String export = "Invoice No,Customer,Description,Unit Price,Currency\nA,Ivy,Tea,500,MNT\n";
        String upload = Visitor.location(admin.upload("/upload?provider=rehearsal", "a.csv", export));
        assertThat(Visitor.location(admin.post(upload + "/match/save", "provider=rehearsal&name=ours")))
                .isEqualTo(upload);
        admin.post(upload, "");
        rig.awaitBatches(1);
        assertThat(rig.column("provider")).containsExactly("rehearsal");

        rig.write("inbox/b.csv", export);
        rig.awaitBatches(2);

        assertThat(rig.column("message")).singleElement().asString().contains("name an account");
        assertThat(rig.read("mappings/profiles/ours.yaml")).doesNotContain("rehearsal");

        for (String account : List.of("shop", "rehearsal")) {
            admin.post(
                    Visitor.location(admin.upload("a.csv", export)) + "/match/save", "name=ours&provider=" + account);
            assertThat(rig.read("mappings/profiles/ours.yaml")).contains("shop").doesNotContain("rehearsal");
        }
    }

    @Test
    void aRealAccountThatWasNamedRehearsalIsNotSaidToHaveBilledNobody() {
        admin.post("/setup/rehearsal", "");
        String batch = send(admin, REHEARSED);
        rig.awaitBatches(1);
        admin.post("/setup/rehearsal/end", "");

        rig.ledger().execute("UPDATE binding SET address = 'https://billing.example'");

        assertThat(admin.get(batch).body()).contains("1 delivered").doesNotContain("nobody was billed");
    }

    @Test
    void whatAnEndedRehearsalHadNotSentIsWithdrawnAndCannotBeCorrected() {
        admin.post("/setup/rehearsal", "");
        admin.post("/setup/approval", "currency=EUR&batch-above=1");
        String batch = send(admin, REHEARSED);

        admin.post("/setup/rehearsal/end", "");

        assertThat(admin.get(batch).body()).contains("no longer in use").doesNotContain("/resubmit");
        assertThat(admin.get("/documents/100000001").body())
                .contains("withdrawn")
                .doesNotContain("/fix");
    }

    @Test
    void aRenamedAccountKeepsItsSettingsAndItsKey() {
        addShop();
        rig.send(FILE.formatted("A")).exits(0);
        server.stop();

        rig.run("account", "rename", "shop", "store").exits(0);

        rig.send(FILE.formatted("A").replace("shop", "store") + "store,B,Tea,600\n")
                .exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "delivered");
    }

    @Test
    void aFileThatNamesARealAccountCannotBeSentAsARehearsal() {
        addShop();
        admin.post("/setup/rehearsal", "");

        assertThat(admin.upload("/upload?provider=rehearsal", "a.csv", FILE.formatted("A"))
                        .body())
                .contains("names shop, where it would be billed for real");
    }

    @Test
    void aStartEndsTheRehearsalOfAKilledServer() {
        rig.editSettings(
                "relay:\n",
                "relay:\n  providers:\n    rehearsal: {type: byl, project-id: 1, api-key: sandbox-key, base-url: 'http://127.0.0.1:"
                        + rig.sandbox.port() + "/byl'}\n");
        server.stop();
        rig.send(FILE.formatted("A").replace("shop", "rehearsal")).exits(0);
        rig.write("relay.yaml", rig.read("relay.yaml").replaceAll("  providers:\n    rehearsal.*\n", ""));
        rig.ledger().execute("UPDATE document SET state = 'sending'");
        rig.ledger().execute("UPDATE tally SET state = 'sending'");

        rig.serve().url();

        assertThat(rig.ledger().rows("SELECT account || ' ' || state FROM document"))
                .containsExactly("rehearsal~1 in_doubt");
    }

    @Test
    void aRecoveryNamesTheAccountsAndLimitsThatWentWithTheLedger() throws IOException {
        server.stop();
        Backup backup = Backup.of(rig);
        serveWithoutAccounts();
        addShop();
        admin.post("/setup/approval", "currency=MNT&batch-above=9000&document-above=");
        rig.send(FILE.formatted("A")).exits(0);
        server.stop();
        backup.restore();

        assertThat(rig.run("ledger", "recover").exits(0).out())
                .contains("No approval limit is set now", "under the same names: shop.");

        admin = new Visitor(rig.serve().url());
        admin.signIn(Rig.PASSWORD);
        addShop();
        rig.send(FILE.formatted("A")).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate");
        assertThat(invoices()).hasSize(1);
    }

    @Test
    void aServerWithASourceDoesNotRehearse() {
        rig.settings(
                "sources:\n  erp: {type: sql, url: 'jdbc:sqlite:" + rig.home.resolve("erp.db") + "', table: lines}");
        Visitor later = new Visitor(rig.serve().url());
        later.signIn(Rig.PASSWORD);

        assertThat(later.post("/setup/rehearsal", "").body()).contains("Rehearse in an empty folder");
    }

    @Test
    void aRehearsalIsMarkedOnEveryPageAndLeavesNothingOwed() {
        for (int round = 1; round <= 2; round++) {
            admin.post("/setup/rehearsal", "");
            String batch = send(admin, REHEARSED);
            rig.awaitBatches(round);
            assertThat(rig.column("status")).containsExactly("delivered");
            assertThat(List.of("/", "/upload", "/receivables", "/doubts"))
                    .allMatch(path -> admin.get(path).body().contains("A rehearsal is running"));
            assertThat(admin.get("/receivables").body()).contains("107.00");

            admin.post("/setup/rehearsal/end", "");

            assertThat(admin.get("/receivables").body()).doesNotContain("A rehearsal is running", "107.00");
            assertThat(admin.get("/").body()).contains(">rehearsal</span>");
            assertThat(admin.get(batch).body()).contains("nobody was billed").doesNotContain("Void the ticked");
            assertThat(admin.get("/documents/" + round + "00000001").body())
                    .contains("nobody was billed")
                    .doesNotContain("payment link");
        }
        addShop();
    }
}
