package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a kill, a shutdown and Ctrl-C leave behind. */
@EnabledIfSystemProperty(named = "slow", matches = "true")
class SignalsIT extends RigTest {
    @Test
    void afterAKillTheNextStartCarriesOnWithFewDoubts() throws Exception {
        rig.sandbox.script().delay(Duration.ofMillis(30));
        String file = rig.file(Workload.csv(400, "billgate", "wisecp"));
        Jar jar = Jar.in(rig.home);

        Process killed = jar.start("send", file);
        Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(100));
        killed.destroyForcibly().waitFor();
        rig.sandbox.script().delay(Duration.ZERO);
        jar.run("send", file);

        assertThat(rig.batches()).hasSize(1);
        assertThat(Workload.audit(rig.sandbox, "billgate", 400, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered");
        assertThat(Workload.audit(rig.sandbox, "wisecp", 400, rig.results(rig.lastBatch()))
                        .getOrDefault("in_doubt", 0L))
                .isLessThanOrEqualTo(8);
    }

    @Test
    void sigtermLeavesNothingInDoubtAndASecondProcessNeverDoubleSends() throws Exception {
        rig.sandbox.script().delay(Duration.ofMillis(100));
        Process server = Jar.in(rig.home).start("serve");
        try {
            rig.write("inbox/a.csv", Workload.csv(300, "wisecp"));
            Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(8));
            Running send = rig.start("send", rig.file(Workload.csv(300, "wisecp")));
            Rig.eventually(
                    () -> assertThat(rig.run("status", "--json").jsonLines()).hasSize(2));

            server.destroy();
            assertThat(server.waitFor()).isZero();
            rig.sandbox.script().delay(Duration.ZERO);
            send.result().exits(0);
        } finally {
            server.destroyForcibly();
        }

        // The send delivers its own copies of what the server left, so the two batches share the deliveries.
        long delivered = 0;
        for (String batch : rig.batches()) {
            Map<String, Long> counts = Workload.audit(rig.sandbox, "wisecp", 300, rig.results(batch));
            assertThat(counts).containsOnlyKeys("delivered", "duplicate");
            delivered += counts.get("delivered");
        }
        assertThat(delivered).isEqualTo(300);
    }

    @ParameterizedTest
    @CsvSource({"INT, true", "TERM, false"})
    void ctrlCStopsABatchForGoodAndAShutdownDoesNot(String signal, boolean stopped) throws Exception {
        rig.sandbox.script().delay(Duration.ofMillis(100));
        Process send = Jar.in(rig.home).startInForeground("send", rig.file(Workload.csv(2000, "byl")));
        Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());
        new ProcessBuilder("sh", "-c", "kill -" + signal + " " + send.pid())
                .start()
                .waitFor();

        assertThat(send.waitFor()).isOne();
        assertThat(rig.run("status").out()).contains(stopped ? "was stopped by" : "is unfinished");
    }
}
