package org.invoicerelay.busy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Made;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A list can find, but only a direct question proves absence. */
class ShiftingListsTest extends BusyCompany {
    private void pagesOf(String type, int size, boolean ordered) {
        rig.pagesOf(type, size);
        if (!ordered) {
            withoutOrder(type);
        }
    }

    /** As a copy of the mapping from before lists were ordered has it. */
    private void withoutOrder(String type) {
        if (type.equals("xero")) {
            rig.write(
                    "mappings/xero/provider.yaml",
                    rig.read("mappings/xero/provider.yaml").replaceAll("[&?]order=\\w+", ""));
        } else if (type.equals("quickbooks")) {
            rig.override("mappings/quickbooks/select.jslt", " ORDERBY Id", "");
        }
    }

    @ParameterizedTest
    @CsvSource({"stripe,true", "xero,true", "quickbooks,true", "xero,false", "quickbooks,false"})
    void aPaymentBetweenTwoPagesOfASyncMakesNothingMissing(String type, boolean ordered) {
        pagesOf(type, 2, ordered);
        send(invoices(type, 6)).exits(0);
        List<String> ids = rig.column("provider_id");
        before(type, 2, listOf(type, "invoice"), () -> rig.colleague(type).pay(ids.get(0), BigDecimal.TEN));

        assertThat(rig.run("sync", type).exits(0).out()).contains("agrees with the ledger: 6 invoices");

        assertThat(rig.column("provider_status")).doesNotContain("missing");
    }

    @AtEach
    void anInvoiceThatIsReallyGoneIsMissingAndIsAskedForOnce(String type) {
        send(invoices(type, 2)).exits(0);
        String id = first("provider_id");
        rig.sandbox.books(type).remove("invoice", id);

        rig.run("sync", type).exits(1);
        rig.run("sync", type).exits(1);

        assertThat(status("N-0").path("provider_status").asText()).isEqualTo("missing");
        assertThat(rig.requests)
                .filteredOn(request ->
                        request.method().equals("GET") && request.path().contains(id))
                .hasSize(1);
    }

    /** The request was claimed before the sync began, and its invoice is made once the list has passed. */
    @AtEach
    void aSyncThatStartsWhileARequestIsInFlightMakesNothingMissing(String type) {
        send(invoices(type, 2)).exits(0);
        String id = first("provider_id");
        Books books = rig.sandbox.books(type);
        ObjectNode invoice = books.find("invoice", id).orElseThrow();
        books.remove("invoice", id);
        rig.sandbox.script().after(1, type, () -> books.seed("invoice", id, invoice));

        assertThat(rig.run("sync", type).exits(0).out()).contains("agrees with the ledger: 2 invoices");

        assertThat(rig.requests)
                .anyMatch(request ->
                        request.method().equals("GET") && request.path().contains(id));
    }

    @ParameterizedTest
    @CsvSource({"stripe,true", "xero,true", "quickbooks,true", "xero,false", "quickbooks,false"})
    void aCustomerWhoIsEditedBetweenTwoPagesIsNotCreatedAgain(String type, boolean ordered) {
        pagesOf(type, 50, ordered);
        List<String> ids = rig.colleague(type).seed(120, 0);
        before(
                type,
                2,
                listOf(type, "customer"),
                () -> List.of(0, 1, 2).forEach(i -> rig.colleague(type).edit("customer", ids.get(i))));

        send(IntStream.range(0, 120)
                        .mapToObj(i -> invoice(type, "N-" + i, "Client " + i, 10)
                                .replace("Client " + i + ",", "Client " + i + " Ltd,"))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.sandbox.books(type).created("customer")).hasSize(121);
        assertThat(rig.invoices(type)).extracting(Made::customerIdOf).containsExactlyInAnyOrderElementsOf(ids);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xero", "quickbooks"})
    void pagesAndSharedCallsOfLongInvoicesAreHalved(String type) {
        String line = "x".repeat(200) + ",1,1,";
        send(IntStream.range(0, 60)
                        .mapToObj(i -> invoice(type, "N-" + i, "Ash", line).repeat(300))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.invoices(type)).hasSize(60);
        assertThat(rig.run("sync", type).exits(0).out()).contains("60 invoices for 18,000.00 GBP");
    }

    @Test
    void aQueryIsMeasuredAsItIsEscaped() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("Invoices").atMost(1));

        send(IntStream.range(0, 50)
                        .mapToObj(i -> invoice("xero", "Q1/27 #" + i + " A&B / C+D / E=F", "Ash", 10))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.column("message")).hasSize(50).allMatch(message -> message.contains("found at the provider"));
        assertThat(rig.invoices("xero")).hasSize(50);
    }
}
