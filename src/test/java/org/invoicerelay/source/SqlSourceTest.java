package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.sandbox.Sandbox;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("databases")
class SqlSourceTest extends RigTest {
    private static final String INSERT =
            "INSERT INTO invoice_outbox (provider, reference, description, quantity, unit_price, due_date, relay_status) VALUES ";
    private static final String STATUSES = "SELECT relay_status FROM invoice_outbox ORDER BY id";

    private final OutboxTable kind;
    private Jdbc erp;

    SqlSourceTest(OutboxTable kind) {
        this.kind = kind;
    }

    static Stream<OutboxTable> databases() {
        return Stream.of(OutboxTable.SQLITE, OutboxTable.POSTGRESQL, OutboxTable.MARIADB)
                .filter(one -> one != OutboxTable.MARIADB || System.getProperty("mariadb.url") != null);
    }

    @BeforeEach
    void createTable() {
        erp = new Jdbc(
                switch (kind) {
                    case POSTGRESQL -> Postgres.newDatabase();
                    case MARIADB -> {
                        String name = "erp" + System.nanoTime();
                        new Jdbc(System.getProperty("mariadb.url")).execute("CREATE DATABASE " + name);
                        yield System.getProperty("mariadb.url") + name;
                    }
                    default -> "jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000";
                });
        erp.execute(rig.run("init", "--ddl", kind.name()).exits(0).out().strip().split(";"));
    }

    private void serve(String settings) {
        rig.settings("sync: {every: 500ms}\nsources:\n  erp: {type: sql, url: '" + erp.url()
                        + "', poll-interval: 100ms, " + settings + "}")
                .serve();
    }

    @Test
    void readsScatteredLinesExactlyAndWritesBackStatusAndLaterPayment() {
        erp.execute(INSERT + """
                ('byl', 'O''Neil :x ?', 'ค่าบริการ', 1000, '0.01335', '2027-01-09', NULL), ('byl', 'B', 'Tea', NULL, NULL, NULL, NULL),
                ('byl', 'O''Neil :x ?', NULL, NULL, '1.125', NULL, NULL), ('byl', 'C', 'Tea', 1, '5', NULL, 'draft'), ('byl', 'C', 'Cup', 1, '2', NULL, NULL)""");

        serve("table: invoice_outbox");

        Rig.eventually(() ->
                assertThat(erp.rows(STATUSES)).containsExactly("delivered", "invalid", "delivered", "draft", "null"));
        assertThat(rig.invoices("byl"))
                .singleElement()
                .asString()
                .contains("\"amount\":14.48", "ค่าบริการ", "2027-01-09T23:59:59+08:00");
        assertThat(erp.rows("SELECT relay_provider_id, relay_url FROM invoice_outbox WHERE id = 3")
                        .get(0))
                .matches("101\\|http.*/i/101");
        assertThat(erp.rows("SELECT relay_message FROM invoice_outbox WHERE id = 2")
                        .get(0))
                .contains("unit_price: is required");

        rig.sandbox.pay("byl", Sandbox.KEY, "101");
        erp.execute(
                "UPDATE invoice_outbox SET unit_price = '9', relay_status = NULL WHERE id = 2",
                "UPDATE invoice_outbox SET relay_status = NULL WHERE id = 4");

        Rig.eventually(() -> assertThat(
                        erp.rows("SELECT relay_status, relay_payment_status FROM invoice_outbox ORDER BY id"))
                .containsExactly(
                        "delivered|paid", "delivered|open", "delivered|paid", "delivered|open", "delivered|open"));
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asText())
                .containsExactlyInAnyOrder("14.48", "9", "7");
    }

    @Test
    void clearingADeliveredRowOrAddingALateLineBillsNobodyAgain() {
        erp.execute(INSERT + "('byl', 'A', 'Tea', 1, '5', NULL, NULL), ('byl', 'B', 'Tea', 1, '6', NULL, NULL)");
        serve("table: invoice_outbox");
        Rig.eventually(() -> assertThat(erp.rows(STATUSES)).containsExactly("delivered", "delivered"));

        erp.execute(
                "UPDATE invoice_outbox SET relay_status = NULL WHERE id = 1",
                INSERT + "('byl', 'B', 'Late', 1, '1', NULL, NULL)");

        Rig.eventually(() -> assertThat(erp.rows(STATUSES)).containsExactly("duplicate", "conflict", "conflict"));
        assertThat(rig.invoices("byl")).hasSize(2);
    }

    @Test
    void aViewIsReadAndAWriteBackIsRetriedUntilTheDatabaseTakesIt() {
        erp.execute(
                "CREATE TABLE sale (no INTEGER, amount DECIMAL(10, 2))",
                "INSERT INTO sale VALUES (7, 12.50), (8, 3)",
                "CREATE VIEW to_bill AS SELECT 'byl' AS provider, no AS reference, amount AS unit_price FROM sale");
        serve("select: 'SELECT * FROM to_bill', update: 'INSERT INTO billed VALUES (:reference, :status)'");
        Rig.eventually(
                () -> assertThat(rig.run("status").out()).contains("2 delivered", "Source erp is down: writing back"));

        erp.execute("CREATE TABLE billed (no INTEGER, outcome VARCHAR(20))");

        Rig.eventually(() -> assertThat(erp.rows("SELECT DISTINCT no, outcome FROM billed ORDER BY no"))
                .containsExactly("7|delivered", "8|delivered"));
        Rig.eventually(() -> assertThat(rig.run("status").out()).doesNotContain("is down"));
        assertThat(rig.run("status", "--json").jsonLines()).hasSize(1);
    }

    @Test
    void aSourceThatIsDownIsShownAndRetried() {
        erp.execute(INSERT + "('byl', 'A', 'Tea', 1, '5', NULL, NULL)", "ALTER TABLE invoice_outbox RENAME TO away");
        serve("table: invoice_outbox");
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Source erp is down"));
        assertThat(rig.run("doctor").exits(1).out()).contains("FAILED  source erp");

        erp.execute("ALTER TABLE away RENAME TO invoice_outbox");

        Rig.eventually(() -> assertThat(erp.rows(STATUSES)).containsExactly("delivered"));
        rig.run("doctor").exits(0);
    }
}
