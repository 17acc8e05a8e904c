package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The home that 8e42db5 wrote, with OAuth tokens, an account from the console, a credit note and each kind of conflict. */
@Execution(ExecutionMode.SAME_THREAD)
class ConnectedHomeTest {
    private static final String AGAIN = "20261225-3-again";
    private static final String HEADER =
            "provider,operation,reference,target,customer_name,description,unit_price,currency\n";

    private Rig rig;

    /** Stored tokens work only at the address that gave them, so the sandbox must have the release's port. */
    @BeforeEach
    void openRig(@TempDir Path home) {
        rig = new Rig(home, 18099);
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void itOpensWholeAndCarriesOn(boolean postgres, boolean overrides) throws SQLException {
        rig.today("2026-12-28").settings("approval: {batch-above: {MNT: 1000}}");
        Path files = Released.AT_8E42DB5.unpackHome(rig, postgres);
        if (overrides) {
            Released.AT_8E42DB5.overrideRoutesAndMappings(rig);
        }
        // So that only the stored token can reach Xero.
        rig.editSettings("      refresh-token: sandbox-refresh-token\n", "");

        showsWhatTheReleaseShowedAndTheReasons();
        giveTheProvidersWhatTheyHad();
        usesItsTokenAndItsStoredKey();
        decidesByTheReasons(files);
    }

    private void showsWhatTheReleaseShowedAndTheReasons() {
        List<String> reasons = new ArrayList<>();
        for (String name : List.of("1-january", "2-changes", "3-again", "4-large", "5-larger")) {
            List<JsonNode> now =
                    rig.run("status", "20261225-" + name, "--json").exits(0).jsonLines();
            for (JsonNode one : now) {
                JsonNode reason = ((ObjectNode) one).remove("reason");
                if (!reason.isNull()) {
                    reasons.add(one.path("reference").asText() + " " + reason.asText());
                }
            }
            assertThat(now)
                    .isEqualTo(rig.read("release/shown/20261225-" + name + ".jsonl")
                            .lines()
                            .map(Json::read)
                            .toList());
        }
        assertThat(reasons)
                .containsExactly(
                        "LOST confirmed",
                        "NAMELESS missing_value",
                        "TAKEN reference_taken",
                        "CHANGED other_content",
                        "VOIDED reversed",
                        "7 look_alike",
                        "LARGE replaced");
        assertThat(rig.run("report", "receivables", "--on", "2027-02-01", "--csv")
                        .out()
                        .replaceAll("(?m),[^,\r\n]*$", ""))
                .as("the released columns")
                .isEqualTo(rig.read("release/shown/receivables.csv"));
        assertThat(rig.run("report", "acts").out()).isEqualTo(rig.read("release/shown/acts.csv"));
    }

    private void giveTheProvidersWhatTheyHad() {
        List.of("byl.invoice", "xero.invoice", "xero.credit_note", "xero.customer")
                .forEach(name -> {
                    Books books = rig.sandbox.books(name.split("\\.")[0]);
                    for (JsonNode object : Json.read(rig.read("release/provider/" + name + ".json"))) {
                        books.nextId();
                        books.add(
                                name.split("\\.")[1],
                                object.has("ContactID")
                                        ? object.path("ContactID").asText()
                                        : Made.idOf(object),
                                (ObjectNode) object);
                    }
                });
    }

    private void usesItsTokenAndItsStoredKey() {
        rig.send(HEADER + """
                xero,credit_note.create,TOO-MUCH,X-1,Birch Retail,Refund,61,GBP
                """).exits(1);
        rig.send(HEADER + """
                xero,credit_note.create,CN-2,X-1,Birch Retail,Refund,60,GBP
                shop,,S-2,,Govi,Tea,6,
                """).exits(0);

        assertThat(rig.run("status", "X-1", "--json")
                        .jsonLines()
                        .get(0)
                        .path("amount_due")
                        .asInt(-1))
                .isZero();
        assertThat(rig.sandbox.books("xero").created("credit_note")).hasSize(2);
        assertThat(rig.sandbox.books("byl", "sandbox-typed-key").created("invoice"))
                .hasSize(1);
    }

    private void decidesByTheReasons(Path files) {
        assertThat(rig.run("approve", "20261225-5-larger").out()).contains("the earlier \"LARGE\" for 5,000.00 MNT");

        rig.run("replay", AGAIN, "--allow-look-alikes").exits(1);
        assertThat(statusesIn(AGAIN)).containsExactly("conflict", "conflict", "delivered");

        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);
        String voided =
                rig.run("status", AGAIN, "--json").jsonLines().get(1).path("id").asText();
        clerk.post("/batches/" + AGAIN + "/dismiss", "reason=rightly+voided&pick=" + voided);
        rig.run("send", files.resolve("again.csv").toString()).exits(1);
        assertThat(statusesIn(rig.newestBatch())).containsExactly("conflict", "duplicate", "duplicate");
    }

    private List<String> statusesIn(String batch) {
        return rig.run("status", batch, "--json").jsonLines().stream()
                .map(one -> one.path("status").asText())
                .toList();
    }
}
