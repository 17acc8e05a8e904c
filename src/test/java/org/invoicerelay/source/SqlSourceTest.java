package org.invoicerelay.source;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@MethodSource("databases")
@StandIns("byl")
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
                .filter(one -> one != OutboxTable.POSTGRESQL || Boolean.getBoolean("slow"))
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

    private Running serve(String settings) {
        return rig.settings("sync: {every: 500ms}\nsources:\n  erp: {type: sql, url: '" + erp.url()
                        + "', poll-interval: 100ms, " + settings + "}")
                .serveRoutes();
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
    void aCreditNoteAndAPartPaymentAreWrittenBackAsAmounts() {
        Shop shop = new Shop(rig);
        erp.execute(
                "CREATE TABLE sale (id INTEGER, operation VARCHAR(30), reference VARCHAR(9), target VARCHAR(9), unit_price DECIMAL(10, 2),"
                        + " provider VARCHAR(9) DEFAULT 'acme', customer_name VARCHAR(9) DEFAULT 'Tea House',"
                        + " relay_status VARCHAR(20), relay_provider_id VARCHAR(9), relay_url VARCHAR(99), relay_message VARCHAR(999),"
                        + " relay_amount_paid DECIMAL(10, 2), relay_amount_credited DECIMAL(10, 2), relay_amount_due DECIMAL(10, 2))",
                "INSERT INTO sale (id, operation, reference, target, unit_price)"
                        + " VALUES (1, 'invoice.create', 'A', NULL, 100), (2, 'credit_note.create', 'C', 'A', 30)");
        serve("table: sale");
        Rig.eventually(
                () -> assertThat(erp.rows("SELECT relay_status FROM sale")).containsExactly("delivered", "delivered"));

        shop.customerPays("A", 25);

        Rig.eventually(() -> assertThat(
                        erp.rows(
                                "SELECT reference FROM sale WHERE relay_amount_paid = 25 AND relay_amount_credited = 30 AND relay_amount_due = 45"))
                .containsExactly("A"));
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

    private void editThreeOfFour() {
        erp.execute(
                "UPDATE invoice_outbox SET unit_price = '900' WHERE reference = 'A'",
                "DELETE FROM invoice_outbox WHERE reference = 'B'",
                "UPDATE invoice_outbox SET relay_status = 'draft' WHERE reference = 'C'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"while serving", "between two starts", "before resume"})
    void aRowThatIsCorrectedDeletedOrDraftedDuringAnOutageIsNotBilledAsFirstRead(String when) {
        if (kind == OutboxTable.POSTGRESQL) {
            rig.usePostgres();
        }
        erp.execute(INSERT
                + Stream.of("A", "B", "C", "D")
                        .map(reference -> "('byl', '" + reference + "', 'Tea', 1, '9000', NULL, NULL)")
                        .collect(joining(", ")));
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        Running server = serve("table: invoice_outbox");
        Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());

        if (when.equals("while serving")) {
            editThreeOfFour();
            Rig.eventually(() -> assertThat(rig.statuses("C")).containsExactly("withdrawn"));
            rig.sandbox.script().clear();
        } else {
            server.stop();
            editThreeOfFour();
            rig.sandbox.script().clear();
            if (when.equals("before resume")) {
                rig.run("resume", rig.newestBatch()).exits(1);
            }
            rig.serveRoutes();
        }

        Rig.eventually(() -> assertThat(erp.rows(STATUSES)).containsExactly("delivered", "draft", "delivered"));
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("client_reference_id").asText() + invoice.path("amount"))
                .containsExactlyInAnyOrder("A900", "D9000");
        erp.execute("UPDATE invoice_outbox SET relay_status = NULL WHERE reference = 'C'");
        Rig.eventually(() -> assertThat(rig.statuses("C")).containsExactly("withdrawn", "delivered"));
    }

    @Test
    void aRowThatAViewStopsReturningIsWithdrawn() {
        erp.execute(INSERT + "('byl', 'A', 'Tea', 1, '5', NULL, NULL), ('byl', 'B', 'Tea', 1, '6', NULL, NULL)");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        serve("select: 'SELECT provider, reference, unit_price FROM invoice_outbox'");
        Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());

        erp.execute("DELETE FROM invoice_outbox WHERE reference = 'A'");
        Rig.eventually(() -> assertThat(rig.statuses("A")).containsExactly("withdrawn"));
        rig.sandbox.script().clear();

        rig.awaitBatches(1);
        assertThat(rig.column("status")).containsExactly("withdrawn", "delivered");
    }

    @Test
    void anEditedRowNeverSaysDeliveredAndNoRowLosesItsId() {
        String rows =
                "SELECT reference, relay_status, relay_provider_id, relay_payment_status FROM invoice_outbox ORDER BY id";
        // Only Byl's requests count, since the scheduled sync reads Navixy's list with a POST.
        CountDownLatch reply = rig.accounts("max-in-flight", 1).holdWrite(3, "byl"::equals);
        erp.execute(
                INSERT
                        + "('byl', 'A', 'Tea', 1, '5', NULL, NULL), ('byl', 'B', 'Tea', 1, '6', NULL, NULL), ('byl', 'C', 'Tea', 1, '9000', NULL, NULL)");
        serve("table: invoice_outbox");
        Rig.eventually(() -> assertThat(rig.requests)
                .filteredOn(request -> request.is("POST api/v1/projects/1/invoices"))
                .hasSize(3));
        erp.execute("UPDATE invoice_outbox SET unit_price = '900' WHERE reference = 'C'");
        reply.countDown();
        rig.sandbox.pay("byl", Sandbox.KEY, "101");
        Rig.eventually(() -> assertThat(erp.rows(rows))
                .containsExactly("A|delivered|101|paid", "B|delivered|102|open", "C|conflict|103|open"));

        erp.execute(
                INSERT + "('byl', 'A', 'Rice', 1, '7', NULL, NULL)",
                "UPDATE invoice_outbox SET unit_price = '60' WHERE reference = 'B'");

        Rig.eventually(() -> assertThat(erp.rows(rows))
                .containsExactly(
                        "A|conflict|101|paid", "B|conflict|102|open", "C|conflict|103|open", "A|conflict|null|null"));
        assertThat(rig.invoices("byl")).hasSize(3);
    }

    private void createLooseTable() {
        String loose = switch (kind) {
            case POSTGRESQL -> "citext";
            case MARIADB -> "VARCHAR(20) CHARACTER SET latin1";
            default -> "TEXT COLLATE NOCASE";
        };
        erp.execute(
                kind == OutboxTable.POSTGRESQL ? "CREATE EXTENSION citext" : "SELECT 1",
                "CREATE TABLE loose (id INTEGER, provider VARCHAR(9), reference " + loose
                        + ", unit_price VARCHAR(9), relay_status VARCHAR(16), relay_provider_id VARCHAR(9), relay_url VARCHAR(99), relay_message VARCHAR(999))");
    }

    @Test
    void referencesThatTheDatabaseTakesForOneEachGetTheirOwnResult() {
        createLooseTable();
        erp.execute(
                "INSERT INTO loose (id, provider, reference, unit_price) VALUES (1, 'byl', 'é-a', '5'), (2, 'byl', 'é-A', 'x'), (3, 'byl', 'B', '7'), (4, 'BYL', 'B ', '8')");
        serve("table: loose");
        Rig.eventually(() -> assertThat(erp.rows("SELECT relay_status FROM loose ORDER BY id"))
                .containsExactly("delivered", "invalid", "delivered", "delivered"));
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactlyInAnyOrder(5, 15);
    }

    @Test
    void aRowWithoutAReferenceMarksNoOtherRowInvalid() {
        createLooseTable();
        erp.execute(
                "INSERT INTO loose (id, provider, reference, unit_price) VALUES (1, 'byl', NULL, '5'), (2, 'byl', ' A', '6')");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        serve("table: loose");
        Rig.eventually(() -> assertThat(erp.rows("SELECT relay_status FROM loose ORDER BY id"))
                .containsExactly("invalid", "null"));
    }

    @Test
    void aLockedTableShowsAsDownAndIsReadOnceItIsFree() throws SQLException {
        serve("table: invoice_outbox, timeout: 2s");
        try (Connection holder = DriverManager.getConnection(erp.url());
                Statement lock = holder.createStatement()) {
            lock.execute(
                    switch (kind) {
                        case POSTGRESQL -> "BEGIN; LOCK TABLE invoice_outbox";
                        case MARIADB -> "LOCK TABLES invoice_outbox WRITE";
                        default -> "BEGIN EXCLUSIVE";
                    });
            Rig.eventually(
                    () -> assertThat(rig.run("status").out()).containsPattern("Source erp is down: .*(?i:lock)"));
        }
        erp.execute(INSERT + "('byl', 'A', 'Tea', 1, '5', NULL, NULL)");
        Rig.eventually(() -> assertThat(erp.rows(STATUSES)).containsExactly("delivered"));
    }
}
