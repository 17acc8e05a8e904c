package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that a SQL source has given once, and that are to be billed after all. */
@StandIns("byl")
class SqlSecondChanceTest extends BothLedgers {
    private Jdbc erp;

    private void source(String how) {
        erp = new Jdbc(
                postgres
                        ? Postgres.newDatabase()
                        : "jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000");
        erp.execute(rig.run("init", "--ddl", postgres ? "postgresql" : "sqlite")
                .exits(0)
                .out()
                .strip()
                .split(";"));
        erp.execute(
                "INSERT INTO invoice_outbox (provider, reference, description, unit_price) VALUES ('byl', 'O''Neil', 'Tea', '5'), ('byl', 'B', 'Tea', '6'), ('byl', 'C', 'Tea', '7')");
        rig.settings("sources:\n  erp: {type: sql, url: '" + erp.url() + "', poll-interval: 100ms, " + how + "}");
    }

    private List<String> statuses() {
        return erp.rows("SELECT relay_status FROM invoice_outbox ORDER BY id");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select: 'SELECT provider, reference, description, unit_price FROM invoice_outbox'",
                "table: invoice_outbox"
            })
    void aCancelledBatchIsSubmittedAgainLessTheRowsThatHaveGone(String how) {
        source(how);
        rig.settings("approval: {batch-above: {MNT: 15}}");
        Running server = rig.serveRoutes();
        Rig.eventually(() -> assertThat(rig.statuses("C")).containsExactly("pending"));
        String batch = rig.newestBatch();
        rig.run("cancel", batch).exits(0);
        server.stop();
        erp.execute("DELETE FROM invoice_outbox WHERE reference = 'C'");

        rig.run("replay", batch, "--withdrawn").exits(1);
        rig.run("approve", rig.newestBatch()).exits(0);

        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactlyInAnyOrder(5, 6);
        if (how.startsWith("table")) {
            rig.serveRoutes();
            Rig.eventually(() -> assertThat(statuses()).containsExactly("delivered", "delivered"));
        }
    }

    @Test
    void goingLiveNamesTheRehearsedRowsAndGivesTheStatementThatResetsThem() {
        source("table: invoice_outbox");
        Running server = rig.serveRoutes();
        Rig.eventually(() -> assertThat(statuses()).containsOnly("delivered"));
        server.stop();
        erp.execute(
                "INSERT INTO invoice_outbox (provider, reference, unit_price, relay_status) VALUES ('byl', 'OLD', '1', 'delivered')");
        rig.editSettings("/byl\n      api-key: sandbox-key", "/byl\n      api-key: sandbox-production");

        String said = rig.run("account", "rebind", "byl", "--new").exits(0).out();

        assertThat(said).contains("3 references", "\"O'Neil\"").doesNotContain("OLD");
        assertThat(rig.run("doctor").out()).contains("3 references");
        erp.execute(said.lines().filter(line -> line.startsWith("UPDATE ")).toArray(String[]::new));
        assertThat(rig.run("doctor").exits(0).out()).doesNotContain("rebind");
        rig.serveRoutes();
        Rig.eventually(() -> assertThat(statuses()).containsOnly("delivered"));
        assertThat(rig.sandbox.books("byl", "sandbox-production").created("invoice"))
                .hasSize(3);
        assertThat(rig.run("doctor").exits(0).out()).doesNotContain("rebind");
    }
}
