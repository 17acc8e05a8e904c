package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every provider at once, with every kind of fault and with restarts, judged by the sandbox's own records. */
class SeededFaultsTest extends RigTest {
    private static final int EACH = 120;

    @ParameterizedTest
    @ValueSource(longs = {20_270_131})
    void nothingIsCreatedTwiceAndEveryStatusIsTrue(long seed) {
        rig.accounts("timeout", "1s")
                .accounts("max-attempts", 20)
                .accounts("settle-time", "1s")
                .settings("send: {patience: 2m}");
        List<Fault> faults = List.of(
                Fault.LOSE_REPLY,
                Fault.DROP,
                Fault.ERROR_BEFORE,
                Fault.ERROR_AFTER,
                Fault.STALL,
                Fault.THROTTLE,
                Fault.REJECT);
        rig.sandbox.script().seed(seed);
        faults.forEach(fault -> rig.fail(Script.Rule.of(fault).withChance(0.025)));
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).withChance(0.02).readsToo());
        String file = rig.file(Workload.csv(EACH, Workload.types()));

        Random restarts = new Random(seed);
        for (int restart = 0; restart < 3; restart++) {
            int stopAt = rig.requests.size() + 40 + restarts.nextInt(60);
            Running send = rig.start("send", file);
            Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(stopAt));
            send.stop();
        }
        rig.run("send", file).exits(1);

        assertThat(rig.sandbox.script().struck()).containsOnlyKeys(faults).doesNotContainValue(0);
        for (String type : Workload.types()) {
            Map<String, Long> counts = Workload.audit(rig.sandbox, type, EACH, rig.results(rig.lastBatch()));
            assertThat(counts.get("delivered")).as(type).isGreaterThan(EACH / 2);
            if (List.of("billgate", "bazarbay").contains(type)) {
                assertThat(counts).as(type).doesNotContainKey("in_doubt");
            }
        }
    }
}
