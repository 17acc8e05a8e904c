package org.invoicerelay.busy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.stream.Stream;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.source.OutboxTable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole home folder is put back, and only the provider knows what was sent since. */
class RestoreTest extends BusyCompany {
    private Backup.Whole backUp(String type) throws IOException {
        rig.only(type);
        send(invoice(type, "FIRST", "Ash", 1)).exits(0);
        return Backup.Whole.of(rig);
    }

    @AtEach
    void whatIsReadFromTheProviderKeepsItsTotalCurrencyAndCustomer(String type) throws IOException {
        if (!type.equals("stripe")) {
            rig.accounts("currency", "GBP");
        }
        Backup.Whole backup = backUp(type);
        String dollars = invoice(type, "N-2", "Cedar", 100).replace("GBP", "USD");
        rig.send(HEADER.replace("\n", ",exchange_rate\n")
                        + invoice(type, "N-1", "Ash", 100).replace("\n", ",\n")
                        + dollars.replace("\n", ",0.8\n"))
                .exits(0);
        type(type, "N-3", addCustomer(type, "Birch"), 100);
        backup.restore();

        rig.run("ledger", "recover").exits(0);

        assertThat(Stream.of("N-1", "N-2")
                        .map(this::status)
                        .map(one -> one.path("total").asInt() + " "
                                + one.path("currency").asText()))
                .containsExactly("100 GBP", "100 USD");
        send(invoice(type, "N-1", "Ash", 100), invoice(type, "N-2", "Cedar", 100), invoice(type, "N-3", "Ash", 100))
                .exits(1);
        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "conflict");
        assertThat(rig.column("message").get(2)).contains("customer");
    }

    @AtEach
    void aRecoveredCreditNoteStillCountsAgainstItsInvoice(String type) throws IOException {
        Backup.Whole backup = backUp(type);
        send(invoice(type, "N-1", "Ash", 100), credit(type, "C-1", "N-1", "Ash", "Tea,1,70,"))
                .exits(0);
        backup.restore();
        rig.run("ledger", "recover").exits(0);

        assertThat(receivables()).containsEntry("N-1", new BigDecimal("30.00")).doesNotContainKey("C-1");
        if (!type.equals("quickbooks")) {
            assertThat(rig.ledger().rows("SELECT linked_ids FROM document WHERE reference = 'C-1'"))
                    .singleElement()
                    .asString()
                    .contains(status("N-1").path("provider_id").asText());
        }
        send(credit(type, "C-2", "N-1", "Ash", "Tea,1,70,")).exits(1);
        assertThat(first("message")).contains("30.00 GBP is not yet credited");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero"})
    void aDraftIsNotRecoveredAsABill(String type) throws IOException {
        Backup.Whole backup = backUp(type);
        rig.colleague(type).typeInvoice("N-1", addCustomer(type, "Birch"), BigDecimal.TEN, true);
        backup.restore();
        rig.run("ledger", "recover").exits(0);

        send(invoice(type, "N-1", "Birch", 10)).exits(1);

        assertThat(first("message")).contains("draft");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "byl", "billgate"})
    void anAccountThatIsAddedAgainAfterwardsIsGuarded(String type) throws IOException {
        Backup.Whole backup = backUp("xero");
        rig.only("xero", type);
        rig.send(Workload.csv(2, type)).exits(0);
        backup.restore();
        rig.only("xero");
        rig.run("ledger", "recover").exits(0);
        rig.only("xero", type);

        rig.send(Workload.csv(3, type)).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "delivered");
    }

    @AtEach
    void theRowsOfASourceTableGoOnLearningOfPayments(String type) throws IOException {
        Jdbc erp = new Jdbc("jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000");
        erp.execute(OutboxTable.SQLITE.ddl().strip().split(";"));
        rig.settings(
                "sources: {erp: {type: sql, url: '" + erp.url() + "', poll-interval: 50ms, table: invoice_outbox}}");
        Backup.Whole backup = backUp(type);
        erp.execute(
                "INSERT INTO invoice_outbox (provider, reference, customer_name, currency, due_days, description, unit_price) VALUES ('"
                        + type + "', 'N-1', 'Ash', 'GBP', 30, 'Tea', '100')");
        Running first = rig.serveRoutes();
        Rig.eventually(() ->
                assertThat(erp.rows("SELECT relay_status FROM invoice_outbox")).containsExactly("delivered"));
        first.stop();
        backup.restore();
        rig.run("ledger", "recover").exits(0);
        rig.colleague(type).pay(status("N-1").path("provider_id").asText(), BigDecimal.valueOf(100));
        rig.run("sync").exits(0);

        rig.serveRoutes();

        Rig.eventually(() -> assertThat(erp.rows("SELECT relay_payment_status FROM invoice_outbox"))
                .containsExactly("paid"));
        assertThat(numbered(type, "N-1")).hasSize(1);
    }

    @AtEach
    void aPaidInvoiceIsNotCreditedTwice(String type) throws IOException {
        Backup.Whole backup = backUp(type);
        send(invoice(type, "N-1", "Birch", 100)).exits(0);
        rig.colleague(type).pay(first("provider_id"), BigDecimal.valueOf(100));
        send(credit(type, "C-1", "N-1", "Birch", "Tea,1,100,")).exits(0);
        backup.restore();
        rig.run("ledger", "recover").exits(0);

        send(credit(type, "C-2", "N-1", "Birch", "Tea,1,100,")).exits(1);

        assertThat(rig.sandbox.books(type).created("credit_note")).hasSize(1);
        assertThat(rig.run("report", "ageing", "--csv").out().lines())
                .anyMatch(row -> row.startsWith("Birch") && row.contains("-100.00"));
    }
}
