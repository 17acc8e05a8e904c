package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.storage.Connections;
import org.invoicerelay.ledger.internal.storage.Migrations;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Bundle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.ProgressHandler;

/** A ledger's format, its move to PostgreSQL, and the loss of its database. */
@StandIns({"billgate", "byl", "wisecp"})
class LedgerLifeTest extends RigTest {
    @Test
    void theLatestVersionIsThatOfTheLastMigration() {
        assertThat(Bundle.listPacked("ledger/V*.sql")).hasSize(Migrations.LATEST);
    }

    /** Counted in the steps of SQLite's virtual machine, which no clock can disturb. */
    @Test
    void whatIsPolledCostsTheSameHoweverManyDocumentsThereAre() {
        try (Desk desk = Desk.open(rig.home, false)) {
            Ledger ledger = desk.ledger();
            Batch batch = desk.store(sink ->
                    IntStream.range(0, 5000).forEach(i -> sink.add(Desk.submission("N" + i, 1), null)));
            AtomicInteger steps = new AtomicInteger();
            Connections.onReader(ledger.store, connection -> {
                assertThatCode(() -> ProgressHandler.setHandler(connection, 1, new ProgressHandler() {
                            @Override
                            protected int progress() {
                                steps.incrementAndGet();
                                return 0;
                            }
                        }))
                        .doesNotThrowAnyException();
            });

            ledger.statistics().work(Remit.ofServe(List.of("erp")));
            ledger.statistics().oldestDoubt();
            ledger.batches().busyAccounts(batch.id());
            ledger.doubts().all(10);
            ledger.doubts().toLookUp(Desk.ACCOUNT);
            ledger.attention().groups();
            ledger.payments().newlyPaid(1);
            ledger.payments().applyEarlyNotices();
            desk.sequence();

            assertThat(steps.get()).isBetween(1, 1000);
        }
    }

    @Test
    void aLedgerFromALaterReleaseIsRefused() {
        rig.run("status").exits(0);
        new Jdbc("jdbc:sqlite:" + rig.home.resolve("ledger.db"))
                .execute("UPDATE flyway_schema_history SET version = '99'");

        assertThat(rig.run("status").exits(2).err()).contains("later release");
    }

    @Test
    void aMovedLedgerIsWholeAndTheOldOneIsRetired() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("N-1"));
        rig.send(Workload.csv(3, "wisecp")).exits(1);
        String before = rig.run("status", rig.lastBatch(), "--json").out();
        String url = Postgres.newDatabase();

        assertThat(rig.settings("ledger: {url: '" + url + "'}")
                        .send(Workload.csv(3, "wisecp"))
                        .exits(2)
                        .err())
                .contains("ledger move");
        rig.run("ledger", "move").exits(0);

        assertThat(rig.run("status", rig.lastBatch(), "--json").out())
                .hasLineCount(3)
                .isEqualTo(before);
        rig.send(Workload.csv(4, "wisecp")).exits(1);
        assertThat(rig.column("status")).containsExactly("duplicate", "in_doubt", "duplicate", "delivered");
        assertThat(rig.run("ledger", "move").exitCode()).isNotZero();
        rig.editSettings(url, "");
        assertThat(rig.run("status").exits(2).err()).contains("was moved to PostgreSQL");
    }

    @Test
    void aNodeThatLostItsSessionClaimsNothingMoreAndAnotherTakesOver() {
        String url = Postgres.newDatabase();
        try (Desk first = Desk.open(rig.home, url);
                Desk second = Desk.open(rig.home, url)) {
            first.store("A", 1);
            Lock lost = first.own();
            assertThat(second.ledger().tryLock("account:" + Desk.ACCOUNT)).isEmpty();

            new Jdbc(url)
                    .execute(
                            "SELECT pg_terminate_backend(pid, 5000) FROM (SELECT DISTINCT pid FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) holders");

            assertThatThrownBy(() -> first.claim(1, lost)).isInstanceOf(LedgerException.class);
            second.deliverAll();
            assertThat(first.states("A")).containsExactly(State.DELIVERED);
        }
    }

    @Test
    void nodesThatShareALedgerMayEachHaveAHome(@TempDir Path elsewhere) throws IOException {
        rig.usePostgres().send(Workload.csv(1, "byl")).exits(0);
        Files.copy(rig.home.resolve("relay.yaml"), elsewhere.resolve("relay.yaml"));

        new Running("send", rig.file(Workload.csv(2, "byl")), "--home", elsewhere.toString())
                .result()
                .exits(0);
        rig.send(Workload.csv(3, "byl")).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "delivered");
    }

    @Test
    void twoNodesShareTheWorkOnPostgres() {
        rig.settings("ledger: {url: '" + Postgres.newDatabase() + "'}")
                .fail(Script.Rule.of(Fault.LOSE_REPLY).at("billgate").withChance(0.05));
        Running first = rig.serve();
        rig.serve();
        rig.sandbox.script().delay(Duration.ofMillis(10));
        List<String> types = List.of("billgate", "byl", "wisecp");

        rig.write("inbox/all.csv", Workload.csv(150, types));
        Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(100));
        first.stop().exits(0);

        rig.awaitBatches(1);
        types.forEach(type -> assertThat(Workload.audit(rig.sandbox, type, 150, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered"));
    }
}
