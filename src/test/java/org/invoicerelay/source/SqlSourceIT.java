package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.junit.jupiter.api.Test;

/** The set-up that compose.yaml describes, through the jar. */
class SqlSourceIT extends RigTest {
    @Test
    void theTestsRunOnTheMajorVersionOfPostgresInTheComposeFile() throws Exception {
        String major = new Jdbc(Postgres.newDatabase())
                .rows("SELECT current_setting('server_version_num')::int / 10000")
                .get(0);

        assertThat(Files.readAllLines(Path.of("compose.yaml"))).contains("    image: postgres:" + major);
    }

    @Test
    void aTableIsDeliveredAndWrittenBackWithTheLedgerOnPostgres() throws Exception {
        Jdbc erp = new Jdbc(Postgres.newDatabase());
        erp.execute(
                OutboxTable.POSTGRESQL.ddl(),
                "INSERT INTO invoice_outbox (provider, reference, description, unit_price) VALUES ('byl', 'A', 'Tea', 10), ('byl', 'B', 'Cups', 20)");
        rig.usePostgres(Postgres.newDatabase())
                .settings("sources: {erp: {type: sql, url: '" + erp.url()
                        + "', table: invoice_outbox, poll-interval: 100ms}}");

        Process server = Jar.in(rig.home).start("serve");
        try {
            Rig.eventually(() -> assertThat(erp.rows("SELECT relay_status FROM invoice_outbox"))
                    .containsExactly("delivered", "delivered"));
        } finally {
            server.destroyForcibly().waitFor();
        }

        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactlyInAnyOrder(10, 20);
    }
}
