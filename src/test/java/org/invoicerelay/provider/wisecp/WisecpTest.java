package org.invoicerelay.provider.wisecp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What WISECP has beyond the shared contract. */
@StandIns("wisecp")
class WisecpTest extends RigTest {
    private static final String HEADER =
            "provider,reference,customer_id,currency,due_days,description,quantity,unit_price,tax_rate,tax_included\nwisecp,A,22,TRY,7,Destek,3,100,";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exclusive | ,      | 360.00
            exclusive | 20,    | 360.00
            exclusive | 0,     | adds 20% to every line
            exclusive | 20,yes | give them without it
            inclusive | ,      | 300.00
            inclusive | 20,yes | 300.00
            inclusive | 20,    | takes tax out of the prices
            """)
    void checkShowsTheTotalThatTheCustomerWillSee(String type, String tax, String expected) {
        rig.editSettings("    wisecp:\n", "    wisecp:\n      tax-rate: 20\n      taxation-type: " + type + "\n");

        JsonNode found =
                rig.run("check", "--json", rig.file(HEADER + tax)).jsonLines().get(0);

        assertThat(found.path(found.path("status").asText().equals("valid") ? "total" : "message")
                        .asText())
                .contains(expected);
    }

    @Test
    void statingTheRateLaterMakesNoCopyAConflict() {
        rig.sandbox.books("wisecp").set("tax_rate", 20);
        rig.send(HEADER + ",").exits(0);
        rig.editSettings("    wisecp:\n", "    wisecp:\n      tax-rate: 20\n");

        rig.send(HEADER + ",\nwisecp,B,22,TRY,7,Destek,3,100,,").exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "delivered");
        assertThat(rig.column("message").get(1)).isEmpty();
        assertThat(rig.invoices("wisecp").get(1).path("total").asInt()).isEqualTo(360);
    }

    @Test
    void anInstallationThatListsSettlesALostReplyAndShowsPayment() {
        rig.sandbox.books("wisecp").set("lists", true);
        rig.accounts("max-in-flight", 1)
                .fail(Script.Rule.of(Fault.LOSE_REPLY).on("N-7").atMost(1));
        rig.fail(Script.Rule.of(Fault.DROP).on("N-50").atMost(1));

        rig.send(Workload.csv(51, "wisecp")).exits(1);
        assertThat(Workload.audit(rig.sandbox, "wisecp", 51, rig.results(rig.lastBatch())))
                .isEqualTo(Map.of("delivered", 50L, "in_doubt", 1L));
        assertThat(rig.run("resolve", "wisecp", "N-50", "--delivered", "150")
                        .exits(2)
                        .err())
                .contains("its reference is \"N-49\"");

        rig.sandbox.pay("wisecp", Sandbox.KEY, "101");
        rig.run("sync", "wisecp").exits(0);
        rig.sandbox.books("wisecp").remove("invoice", "102");
        rig.run("sync", "wisecp").exits(0);
        assertThat(rig.column("provider_status").subList(0, 2)).containsExactly("paid", "unpaid");
    }
}
