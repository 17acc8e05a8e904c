package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@StandIns({"apipay", "byl", "navixy", "wisecp"})
class CancelTest extends BothLedgers {
    @BeforeEach
    void oneAtATime() {
        rig.accounts("max-in-flight", 1);
    }

    @Test
    void aCancelledBatchIsNeverReplayedOrResumedButCanBeSubmittedAgain() {
        String file = rig.file(Workload.csv(8, "byl"));
        String batch = rig.sendAndInterrupt(file, 2);

        assertThat(rig.run("cancel", batch).exits(0).out()).contains("2 delivered, 6 withdrawn");
        rig.run("cancel", batch).exits(0);
        rig.run("replay", batch).exits(1);
        rig.run("resume", batch).exits(1);
        assertThat(rig.invoices("byl")).hasSize(2);
        assertThat(rig.read("outbox/" + batch + "/summary.json")).contains("\"withdrawn\" : 6");
        assertThat(rig.home.resolve("dead-letter/" + batch + ".csv")).doesNotExist();

        rig.run("send", file).exits(0);
        assertThat(rig.invoices("byl")).hasSize(8);
    }

    @Test
    void referencesAreCancelledAllOrNoneAndWhatHasLeftIsNamed() {
        String batch = rig.sendAndInterrupt(rig.file(Workload.csv(4, "byl")), 1);

        rig.run("cancel", "byl", "N-1", "N-9").exits(2);
        assertThat(rig.run("cancel", "BYL", "N-0", "N-2").exits(1).out())
                .contains("N-0: delivered; it was sent", "N-2: withdrawn");
        rig.run("resume", batch).exits(1);

        assertThat(rig.column("status")).containsExactly("delivered", "delivered", "withdrawn", "delivered");
    }

    @Test
    void theSameFileSendsAReferenceThatWasCancelledFromItsUnfinishedBatch() {
        String file = rig.file(Workload.csv(3, "byl"));
        rig.sendAndInterrupt(file, 1);
        rig.run("cancel", "byl", "N-1").exits(0);

        rig.run("send", file).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "delivered", "delivered");
    }

    @Test
    void aRequestThatWasOnItsWayIsNotTriedAgain() {
        CountDownLatch reply = rig.holdWrite(1);
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));
        Running send = rig.start("send", rig.file(Workload.csv(2, "navixy")));
        Rig.eventually(() -> assertThat(rig.requests).hasSize(1));
        Running cancel = rig.start("cancel", rig.newestBatch());
        Rig.eventually(() -> assertThat(rig.statuses("N-1")).containsExactly("withdrawn"));
        reply.countDown();

        cancel.result();
        send.result().exits(1);
        assertThat(rig.column("status")).containsOnly("withdrawn");
        assertThat(rig.invoices("navixy")).isEmpty();
    }

    @Test
    void theConsoleAndTheApiCancelAndResume() {
        String first = rig.sendAndInterrupt(rig.file(Workload.csv(4, "byl")), 1);
        String second = rig.sendAndInterrupt(rig.file(Workload.csv(3, "wisecp")), 1);
        String third = rig.sendAndInterrupt(rig.file(Workload.csv(3, "apipay")), 1);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);

        assertThat(clerk.get("/").body()).contains("Stopped by");
        assertThat(clerk.get("/batches/" + second).body()).contains("Cancel the unsent ones", "Send the rest");
        assertThat(clerk.get("/batches/" + second + "/cancel").body())
                .contains("Cancel 2 documents for 203.00", "take this back");
        clerk.post("/batches/" + second + "/cancel", "");
        assertThat(clerk.api("POST", "/api/batches/" + third + "/cancel", "").body())
                .contains("\"withdrawn\":2");
        assertThat(clerk.api("POST", "/api/documents/100000001/cancel", "").statusCode())
                .isEqualTo(409);
        assertThat(clerk.api("POST", "/api/documents/100000002/cancel", "").body())
                .contains("cancelled by api");
        clerk.post("/documents/100000003/cancel", "");
        clerk.api("POST", "/api/batches/" + first + "/resume", "");

        rig.awaitBatches(3);
        assertThat(Sheet.column(rig.results(first), "status"))
                .containsExactly("delivered", "withdrawn", "withdrawn", "delivered");
        assertThat(Sheet.column(rig.results(second), "message"))
                .containsExactly("", "cancelled by Ada (console)", "cancelled by Ada (console)");
    }
}
