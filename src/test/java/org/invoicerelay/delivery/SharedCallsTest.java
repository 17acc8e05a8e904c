package org.invoicerelay.delivery;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several documents in one call, at the two stand-ins that take them. */
@ParameterizedClass
@ValueSource(strings = {"xero", "quickbooks"})
@StandIns({"quickbooks", "xero"})
class SharedCallsTest extends RigTest {
    private final String type;

    SharedCallsTest(String type) {
        this.type = type;
    }

    private Map<String, Long> audit(int invoices) {
        return Workload.audit(rig.sandbox, type, invoices, rig.results(rig.lastBatch()));
    }

    private long writes() {
        return List.copyOf(rig.requests).stream()
                .filter(request -> request.body().toString().contains("Tea"))
                .count();
    }

    private long searches() {
        return List.copyOf(rig.requests).stream()
                .filter(request -> request.query().toString().contains("N-"))
                .count();
    }

    private void set(String setting) {
        rig.editSettings("    " + type + ":\n", "    " + type + ":\n      " + setting + "\n");
    }

    @Test
    void aMonthForNewCustomersFitsTheQuotaThoughRepliesComeInAnotherOrder() {
        set("look-first: true");
        rig.sandbox.books(type).set("reverse-items", true);
        String file = rig.file(Workload.forNewCustomers(type, 300, 30));
        assertThat(rig.run("check", file).out())
                .contains(type + " needs about " + (type.equals("xero") ? 12 : 16)
                        + " calls beside those for customers.");

        rig.run("send", file).exits(0);

        assertThat(audit(300)).isEqualTo(Map.of("delivered", 300L));
        assertThat(rig.invoices(type))
                .allMatch(invoice -> invoice.toString()
                        .contains("\"Firm " + (Made.amountOf(invoice).intValue() - 100) / 10 + "\""));
        assertThat(rig.sandbox.books(type).created("customer")).hasSize(31);
        assertThat(rig.requests).hasSizeLessThanOrEqualTo(type.equals("xero") ? 18 : 30);
        assertThat(rig.run("status", "N-7", "--json").out())
                .as("its history holds no neighbour")
                .contains("\"N-7\"")
                .doesNotContain("N-8");
    }

    @Test
    void aLostReplyPutsThemAllInDoubtAndOneLookUpSettlesThem() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));

        rig.send(Workload.csv(25, type)).exits(0);

        assertThat(audit(25)).isEqualTo(Map.of("delivered", 25L));
        assertThat(rig.column("message")).allMatch(message -> message.contains("found at the provider"));
        assertThat(writes()).isOne();
        assertThat(searches()).as("one for look-first, and one to settle").isEqualTo(2);
    }

    @Test
    void aDocumentThatTheReplyLeavesOutIsInDoubtAlone() {
        rig.sandbox.books(type).set("omit-item", "N-1");
        rig.fail(Script.Rule.of(Fault.REJECT).atMost(1));

        rig.send(Workload.csv(4, type)).exits(1);

        assertThat(audit(4)).isEqualTo(Map.of("rejected", 1L, "delivered", 3L));
        assertThat(rig.column("message").subList(1, 4))
                .containsExactly("the reply was lost; found at the provider", "", "");
        assertThat(rig.run("status", "N-1").out()).contains("leaves it out");
        assertThat(writes()).isOne();
    }

    @ParameterizedTest
    @EnumSource(names = {"THROTTLE", "DROP", "ERROR_BEFORE", "ERROR_AFTER", "FORBID"})
    void aFaultOfTheWholeCallBillsNobodyTwice(Fault fault) {
        rig.fail(Script.Rule.of(fault).atMost(1));

        rig.send(Workload.csv(5, type)).exits(0);

        assertThat(audit(5)).isEqualTo(Map.of("delivered", 5L));
        assertThat(List.copyOf(rig.requests).stream()
                        .map(request -> request.body().toString())
                        .collect(joining())
                        .split("Tea", -1))
                .as("how often a document was sent")
                .hasSize(1 + (fault == Fault.ERROR_AFTER ? 5 : 10));
        // Doubts are settled one by one, so how their resends are grouped is a matter of timing.
        if (fault != Fault.DROP && fault != Fault.ERROR_BEFORE) {
            assertThat(writes()).isEqualTo(fault == Fault.ERROR_AFTER ? 1 : fault == Fault.FORBID ? 6 : 2);
        }
    }

    @Test
    void aRefusalOfTheWholeCallProvesNothingAndEachThenGoesAlone() {
        String file = "mappings/" + type + (type.equals("xero") ? "/several.request.jslt" : "/batch.request.jslt");
        rig.override(
                file,
                "{\"body\": {",
                type.equals("xero")
                        ? "{\"body\": {\"More\": 1, "
                        : "{\"body\": {\"BatchItemRequest\": []}, \"unused\": {");

        rig.send(Workload.csv(3, type)).exits(0);

        assertThat(audit(3)).isEqualTo(Map.of("delivered", 3L));
        assertThat(rig.run("status", "N-1").out()).contains("perhaps only in part", "had no effect");
    }

    @Test
    void twoCodesDoNotShareACustomerWhoHasNone() {
        rig.send(
                        "provider,reference,customer_code,customer_name,currency,due_days,description,unit_price\n%s,A,,Ivy,GBP,30,Tea,1\n%1$s,B,K6,Ivy,GBP,30,Tea,2\n%1$s,C,K7,Ivy,GBP,30,Tea,3\n"
                                .formatted(type))
                .exits(1);

        assertThat(rig.column("status")).containsExactly("delivered", "delivered", "rejected");
        assertThat(rig.column("message").get(2)).contains("another customer_code");
    }

    @Test
    void aReplyThatCannotBeDividedIsLookedUp() {

        rig.write(
                "mappings/" + type + (type.equals("xero") ? "/several.reply.jslt" : "/batch.reply.jslt"),
                "error(\"a slip\")");

        rig.send(Workload.csv(3, type)).exits(0);

        assertThat(audit(3)).isEqualTo(Map.of("delivered", 3L));
        assertThat(rig.run("status", "N-1").out()).contains("could not be divided", "a slip");
    }

    @Test
    void lookingFirstEndsForManyDocumentsThatAreAskedAboutOneByOne() {
        rig.send(Workload.forNewCustomers(type, 1, 1)).exits(0);
        set("look-first: true");

        rig.send("provider,operation,reference,customer_name,currency,description,unit_price\n"
                        + IntStream.range(0, 45)
                                .mapToObj(i ->
                                        type + ",credit_note.create,C-" + i + ",Firm 0,GBP,Refund," + (i + 1) + "\n")
                                .collect(joining()))
                .exits(0);

        assertThat(rig.column("status")).hasSize(45).containsOnly("delivered");
    }

    @Test
    void anOverriddenRouteForOneDocumentStillSeesEveryDocument() {
        rig.override("routes/deliver.yaml", "Maps a document", "Maps one document");
        assertThat(rig.run("check", rig.file(Workload.csv(500, type))).out())
                .containsPattern("needs about 5\\d\\d calls");

        rig.send(Workload.csv(3, type)).exits(0);

        assertThat(writes()).isEqualTo(3);
    }

    @Test
    void syncAsksOnlyForWhatHasChangedOnceItHasBeenAnsweredInFull() {
        rig.send(Workload.csv(8, type)).exits(0);
        rig.sandbox.books(type).all("invoice").forEach(Made::backdate);
        assertThat(rig.run("sync", "--changed", type).exits(0).out()).contains("8 invoices");
        rig.sandbox.pay(type, Sandbox.KEY, rig.column("provider_id").get(2));

        assertThat(rig.run("sync", "--changed", type).exits(0).out())
                .contains(": 1 invoice for", "1 document refreshed", "changes.csv");

        assertThat(rig.column("payment_status")).containsOnlyOnce("paid");
        assertThat(rig.column("provider_status")).doesNotContain("missing");
        assertThat(rig.run("sync", type).exits(0).out()).contains("8 invoices");
    }

    @Test
    void serveSyncsInFullOnceAndThenAsksForChanges() {
        rig.settings("sync: {every: 300ms}");
        rig.serveRoutes();

        Rig.eventually(() -> assertThat(rig.home.resolve("reports/changes.csv")).exists());

        assertThat(rig.home.resolve("reports/reconciliation.csv")).exists();
        assertThat(List.copyOf(rig.requests))
                .anyMatch(request -> !request.header("If-Modified-Since").isEmpty());
    }
}
