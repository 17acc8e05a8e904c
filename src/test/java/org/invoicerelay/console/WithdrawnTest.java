package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;

@StandIns("wisecp")
class WithdrawnTest extends RigTest {
    @Test
    void doubtsOfACancelledBatchAreSaidToBeWithdrawnAndCanBeSubmittedAgain() {
        rig.fail(Script.Rule.of(Fault.DROP));
        rig.send(Workload.csv(2, "wisecp")).exits(1);
        rig.sandbox.script().clear();
        String batch = rig.lastBatch();
        rig.run("cancel", batch).exits(1);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);

        String next = Visitor.location(clerk.post("/doubts", "word=resend&sure=on&pick=100000001-1&pick=100000002-1"));

        assertThat(clerk.get(next).body())
                .contains("recorded for 2 documents", "2 of them were withdrawn", "/batches/" + batch);
        assertThat(clerk.get("/batches/" + batch).body()).contains("Submit the withdrawn ones again");
        assertThat(Visitor.location(clerk.post("/batches/" + batch + "/resubmit", "")))
                .contains("withdrawn-from");
        Rig.eventually(() -> assertThat(rig.invoices("wisecp")).hasSize(2));
        assertThat(clerk.api("POST", "/api/batches/" + batch + "/resubmit", "").statusCode())
                .isEqualTo(422);
    }
}
