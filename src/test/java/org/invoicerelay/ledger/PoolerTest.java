package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Program;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfSystemProperty(named = "pgbouncer", matches = ".+")
@StandIns("billgate")
class PoolerTest extends RigTest {
    @ParameterizedTest
    @CsvSource({"'', invoice_relay", "&currentSchema=books, books"})
    void theLedgerWorksThroughPgBouncerInSessionMode(String option, String schema) throws IOException {
        Jdbc direct = new Jdbc(Postgres.newDatabase());
        direct.execute("CREATE TABLE theirs (id INTEGER)", "CREATE SCHEMA books");
        String port = direct.url().replaceAll(".*:(\\d+)/.*", "$1");
        try (Program pooler = pgbouncer(port, "session")) {
            rig.settings("ledger: {url: '" + direct.url().replace(":" + port, ":" + pooler.port()) + option + "'}");
            rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
            rig.send(Workload.csv(5, "billgate")).exits(0);
            rig.send(Workload.csv(5, "billgate")).exits(0);
            assertThat(rig.invoices("billgate")).hasSize(5);
            assertThat(direct.rows("SELECT count(*) FROM " + schema + ".document"))
                    .containsExactly("10");
            rig.run("doctor").exits(0);
        }
    }

    @Test
    void doctorFindsTransactionMode() throws IOException {
        String url = Postgres.newDatabase();
        String port = url.replaceAll(".*:(\\d+)/.*", "$1");
        try (Program pooler = pgbouncer(port, "transaction")) {
            rig.settings("ledger: {url: '" + url.replace(":" + port, ":" + pooler.port()) + "'}");

            assertThat(rig.run("doctor").exits(1).out()).contains("FAILED  ledger", "pool_mode = session");
        }
    }

    private static Program pgbouncer(String port, String mode) throws IOException {
        return Program.start(
                """
                [databases]
                * = host=127.0.0.1 port=%s user=postgres
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = PORT
                unix_socket_dir =
                auth_type = any
                pool_mode = %s
                %s
                """.formatted(port, mode, System.getProperty("user.name").equals("root") ? "user = nobody" : ""),
                System.getProperty("pgbouncer"));
    }
}
