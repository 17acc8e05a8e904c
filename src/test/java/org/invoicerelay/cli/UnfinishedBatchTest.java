package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A command sends only what it names. */
@StandIns("byl")
class UnfinishedBatchTest extends BothLedgers {
    private static final String EIGHT = Workload.csv(8, "byl");

    private String file;
    private String stopped;

    @BeforeEach
    void stopAfterTwoOfEight() {
        file = rig.accounts("max-in-flight", 1).file(EIGHT);
        stopped = rig.sendAndInterrupt(file, 2);
        assertThat(rig.invoices("byl")).hasSize(2);
    }

    @Test
    void theCorrectedFileReplacesWhatHadNotLeft() {
        rig.send(EIGHT.replace("Tea,10", "Tea,1")).exits(1);

        assertThat(rig.column("status"))
                .containsExactly(
                        "conflict",
                        "conflict",
                        "delivered",
                        "delivered",
                        "delivered",
                        "delivered",
                        "delivered",
                        "delivered");
        assertThat(Sheet.column(rig.results(stopped), "status").subList(2, 8)).containsOnly("withdrawn");
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactly(100, 101, 12, 13, 14, 15, 16, 17);
    }

    @Test
    void nothingElseSendsItButEachNamesItAndResumeCarriesOn() {
        for (Run other : List.of(
                rig.send(Workload.csv(1, "byl").replace("N-0", "X")),
                rig.run("sync"),
                rig.run("replay", rig.lastBatch()))) {
            assertThat(other.exits(0).err()).contains("6 pending documents", "resume " + stopped, "cancel " + stopped);
        }
        Running server = rig.serve();
        rig.write("inbox/a.csv", Workload.csv(1, "byl").replace("N-0", "Y"));
        rig.awaitBatches(2);
        server.stop();
        assertThat(rig.invoices("byl")).hasSize(4);

        assertThat(rig.run("resume", stopped).exits(0).err()).isEmpty();
        assertThat(rig.invoices("byl")).hasSize(10);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEqualCopyInAnotherFileGoesInItsPlace(boolean byServe) {
        if (byServe) {
            rig.serveRoutes();
            rig.write("inbox/a.csv", Workload.csv(5, "byl"));
            rig.awaitBatches(1);
        } else {
            rig.send(Workload.csv(5, "byl")).exits(0);
        }

        assertThat(rig.column("status"))
                .containsExactly("duplicate", "duplicate", "delivered", "delivered", "delivered");
        Rig.eventually(() -> assertThat(rig.statuses("N-4")).containsExactly("duplicate", "delivered"));
        assertThat(rig.statuses("N-5")).containsExactly("pending");
        assertThat(rig.invoices("byl")).hasSize(5);
    }

    @Test
    void aRowThatDependsOnItFailsAndSaysWhatToRun() {
        rig.send("provider,operation,reference\nbyl,invoice.void,N-7\n").exits(1);
        assertThat(rig.column("message").get(0)).contains("unfinished batch " + stopped, "resume or cancel");

        rig.run("send", file).exits(0);
        rig.run("replay", rig.lastBatch()).exits(0);
        assertThat(rig.invoices("byl").get(7).path("status").asText()).isEqualTo("void");
    }
}
