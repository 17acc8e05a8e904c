package org.invoicerelay.settling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A person's word is checked, and can be taken back. */
@StandIns({"apipay", "bazarbay", "billgate", "byl", "navixy", "wisecp"})
class PersonsWordTest extends BothLedgers {
    @BeforeEach
    void oneAtATime() {
        rig.accounts("max-in-flight", 1);
    }

    /** Two documents reach the provider, and stay in doubt because it cannot be asked just then. */
    private List<String> twoDoubts(String type) {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY));
        rig.fail(Script.Rule.of(Fault.REJECT).readsToo());
        Running send = rig.start("send", rig.file(Workload.csv(2, type)));
        Rig.eventually(() -> assertThat(rig.statuses("N-1")).containsExactly("in_doubt"));
        send.stop();
        rig.sandbox.script().clear();
        return rig.sandbox.books(type).created(Workload.billing(type).resource()).stream()
                .map(made -> made.path(made.has("id") ? "id" : "order_id").asText())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"apipay", "bazarbay", "billgate", "byl", "navixy"})
    void aNeighbouringOrMissingIdIsRefused(String type) {
        List<String> ids = twoDoubts(type);

        assertThat(rig.run("resolve", type, "N-0", "--delivered", ids.get(1))
                        .exits(2)
                        .err())
                .contains("the provider's total is 101.00, ours is 100.00", "--force");
        assertThat(rig.run("resolve", type, "N-0", "--delivered", "999")
                        .exits(2)
                        .err())
                .contains("has no");
        rig.run("resolve", type, "N-0", "--delivered", ids.get(0)).exits(0);

        assertThat(rig.run("status", "N-0").out()).containsPattern("payment_status +open");
    }

    @Test
    void resendingOrDroppingWhatTheProviderHasIsRefused() {
        twoDoubts("byl");

        for (String word : List.of("--resend", "--drop")) {
            assertThat(rig.run("resolve", "byl", "--all", word).exits(2).err()).contains("byl has \"N-0\" (id 101");
        }
        assertThat(rig.invoices("byl")).hasSize(2);
    }

    @Test
    void aForcedSlipDoesNotBillTheRealOwnerAgainAndCanBeTakenBack() {
        List<String> ids = twoDoubts("bazarbay");
        rig.run("resolve", "bazarbay", "N-0", "--delivered", ids.get(1), "--force")
                .exits(0);
        rig.send(Workload.csv(2, "bazarbay")).exits(1);
        assertThat(rig.run("status", "N-1").out()).contains("which a person gave to \"N-0\" without a check");

        rig.run("resolve", "bazarbay", "N-0", "--undo").exits(0);
        assertThat(rig.statuses("N-0")).containsExactly("in_doubt", "in_doubt");
        rig.send(Workload.csv(2, "bazarbay")).exits(0);

        assertThat(Workload.audit(rig.sandbox, "bazarbay", 2, rig.results(rig.lastBatch())))
                .containsOnlyKeys("duplicate");
        rig.run("resolve", "bazarbay", "N-0", "--undo").exits(2);
    }

    @Test
    void aDroppedDoubtEndsUnsentWithItsCopiesAndCanBeSubmittedAgain() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));
        rig.send(Workload.csv(1, "wisecp")).exits(1);
        rig.send(Workload.csv(1, "wisecp")).exits(1);

        for (String word : List.of("--drop", "--undo", "--drop")) {
            rig.run("resolve", "wisecp", "N-0", word).exits(0);
        }
        assertThat(rig.invoices("wisecp")).isEmpty();
        rig.send(Workload.csv(1, "wisecp")).exits(0);

        assertThat(rig.statuses("N-0")).containsExactly("withdrawn", "withdrawn", "delivered");
        rig.run("resolve", "wisecp", "N-0", "--undo").exits(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--all", "N-0 N-1 N-2"})
    void anInterruptedResendThatIsRunAgainSendsNothingTwice(String which) {
        String[] resolve = ("resolve wisecp --resend " + which).split(" ");
        rig.fail(Script.Rule.of(Fault.DROP).atMost(3));
        rig.send(Workload.csv(3, "wisecp")).exits(1);
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
        CountDownLatch reply = rig.holdWrite(1);
        Running first = rig.start(resolve);
        Rig.eventually(() -> assertThat(rig.requests)
                .filteredOn(request -> request.method().equals("POST"))
                .hasSize(4));
        first.interrupt();
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT stopped_by FROM batch")).doesNotContain("null"));
        reply.countDown();
        first.result().exits(1);

        assertThat(rig.run(resolve).exits(1).out())
                .contains("N-0: in_doubt; a request may have arrived since you looked", "N-2: delivered");
        rig.run("resolve", "wisecp", "--all", "--resend").exits(1);

        assertThat(Workload.audit(rig.sandbox, "wisecp", 3, rig.results(rig.lastBatch())))
                .isEqualTo(Map.of("delivered", 2L, "in_doubt", 1L));
    }

    @Test
    void theConsoleChecksTakesBackAndIgnoresASecondClick() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(2));
        rig.send(Workload.csv(1, "byl")).exits(1);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);
        String page = "/documents/100000001";

        assertThat(clerk.post(page + "/delivered", "providerId=5").body())
                .contains("has no invoice", "I am sure")
                .doesNotContain("--force");
        clerk.post(page + "/delivered", "providerId=5&force=true");
        assertThat(clerk.get(page).body()).contains("Take the decision back");
        clerk.post(page + "/undo", "");
        clerk.post(page + "/resend", "sure=true&attempts=1");
        Rig.eventually(() -> assertThat(rig.ledger().rows("SELECT state, attempts FROM document"))
                .containsExactly("in_doubt|2"));

        assertThat(clerk.post(page + "/resend", "sure=true&attempts=1").body()).contains("sent again since");
        Rig.eventually(() -> assertThat(Visitor.location(clerk.post(page + "/drop", "sure=true&attempts=2")))
                .isEqualTo(page));
        assertThat(rig.statuses("N-0")).containsExactly("withdrawn");
    }
}
