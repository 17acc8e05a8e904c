package org.invoicerelay.payment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;

@StandIns({"billgate", "byl", "navixy", "wisecp"})
class PaymentsTest extends RigTest {
    @Test
    void syncRefreshesPaymentsAndLateFields() {
        rig.send(Workload.csv(1, "billgate", "byl", "navixy", "wisecp")).exits(0);
        assertThat(rig.column("pdf_url").get(0)).isEmpty();
        rig.results(rig.lastBatch())
                .forEach(row -> rig.sandbox.pay(row.get("provider"), Sandbox.KEY, row.get("provider_id")));

        assertThat(rig.run("sync").exits(0).out()).containsPattern("wisecp +cannot be asked");

        assertThat(rig.column("payment_status")).containsExactly("paid", "paid", "paid", "open");
        assertThat(rig.column("provider_status")).containsExactly("paid", "paid", "settled", "unpaid");
        assertThat(rig.column("pdf_url").get(0)).endsWith(".pdf");
        assertThat(rig.column("paid_at").get(0)).endsWith("10:30:00");
        assertThat(rig.sandbox.books("billgate").created("receipt"))
                .as("receipts are opt-in")
                .isEmpty();
    }

    @Test
    void theReconciliationNamesEachKindOfDifference() {
        rig.send(Workload.csv(3, "billgate")).exits(0);
        List<String> ids = rig.column("provider_id");
        Books books = rig.sandbox.books("billgate");
        books.add(
                "invoice",
                "foreign",
                books.find("invoice", ids.get(0)).orElseThrow().deepCopy().put("id", "foreign"));
        books.find("invoice", ids.get(1)).orElseThrow().put("total", 999);
        books.remove("invoice", ids.get(2));

        rig.run("sync", "billgate").exits(1);

        assertThat(Sheet.read(rig.home.resolve("reports/reconciliation.csv")))
                .extracting(row -> row.get("finding"), row -> row.get("provider_id"))
                .containsExactlyInAnyOrder(
                        tuple("only_at_provider", "foreign"),
                        tuple("total_differs", ids.get(1)),
                        tuple("only_in_ledger", ids.get(2)));
    }

    @Test
    void aPaidInvoiceGetsItsReceiptAndTaxInvoiceExactlyOnce() {
        rig.editSettings(
                "    billgate:\n",
                "    billgate:\n      receipt-number: RC-{reference}\n      tax-invoice-number: TX/{reference}\n");
        rig.send(Workload.csv(2, "billgate")).exits(0);
        rig.sandbox.pay("billgate", Sandbox.KEY, rig.column("provider_id").get(1));
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY));

        rig.run("sync").exits(0);
        rig.run("sync").exits(0);

        assertThat(Stream.of("receipt", "tax_invoice")
                        .flatMap(kind -> rig.sandbox.books("billgate").created(kind).stream())
                        .map(made -> made.path("number").asText()))
                .containsExactly("RC-N-1", "TX/N-1");
    }

    @Test
    void serveSyncsOnItsSchedule() {
        rig.settings("sync: {every: 300ms}").send(Workload.csv(1, "byl")).exits(0);
        rig.serveRoutes();

        rig.sandbox.pay("byl", Sandbox.KEY, "101");

        Rig.eventually(() -> assertThat(rig.column("payment_status")).containsExactly("paid"));
    }
}
