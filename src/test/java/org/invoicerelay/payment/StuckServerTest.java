package org.invoicerelay.payment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Sandbox;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@StandIns({"byl", "navixy", "wisecp"})
class StuckServerTest extends RigTest {
    private final Semaphore replies = new Semaphore(0);

    @AfterEach
    void answer() {
        replies.release(1000);
    }

    private void addAccounts(String key, String settings) {
        IntStream.range(0, 8)
                .forEach(i -> rig.addAccount(
                        "c" + i,
                        "navixy",
                        "currency: EUR, requests-per-second: 0, api-key: " + key + "-" + i + settings));
    }

    @Test
    void aServerThatHangsHoldsUpNoOthersPaymentsAndTheReportKeepsItsOrder() {
        rig.send(Workload.csv(1, "byl", "navixy")).exits(0);
        rig.results(rig.lastBatch()).stream()
                .filter(row -> row.get("provider").equals("navixy"))
                .forEach(row -> rig.sandbox.pay("navixy", Sandbox.KEY, row.get("provider_id")));
        rig.sandbox.observe((type, request) -> replies.acquireUninterruptibly(type.equals("byl") ? 1 : 0));

        Running sync = rig.start("sync", "byl", "navixy", "wisecp");

        Rig.eventually(() -> assertThat(rig.ledger().rows("SELECT account FROM document WHERE payment_status = 'paid'"))
                .containsExactly("navixy"));
        answer();
        sync.result().exits(0);
        assertThat(rig.read("reports/reconciliation.csv").lines().skip(1))
                .map(row -> row.split(",")[0])
                .containsExactly("byl", "wisecp");
        assertThat(rig.home.resolve("reports").toFile().list()).containsExactly("reconciliation.csv");
    }

    @Test
    void aSilentServerIsNotAskedForEveryAccount() {
        addAccounts(Sandbox.KEY, ", timeout: 100ms");
        rig.override("routes/errors.yaml", "redeliveryDelay: 100", "redeliveryDelay: 1");
        Set<String> asked = ConcurrentHashMap.newKeySet();
        rig.sandbox.observe((type, request) -> {
            asked.add(request.body().path("hash").asText());
            replies.acquireUninterruptibly();
        });

        String out = rig.run("sync", "c0", "c1", "c2", "c3", "c4", "c5", "c6")
                .exits(1)
                .out();

        assertThat(asked).hasSize(5);
        assertThat(out.lines().filter(line -> line.contains("not asked: its server let 5 accounts in a row time out")))
                .map(line -> line.split(" ")[0])
                .containsExactly("c5", "c6");
    }

    @Test
    void refusedKeysKeepNoLaterAccountFromBeingAsked() {
        addAccounts("revoked", "");

        assertThat(rig.run("sync").exits(1).out().lines().filter(line -> line.contains("did not answer")))
                .hasSize(8);
    }
}
