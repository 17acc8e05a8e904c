package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A total or currency at the provider that is not ours. */
@StandIns({"byl", "wisecp"})
class MismatchTest extends RigTest {
    @ParameterizedTest
    @CsvSource({
        "tax_rate, 20, 'total is 120.00, ours is 100.00'",
        "currency, TRY, 'total is 100.00 TRY, ours is 100.00 EUR'"
    })
    void itIsPrintedCountedAndRaised(String setting, String value, String words) {
        rig.sandbox.books("wisecp").set(setting, value);

        assertThat(rig.send(Workload.csv(1, "wisecp", "byl")).exits(0).out())
                .contains("1 document delivered with another total", words);

        assertThat(Json.read(rig.read("outbox/" + rig.lastBatch() + "/summary.json"))
                        .path("mismatches")
                        .asInt())
                .isOne();
        assertThat(rig.run("status").out()).contains(words);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);
        assertThat(clerk.get("/").body()).contains(words);
    }

    @Test
    void anAccountMayPauseOnIt() {
        rig.accounts("pause-on-mismatch", true).accounts("max-in-flight", 1).settings("send: {patience: 1s}");
        rig.sandbox.books("wisecp").set("tax_rate", 20);

        assertThat(rig.send(Workload.csv(20, "wisecp")).exits(1).out())
                .contains("1 delivered, 19 failed", "account resume wisecp");

        rig.sandbox.books("wisecp").set("tax_rate", 0);
        rig.run("account", "resume", "wisecp").exits(0);
        rig.editSettings("patience: 1s", "patience: 30s");
        rig.run("replay", rig.lastBatch()).exits(0);
    }

    @Test
    void syncRaisesItAndClearsIt() {
        rig.send(Workload.csv(1, "byl")).exits(0);
        ObjectNode invoice = rig.sandbox.books("byl").find("invoice", "101").orElseThrow();

        invoice.put("amount", 900);
        rig.run("sync", "byl").exits(1);
        assertThat(rig.run("status").out()).contains("total is 900.00");

        invoice.put("amount", 100);
        rig.run("sync", "byl").exits(0);
        assertThat(rig.run("status").out()).doesNotContain("another total");
    }
}
