package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A status tells the present truth. */
@StandIns({"apipay", "bazarbay", "billgate", "byl"})
class PresentTruthTest extends BothLedgers {
    private static final String ACTS = "provider,operation,reference,target\n";

    @ParameterizedTest
    @CsvSource({
        "byl, invoice.void, N-0",
        "byl, invoice.delete, id:101",
        "apipay, invoice.cancel, N-0",
        "billgate, invoice.delete, N-0",
        "bazarbay, recurring.cancel, id:101"
    })
    void aVoidShowsAtOnceAndMakesACopyAConflict(String type, String operation, String target) {
        rig.send(Workload.csv(2, type)).exits(0);
        String named =
                target.startsWith("id:") ? "id:" + rig.column("provider_id").get(0) : target;
        rig.send(ACTS + String.join(",", type, operation, "V-1", named)).exits(0);
        assertThat(Sheet.column(rig.results(rig.batches().get(0)), "payment_status"))
                .containsExactly("cancelled", "open");

        rig.send(Workload.csv(2, type)).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict", "duplicate");
        assertThat(rig.column("message").get(0)).contains("undone by " + operation + " V-1", "new reference");
        assertThat(rig.column("url").get(0)).isEmpty();
    }

    @Test
    void whatSyncFindsVoidedOrGoneIsNoLongerADuplicate() {
        rig.accounts("max-in-flight", 1).send(Workload.csv(3, "byl")).exits(0);
        rig.sandbox.books("byl").find("invoice", "101").orElseThrow().put("status", "void");
        rig.sandbox.books("byl").remove("invoice", "102");
        rig.run("sync", "byl").exits(1);

        rig.send(Workload.csv(3, "byl")).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict", "conflict", "duplicate");
        assertThat(String.join(" ", rig.column("message"))).contains("void at the provider", "gone from the provider");
    }

    @Test
    void aPauseThatWasLiftedIsAConflictUnlessTheFileLiftsItToo() {
        String pause = ACTS + "bazarbay,recurring.pause,P,N-0\n";
        String both = pause + "bazarbay,recurring.resume,R,N-0\n";
        rig.send(Workload.csv(1, "bazarbay")).exits(0);
        rig.send(both).exits(0);

        rig.send(both).exits(0);
        rig.send(pause).exits(1);

        assertThat(rig.statuses("P")).containsExactly("delivered", "duplicate", "conflict");
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {"000123, 123", "INV-07, inv- 7", "123, ’0123"})
    void aRespeltReferenceIsHeldBackUntilAPersonAllowsIt(String first, String respelt) {
        String header = "provider,reference,customer_name,unit_price\n";
        rig.send(header + "byl," + first + ",Ann,5\nbyl,01,Ann,5\nbyl,1,Ann,5\nbyl,02,Ann,5\nbyl,03,Ann,5\n")
                .exits(0);

        rig.send(header + "byl," + respelt + ",Ann,5\nbyl,2,Bob,5\nbyl,3,Ann,6\n")
                .exits(1);
        assertThat(rig.column("status")).containsExactly("conflict", "delivered", "delivered");
        assertThat(rig.column("message").get(0))
                .contains('"' + first + '"', "replay " + rig.lastBatch() + " --allow-look-alikes");

        rig.run("replay", rig.lastBatch(), "--allow-look-alikes").exits(0);
        rig.send(header + "byl,001,Ann,5\n", "--allow-look-alikes").exits(0);
        assertThat(rig.invoices("byl")).hasSize(9);
    }

    @Test
    void aFailedBillIsNotReplayedOnceItsLookAlikeWasDelivered() {
        rig.accounts("max-attempts", 1).fail(Script.Rule.of(Fault.UNAVAILABLE).atMost(1));
        rig.send("provider,reference,unit_price\nbyl,007,5\n").exits(1);
        rig.send("provider,reference,unit_price\nbyl,7,5\n").exits(0);

        rig.run("replay", rig.batches().get(0)).exits(1);

        assertThat(rig.statuses("007")).containsExactly("conflict");
    }
}
