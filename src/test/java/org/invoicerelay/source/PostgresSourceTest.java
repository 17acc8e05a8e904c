package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;

/** What only PostgreSQL has, or can show. */
@StandIns("byl")
class PostgresSourceTest extends RigTest {
    private final Jdbc erp = new Jdbc(Postgres.newDatabase());

    private Running serve(String settings) {
        return rig.settings(
                        "sources: {erp: {type: sql, url: '" + erp.url() + "', poll-interval: 100ms, " + settings + "}}")
                .serveRoutes();
    }

    @Test
    void moneyArrivesExactly() {
        erp.execute(
                "CREATE TABLE sale (no TEXT, amount money)",
                "INSERT INTO sale VALUES ('A', 1234567.89), ('A', -1000), ('B', 1000)");
        serve(
                "select: \"SELECT 'byl' AS provider, no AS reference, 'Tea' AS description, amount AS unit_price FROM sale ORDER BY 2\"");
        rig.awaitBatches(1);
        assertThat(rig.column("total")).containsExactly("1233567.89", "1000.00");
    }

    @Test
    void anIdlePollDoesNotGoThroughTheFinishedRows() {
        erp.execute(
                OutboxTable.POSTGRESQL.ddl().replace("NOT NULL", ""),
                "INSERT INTO invoice_outbox (reference, relay_status) SELECT n, 'delivered' FROM generate_series(1, 20000) n",
                "ANALYZE");
        String counts = "SELECT %s FROM pg_stat_user_tables WHERE relname = 'invoice_outbox'";
        Running server = serve("table: invoice_outbox");
        Rig.eventually(() -> assertThat(erp.rows(counts.formatted("idx_scan > 40 OR seq_scan > 20")))
                .containsExactly("t"));
        server.stop();
        // The planner looks at a row or two for each statement. One scan would be 20,000.
        assertThat(Long.valueOf(erp.rows(counts.formatted("seq_tup_read + idx_tup_fetch"))
                        .get(0)))
                .isLessThan(2000);
    }

    @Test
    void aDatabaseThatNeverAnswersShowsAsDown() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            rig.settings("sources: {erp: {type: sql, url: 'jdbc:postgresql://127.0.0.1:" + silent.getLocalPort()
                    + "/erp', table: t, timeout: 1s}}");
            assertThat(rig.run("doctor").exits(1).out()).containsPattern("FAILED  source erp: .*timed out");
        }
    }
}
