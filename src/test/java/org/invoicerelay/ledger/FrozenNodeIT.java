package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Program;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@EnabledIfSystemProperty(named = "freeze", matches = "true")
class FrozenNodeIT extends RigTest {
    private static final int INVOICES = 150;

    @Test
    void anotherNodeTakesOverFromAFrozenOneWhichSendsNothingOnceItWakes() throws Exception {
        String url = Postgres.newDatabase();
        rig.accounts("requests-per-second", 10)
                .accounts("timeout", "1s")
                .settings("ledger: {url: '" + url + "', node-timeout: 16s}");
        rig.write("frozen/relay.yaml", rig.read("relay.yaml"));
        rig.write("frozen/inbox/a.csv", Workload.csv(INVOICES, "billgate"));
        // The first node must still have work when the second is up, however long that takes.
        rig.fail(Script.Rule.of(Fault.THROTTLE));
        Process frozen = Jar.in(rig.home.resolve("frozen")).start("serve");
        try {
            Rig.eventually(() -> assertThat(rig.sandbox.script().struck().get(Fault.THROTTLE))
                    .isPositive());
            Running other = rig.serve();
            assertThat(rig.run("status").out()).containsPattern("billgate +on node .*process " + frozen.pid());
            rig.sandbox.script().clear();
            Rig.eventually(() -> assertThat(rig.invoices("billgate")).hasSizeGreaterThan(3));
            Program.signal(frozen, "STOP");
            int before = rig.invoices("billgate").size();
            assertThat(before).isLessThan(INVOICES - 30);
            Rig.eventually(() -> assertThat(rig.run("status").out())
                    .containsPattern("billgate +on node .*process "
                            + ProcessHandle.current().pid()));
            Rig.eventually(() -> assertThat(rig.invoices("billgate")).hasSizeGreaterThan(before + 10));
            Program.signal(frozen, "CONT");
            Rig.eventually(() ->
                    assertThat(new Jdbc(url).rows("SELECT state FROM document")).containsOnly("delivered"));
            assertThat(rig.invoices("billgate"))
                    .hasSize(INVOICES)
                    .extracting(invoice -> invoice.path("number").asText())
                    .doesNotHaveDuplicates();
            other.stop();
        } finally {
            frozen.destroyForcibly().waitFor();
        }
    }
}
