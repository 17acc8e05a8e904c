package org.invoicerelay.settling;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The provider has invoices that this ledger has never seen. */
@StandIns({"apipay", "billgate", "byl", "navixy", "wisecp"})
class LookFirstTest extends BothLedgers {
    /** Sends from another home, as a previous tool or a second machine would. */
    private void sendElsewhere(String csv) {
        rig.write("other/relay.yaml", rig.read("relay.yaml").replaceAll("(?m)^  ledger: .*\n", ""));
        new Running(new String[] {
                    "send", rig.file(csv), "--home", rig.home.resolve("other").toString()
                })
                .result()
                .exits(0);
    }

    private void lookFirstAt(String type) {
        rig.sandbox.books("wisecp").set("lists", true);
        rig.editSettings("    " + type + ":\n", "    " + type + ":\n      look-first: true\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"apipay", "billgate", "byl", "wisecp"})
    void theSameInvoiceIsADuplicateAndAnotherUnderItsReferenceIsAConflict(String type) {
        sendElsewhere(Workload.csv(2, type));
        lookFirstAt(type);

        rig.send(Workload.csv(3, type).replace("Tea,101", "Tea,500")).exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered");
        assertThat(rig.invoices(type))
                .hasSize(3)
                .extracting(invoice -> invoice.path("id").asText())
                .contains(rig.column("provider_id").get(0));
        assertThat(rig.column("message").get(1)).contains("the provider's total is 101", "ours is 500");
    }

    @ParameterizedTest
    @ValueSource(strings = {"billgate", "wisecp"})
    void aRespeltReferenceInAListIsALookAlike(String type) {
        sendElsewhere(Workload.csv(1, type).replace("N-0", "000124"));
        lookFirstAt(type);

        rig.send(Workload.csv(1, type).replace("N-0", "124")).exits(1);

        assertThat(rig.invoices(type)).hasSize(1);
        rig.run("replay", rig.lastBatch(), "--allow-look-alikes").exits(0);
    }

    @Test
    void whatWasFoundCountsLikeADeliveryFromThenOn() {
        sendElsewhere(Workload.csv(2, "byl"));
        lookFirstAt("byl");
        rig.send(Workload.csv(2, "byl")).exits(0);
        rig.editSettings("look-first: true", "look-first: false");

        rig.send("provider,operation,reference\nbyl,invoice.void,N-0\n").exits(0);
        rig.send(Workload.csv(2, "byl")).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict", "duplicate");
        assertThat(rig.invoices("byl")).hasSize(2);
        assertThat(rig.run("report", "receivables", "--csv").out())
                .contains("N-1")
                .doesNotContain("N-0");
        rig.run("doctor").exits(0);
    }

    @Test
    void anotherCustomerOrACancelledInvoiceIsAConflict() {
        sendElsewhere(Workload.csv(2, "apipay"));
        sendElsewhere("provider,operation,reference\napipay,invoice.cancel,N-1\n");
        rig.sandbox.books("apipay").all("invoice").skip(1).forEach(invoice -> invoice.put("status", "cancelled"));
        lookFirstAt("apipay");

        rig.send(Workload.csv(2, "apipay").replaceFirst("87001234567", "87007654321"))
                .exits(1);

        assertThat(rig.column("message"))
                .satisfiesExactly(
                        first -> assertThat(first).contains("for another customer"),
                        second -> assertThat(second).contains("cancelled"));
        assertThat(rig.invoices("apipay")).hasSize(2);
    }

    @Test
    void nothingIsCreatedWhileTheProviderCannotAnswer() {
        rig.settings("send: {patience: 1s}");
        lookFirstAt("wisecp");
        rig.sandbox.books("wisecp").set("lists", false);

        rig.send(Workload.csv(1, "wisecp")).exits(1);

        assertThat(rig.column("message").get(0)).contains("look-first");
        assertThat(rig.invoices("wisecp")).isEmpty();
        rig.sandbox.books("wisecp").set("lists", true);
        rig.run("replay", rig.lastBatch()).exits(0);
    }

    @Test
    void oneListingServesAWholeBatch() {
        lookFirstAt("billgate");

        rig.send(Workload.csv(60, "billgate")).exits(0);

        assertThat(rig.requests)
                .filteredOn(request -> request.method().equals("GET"))
                .hasSize(1);
    }

    @Test
    void aProviderThatShowsNoReferenceRefusesTheSetting() {
        lookFirstAt("navixy");

        assertThat(rig.send(Workload.csv(1, "navixy")).exits(2).err()).contains("navixy.look-first", "cannot be asked");
    }
}
