package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns("byl")
class ApprovalTest extends BothLedgers {
    private static final String HEADER = "provider,reference,title,unit_price\n";

    @Test
    void aLargeBatchSendsNothingByAnyWayUntilItIsApproved() {
        rig.settings("approval: {batch-above: {mnt: 100}}");
        String file = rig.file(HEADER + "byl,A,Rent,60\nbyl,B,Rent,40.01\nbyl,C,Rent,x\n");
        rig.send(HEADER + "byl,SMALL,Rent,100\n").exits(0);

        Run send = rig.run("send", file).exits(1);
        String batch = rig.newestBatch();
        rig.run("send", file).exits(1);
        rig.run("resume", batch).exits(1);
        rig.run("replay", batch);

        assertThat(send.out() + send.err())
                .contains("2 pending", "it comes to 100.01 MNT, above the limit of 100", "approve " + batch);
        assertThat(rig.newestBatch()).isEqualTo(batch);
        assertThat(rig.invoices("byl")).hasSize(1);
        rig.run("approve", batch).exits(1);
        rig.run("approve", batch).exits(1);
        assertThat(rig.column("status")).containsExactly("delivered", "delivered", "invalid");
        assertThat(rig.invoices("byl")).hasSize(3);
        assertThat(rig.run("report", "acts").out())
                .containsOnlyOnce(",approved,")
                .contains(",submitted,\"" + batch + ": 3 documents, 100.01 MNT\"");
    }

    @Test
    void nobodyApprovesTheirOwnAndACancelEndsTheWait() {
        rig.settings("approval: {document-above: {MNT: 50}, by-another-person: true}")
                .serve();
        rig.send(HEADER + "byl,A,Rent,51\n").exits(1);
        String own = rig.newestBatch();
        rig.write("inbox/b.csv", HEADER + "byl,B,Rent,52\n");
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("\"B\" is for 52.00 MNT"));

        assertThat(rig.run("approve", own).exits(2).err()).contains("Another person must approve it");
        rig.run("cancel", own).exits(0);
        assertThat(rig.invoices("byl")).isEmpty();
        rig.run("approve", rig.newestBatch()).exits(0);

        assertThat(rig.statuses("A")).containsExactly("withdrawn");
        assertThat(rig.statuses("B")).containsExactly("delivered");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"100 | needs a currency", "{MTN: 1} | ISO 4217", "{MNT: '1,000'} | plain number"})
    void aLimitThatWouldHoldNothingIsRefused(String limit, String words) {
        assertThat(rig.settings("approval: {batch-above: " + limit + "}")
                        .run("doctor")
                        .exits(2)
                        .err())
                .contains(words);
    }
}
