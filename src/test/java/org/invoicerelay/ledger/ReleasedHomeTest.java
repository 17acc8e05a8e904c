package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the releases stored, and what their users have overridden, must work for ever. */
class ReleasedHomeTest extends RigTest {
    private static final String JANUARY = "20261219-1-january";
    private static final String MIXED = "20261221-1-january";
    private static final String LARGE = "20261221-3-large";

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void aReleasedHomeOpensWholeAndCarriesOn(boolean postgres, boolean overrides) throws SQLException {
        Path files = Released.AT_98AF2BF.unpackHome(rig, postgres);
        if (overrides) {
            Released.AT_98AF2BF.overrideRoutesAndMappings(rig);
        }

        assertThat(rig.run("status", JANUARY, "--json").exits(0).jsonLines())
                .extracting(one -> String.join(
                        " ",
                        one.path("reference").asText(),
                        one.path("status").asText(),
                        one.path("provider_id").asText("-"),
                        one.at("/history/0/kind").asText("-")))
                .containsExactly(
                        "000123 delivered 101 accepted",
                        "LOST in_doubt - unknown",
                        "TYPO invalid - -",
                        "B-1 delivered 101 accepted");
        rig.run("doctor").exits(0);
        assertThat(rig.run("report", "receivables", "--on", "2027-02-01").out())
                .containsPattern("000123 .* 2027-01-31 +1 ")
                .contains("B-1", "Open: ")
                .doesNotContain("LOST");
        assertThat(rig.run("report", "acts").out()).contains("send,submitted," + JANUARY);
        assertThat(rig.ledger().rows("SELECT plain_reference, due_date FROM document ORDER BY id"))
                .containsExactly("123|2027-01-31", "LOST|2027-01-31", "TYPO|null", "B-1|null", "WAITS|2027-02-28");

        rig.run("send", files.resolve("february.csv").toString()).exits(0);
        assertThat(rig.lastBatch()).isEqualTo("20261219-2-february");
        rig.run("resolve", "wisecp", "LOST", "--delivered", "102").exits(0);
        rig.run("send", files.resolve("january.csv").toString()).exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "invalid", "duplicate");
        assertThat(rig.invoices("wisecp")).singleElement().asString().contains("WAITS");
        assertThat(rig.invoices("byl")).isEmpty();
    }

    @Test
    void aReleasedLedgerIsBoundAsItIsMigrated() throws SQLException {
        Released.AT_98AF2BF.unpackHome(rig, false);
        rig.run("status").exits(0);

        rig.editSettings("127.0.0.1", "localhost");

        assertThat(rig.send(Workload.csv(1, "wisecp")).exits(2).err()).contains("account rebind");
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void aHomeInFullUseOpensWholeAndCarriesOn(boolean postgres, boolean overrides) throws SQLException {
        Path files = Released.AT_D5D4ACD.unpackHome(rig, postgres);
        if (overrides) {
            Released.AT_D5D4ACD.overrideRoutesAndMappings(rig);
        }
        rig.settings("approval: {batch-above: {MNT: 1000}}");

        holdsWhatWasStored();
        followTheProvidersToThisSandbox();
        knowsWhatWasSent(files);
        takesUpWhatWasWaiting();
        servesItsPeopleAndItsListener();
    }

    private void holdsWhatWasStored() {
        assertThat(rig.run("status", MIXED, "--json").exits(0).jsonLines())
                .extracting(one -> String.join(
                        " ",
                        one.path("reference").asText(),
                        one.path("status").asText(),
                        one.path("provider_id").asText("-"),
                        one.path("payment_status").asText("-")))
                .containsExactly(
                        "PAID delivered 101 paid",
                        "VOIDED delivered 102 cancelled",
                        "OPEN delivered 103 open",
                        "TYPO invalid - -",
                        "KEPT delivered 101 open",
                        "ERASED delivered 102 open",
                        "LOST in_doubt - -",
                        "PLAN delivered 101 open");
        assertThat(rig.run("status", "TYPO").out()).contains("\"4O\" is not a number");
        assertThat(rig.run("status").out()).contains(LARGE + " waits for approval: it comes to 5,000.00 MNT");
        assertThat(receivables())
                .containsExactlyInAnyOrder("OPEN||30.00", "KEPT|Deniz Gıda|50.00", "ERASED|(erased)|60.00");
        assertThat(rig.run("user", "list").out()).containsPattern("ada +approver\\s+bob +viewer");
        assertThat(rig.run("report", "acts").out())
                .contains("api,added as approver,ada", "relay (command line),erased a customer,1 document");
    }

    /** The accounts are still bound to the port of the sandbox that the release spoke to. */
    private void followTheProvidersToThisSandbox() {
        assertThat(rig.send(Workload.csv(1, "byl")).exits(2).err()).contains("127.0.0.1:18099", "account rebind");
        Map.of("byl", "invoice", "wisecp", "invoice", "bazarbay", "recurring").forEach((type, kind) -> {
            Books books = rig.sandbox.books(type);
            Json.read(rig.read("release/provider/" + type + "." + kind + ".json"))
                    .forEach(object -> books.add(kind, books.nextId(), (ObjectNode) object));
            rig.run("account", "rebind", type, "--same").exits(0);
        });
        assertThat(rig.run("doctor").out()).contains("listener erp has 13 events waiting");
    }

    private void knowsWhatWasSent(Path files) {
        rig.requests.clear();
        // The erased customer's id is gone, but the row is still known for a copy.
        rig.send("""
                        provider,reference,customer_name,customer_id,description,unit_price,currency,issue_date,due_date
                        wisecp,ERASED,Forgotten Ltd,77,Hosting,60,TRY,2026-12-01,2027-01-31
                        """).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate");

        rig.run("send", files.resolve("january.csv").toString()).exits(1);

        assertThat(rig.column("status"))
                .containsExactly(
                        "duplicate",
                        "conflict",
                        "duplicate",
                        "invalid",
                        "duplicate",
                        "duplicate",
                        "in_doubt",
                        "duplicate");
        assertThat(rig.requests).allMatch(request -> request.method().equals("GET"));
    }

    private void takesUpWhatWasWaiting() {
        rig.run("approve", LARGE).exits(0);
        rig.run("resolve", "wisecp", "LOST", "--resend").exits(0);
        rig.send(rig.read("dead-letter/" + MIXED + ".csv").replace("4O", "40")).exits(0);
        rig.send("provider,operation,reference,target\nbazarbay,recurring.cancel,END,PLAN\n")
                .exits(0);
        rig.sandbox.pay("byl", Sandbox.KEY, "103");
        rig.run("sync", "byl").exits(0);

        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("client_reference_id").asText())
                .containsExactly("PAID", "VOIDED", "OPEN", "LARGE", "TYPO");
        assertThat(rig.invoices("wisecp")).hasSize(3).last().asString().contains("LOST");
        assertThat(rig.results(MIXED))
                .extracting(row -> row.get("reference") + " " + row.get("status") + " " + row.get("payment_status"))
                .contains("OPEN delivered paid", "LOST delivered open", "PLAN delivered cancelled");
        assertThat(receivables())
                .containsExactlyInAnyOrder(
                        "KEPT|Deniz Gıda|50.00",
                        "ERASED|(erased)|60.00",
                        "LOST|Deniz Gıda|70.00",
                        "TYPO||40.00",
                        "LARGE||5000.00");
    }

    private void servesItsPeopleAndItsListener() {
        rig.write("routes/erp.yaml", """
                - from:
                    uri: "invoice-relay:events?name=erp&types=paid,cancelled,in_doubt"
                    steps:
                      - setBody: {simple: "${header.InvoiceRelayEvent} ${body[reference]} ${body[total]};"}
                      - to: "file:%s?fileName=heard.txt&fileExist=Append"
                """.formatted(rig.home));
        String site = rig.serve().url();

        Rig.eventually(() -> assertThat(rig.read("heard.txt"))
                .startsWith("in_doubt LOST 70.00;paid PAID 10.00;cancelled VOIDED 20.00;")
                .endsWith("paid OPEN 30.00;"));
        Visitor bob = new Visitor(site);
        assertThat(bob.signIn("bob", "a password for bob")).isEqualTo("/");
        assertThat(bob.get("/upload").statusCode()).isEqualTo(403);
        Visitor ada = new Visitor(site);
        assertThat(ada.signIn("ada", "a password for ada")).isEqualTo("/");
        assertThat(ada.get("/upload").statusCode()).isEqualTo(200);
        assertThat(ada.api("GET", "/api/customers", "").body())
                .contains("wisecp,Deniz Gıda,31")
                .doesNotContain("Forgotten");
    }

    private List<String> receivables() {
        return Sheet.read(rig.write(
                        "receivables.csv",
                        rig.run("report", "receivables", "--csv").exits(0).out()))
                .stream()
                .map(row -> String.join("|", row.get("reference"), row.get("customer"), row.get("total")))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "AT_98AF2BF, false",
        "AT_98AF2BF, true",
        "AT_D5D4ACD, false",
        "AT_D5D4ACD, true",
        "AT_8E42DB5, false",
        "AT_8E42DB5, true"
    })
    void theReleasedRoutesAndMappingsWorkAsOverrides(Released release, boolean postgres) {
        BothLedgers.assumeInThisRun(postgres);
        release.overrideRoutesAndMappings(rig);
        if (postgres) {
            rig.usePostgres();
        }
        Jdbc erp = new Jdbc("jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000");
        erp.execute(rig.run("init", "--ddl", "sqlite").out().strip().split(";"));
        erp.execute("INSERT INTO invoice_outbox (provider, reference, unit_price) VALUES ('navixy', 'T-1', '100')");
        List<String> types = List.of("apipay", "bazarbay", "billgate", "byl", "wisecp");
        types.subList(0, 4)
                .forEach(type ->
                        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).at(type).atMost(1)));

        rig.send(Workload.csv(2, types)).exits(0);
        rig.settings("sources:\n  erp: {type: sql, url: '" + erp.url()
                        + "', poll-interval: 100ms, table: invoice_outbox}")
                .serveRoutes();
        Rig.eventually(() ->
                assertThat(erp.rows("SELECT relay_status FROM invoice_outbox")).containsExactly("delivered"));
        rig.write("inbox/more.csv", Workload.csv(3, types));

        rig.awaitBatches(3);
        types.forEach(type -> assertThat(Workload.audit(rig.sandbox, type, 3, rig.results(rig.lastBatch())))
                .isEqualTo(Map.of("delivered", 1L, "duplicate", 2L)));
    }
}
