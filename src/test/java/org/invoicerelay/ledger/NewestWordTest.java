package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The newest word wins until the request leaves. */
@StandIns({"bazarbay", "byl"})
class NewestWordTest extends BothLedgers {
    private static final String HEADER = "provider,reference,customer_name,unit_price\n";
    private static final String PLAN =
            "provider,operation,reference,target,customer_phone,unit_price,interval\nbazarbay,";

    @BeforeEach
    void oneAtATime() {
        rig.accounts("max-in-flight", 1);
    }

    private void failOnce(String csv) {
        rig.accounts("max-attempts", 1).fail(Script.Rule.of(Fault.UNAVAILABLE).atMost(1));
        rig.send(csv).exits(1);
        assertThat(rig.column("status")).containsExactly("failed");
    }

    private List<String> amounts() {
        return rig.invoices("byl").stream()
                .map(invoice -> invoice.path("amount").asText())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "'Ann,100', withdrawn delivered, 100",
        "'ann ,1O0', withdrawn invalid, ''",
        "'Bob,100', delivered conflict, 1000"
    })
    void aCorrectionDuringAnOutageReplacesOnlyTheSameCustomersCopy(String cells, String statuses, String billed) {
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        rig.serveRoutes();
        rig.write("inbox/wrong.csv", HEADER + "byl,A,Ann,1000\n");
        Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());
        rig.write("inbox/right.csv", HEADER + "byl,A," + cells + "\n");
        Rig.eventually(() -> assertThat(rig.statuses("A")).hasSize(2));
        rig.sandbox.script().clear();

        rig.awaitBatches(2);
        assertThat(String.join(" ", rig.statuses("A"))).isEqualTo(statuses);
        assertThat(String.join(" ", amounts())).isEqualTo(billed);
    }

    @Test
    void aCopyThatIsOnItsWayWhenCorrectedIsNotTriedAgain() {
        CountDownLatch reply = rig.holdWrite(1);
        rig.fail(Script.Rule.of(Fault.UNAVAILABLE).atMost(1));
        Running wrong = rig.start("send", rig.file(HEADER + "byl,A,Ann,1000\n"));
        Rig.eventually(() -> assertThat(rig.requests).hasSize(1));
        Running right = rig.start("send", rig.file(HEADER + "byl,A,Ann,100\n"));
        Rig.eventually(() -> assertThat(rig.statuses("A")).hasSize(2));
        reply.countDown();

        assertThat(wrong.result().exits(1).out()).contains("1 withdrawn", "replaced by a newer copy in");
        right.result().exits(0);
        assertThat(amounts()).containsExactly("100");
        assertThat(rig.home.resolve("dead-letter/" + rig.batches().get(0) + ".csv"))
                .doesNotExist();
    }

    @Test
    void aFailedCopyIsNotReplayedOnceCorrectedEvenIfTheCorrectionFailedToo() {
        failOnce(HEADER + "byl,A,Ann,1000\n");
        failOnce(HEADER + "byl,A,Ann,100\n");

        rig.run("replay", rig.batches().get(0)).exits(1);
        rig.run("replay", rig.batches().get(1)).exits(0);

        assertThat(rig.statuses("A")).containsExactly("withdrawn", "delivered");
        assertThat(amounts()).containsExactly("100");
    }

    @ParameterizedTest
    @ValueSource(strings = {"P", "id:101"})
    void aPriceChangeIsNotReplayedOverALaterOne(String laterTarget) {
        rig.send(PLAN + "recurring.create,P,,87001234567,5000,monthly\n").exits(0);
        failOnce(PLAN + "recurring.update,JAN,P,,6000,\n");
        String january = rig.lastBatch();
        rig.send(PLAN + "recurring.update,FEB," + laterTarget + ",,7000,\n").exits(0);

        assertThat(rig.run("replay", january).exits(1).out())
                .contains("withdrawn", "overtaken by recurring.update FEB");
        assertThat(rig.sandbox
                        .books("bazarbay")
                        .created("recurring")
                        .get(0)
                        .path("amount")
                        .asText())
                .isEqualTo("7000.00");
    }

    @Test
    void aRowCorrectedInTheConsoleIsNeitherReplayedNorCorrectedTwice() {
        failOnce(HEADER + "byl,A,Ann,1000\n");
        String page = "/documents/"
                + rig.run("status", "A", "--json").jsonLines().get(0).path("id");
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);

        UnaryOperator<String> correct = cells -> Visitor.location(clerk.post(
                "/batches/" + rig.batches().get(0) + "/fix/send",
                cells + "&document=" + page.replace("/documents/", "") + "&seen="
                        + Visitor.field(clerk.post(page + "/correct", cells).body(), "seen")));
        assertThat(correct.apply("r2c1=A2&r2c3=100")).startsWith("/batches/");
        assertThat(correct.apply("r2c1=A3&r2c3=100")).isEmpty();
        rig.awaitBatches(2);
        rig.run("replay", rig.batches().get(0)).exits(1);

        assertThat(rig.statuses("A")).containsExactly("withdrawn");
        assertThat(amounts()).containsExactly("100");
    }

    @Test
    void resendingADoubtThatWasCorrectedSendsTheCorrection() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));
        rig.send(HEADER + "byl,A,Ann,1000\n").exits(1);
        rig.send(HEADER + "byl,A,Ann,100\n").exits(1);

        rig.run("resolve", "byl", "A", "--resend");

        assertThat(rig.statuses("A")).containsExactly("withdrawn", "delivered");
        assertThat(amounts()).containsExactly("100");
    }
}
