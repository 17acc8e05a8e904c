package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Clock;
import org.invoicerelay.app.Relay;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Digests;
import org.junit.jupiter.api.Test;

/** Several ledgers, or several releases, in one PostgreSQL database. */
@StandIns("byl")
class SharedDatabaseTest extends RigTest {
    private Relay in(String url, String schema) {
        rig.write(schema + "/relay.yaml", "relay: {ledger: {url: '" + url + "&currentSchema=" + schema + "'}}");
        return new Relay(new Home(rig.home.resolve(schema)), Clock.systemUTC());
    }

    @Test
    void aLockHoldsWithinItsLedgerAndNotBeyond() {
        String url = Postgres.newDatabase();
        new Jdbc(url).execute("CREATE SCHEMA one", "CREATE SCHEMA two");
        try (Relay one = in(url, "one");
                Relay alsoOne = in(url, "one");
                Relay two = in(url, "two")) {
            assertThat(one.ledger().tryLock("account:byl")).isPresent();

            assertThat(alsoOne.ledger().tryLock("account:byl")).isEmpty();
            assertThat(two.ledger().tryLock("account:byl")).isPresent();
        }
    }

    @Test
    void theUpgradeWaitsUntilNoOlderNodeRuns() throws SQLException {
        rig.usePostgres();
        Released.backToFormat6(rig);
        try (Connection older = DriverManager.getConnection(rig.ledger().url() + "&ApplicationName=invoice-relay")) {
            older.createStatement().execute("SELECT pg_advisory_lock(" + Digests.asNumber("serving") + ")");

            assertThat(rig.run("status").exits(2).err()).contains("earlier release", "stop");

            older.createStatement().execute("SELECT pg_advisory_unlock_all()");
        }
        rig.run("status").exits(0);
    }
}
