package org.invoicerelay.settling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.Rig.eventually;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only fresh, plain evidence acts by itself. */
@StandIns({"apipay", "bazarbay", "billgate", "byl", "navixy"})
class EvidenceTest extends BothLedgers {
    private static final String LAST_YEAR =
            Instant.now().minus(Duration.ofDays(365)).toString();

    private List<ObjectNode> made(String type) {
        return rig.sandbox.books(type).created(Workload.billing(type).resource());
    }

    /** Does something at the provider just before its first read, as a quick hand in its dashboard might. */
    private void beforeFirstRead(String type, Consumer<ObjectNode> edit) {
        AtomicInteger reads = new AtomicInteger();
        rig.sandbox.observe((any, request) -> {
            if ((request.method().equals("GET") || request.is("POST bill/list")) && reads.incrementAndGet() == 1) {
                edit.accept(rig.sandbox
                        .books(type)
                        .all(Workload.billing(type).resource())
                        .findFirst()
                        .orElseThrow());
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "bazarbay, amount, 999.00",
        "bazarbay, interval, weekly",
        "bazarbay, phone_number, 87009999999",
        "billgate, number, OTHER",
        "billgate, total, 999",
        "apipay, amount, 999.00"
    })
    void anObjectEditedWhileInDoubtIsNotCreatedAgain(String type, String field, String value) {
        beforeFirstRead(type, object -> object.put(field, value));
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));

        rig.send(Workload.csv(1, type)).exits(1);

        assertThat(rig.column("message").get(0)).contains("may be this one");
        assertThat(made(type)).hasSize(1);
    }

    @Test
    void anObjectThatWasSeenAndThenDeletedIsNotCreatedAgain() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
        rig.send(Workload.csv(1, "navixy")).exits(1);
        rig.sandbox.books("navixy").remove("invoice", "101");

        rig.send(Workload.csv(1, "navixy")).exits(1);

        assertThat(rig.run("status", "N-0").out()).contains("it showed 101 before");
        assertThat(made("navixy")).hasSize(1);
    }

    @Test
    void absenceSendsNothingOnceTheResendWindowHasPassed() {
        rig.accounts("resend-window", "100ms")
                .fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
        beforeFirstRead(
                "billgate",
                invoice -> rig.sandbox
                        .books("billgate")
                        .remove("invoice", invoice.path("id").asText()));

        rig.send(Workload.csv(1, "billgate")).exits(1);

        assertThat(rig.column("message").get(0)).contains("older than resend-window");
        assertThat(made("billgate")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"byl, paid, in_doubt, 1", "apipay, expired, delivered, 2", "apipay, paid, in_doubt, 1"})
    void lastYearsInvoiceOfThatReferenceIsNotAdopted(String type, String oldStatus, String status, int invoices) {
        rig.sandbox
                .books(type)
                .add(
                        "invoice",
                        7,
                        Json.object()
                                .put("id", 7)
                                .put("status", oldStatus)
                                .put("amount", "100.00")
                                .put("phone", "87001234567")
                                .put("client_reference_id", "N-0")
                                .put("external_order_id", "N-0")
                                .put("created_at", LAST_YEAR));
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).atMost(1));

        rig.send(Workload.csv(1, type));

        assertThat(rig.column("status")).containsExactly(status);
        assertThat(rig.column("provider_id")).doesNotContain("7");
        assertThat(made(type)).hasSize(invoices);
    }

    @Test
    void anIdThatTheProviderNamesIsBelievedThoughItsListLacksIt() {
        rig.sandbox
                .books("apipay")
                .add(
                        "invoice",
                        7,
                        Json.object()
                                .put("id", 7)
                                .put("status", "pending")
                                .put("amount", "100.00")
                                .put("phone", "87001234567")
                                .put("external_order_id_idempotency", "N-0")
                                .put(
                                        "created_at",
                                        Instant.now().minusSeconds(600).toString()));

        rig.send(Workload.csv(1, "apipay")).exits(0);

        assertThat(rig.column("provider_id")).containsExactly("7");
        assertThat(rig.column("attempts")).containsExactly("1");
    }

    @Test
    void twoNamesOnOneKeyDoNotAdoptEachOthersPlan() {
        rig.addAccount("twin", "bazarbay", "settle-time: 300ms, requests-per-second: 0, api-key: " + Sandbox.KEY);
        rig.send(Workload.csv(1, "bazarbay")).exits(0);
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.send(Workload.csv(1, "bazarbay").replace("bazarbay,", "twin,").replace("N-0", "OTHER"))
                .exits(0);

        assertThat(rig.column("provider_id")).containsExactly("102");
        rig.run("sync", "twin", "bazarbay").exits(0);
    }

    @Test
    void aDoubtThatAnOutageLeftIsSettledAndSentByTheNextSend() {
        sendIntoAnOutage();
        rig.editSettings("patience: 0s", "patience: 30s");

        rig.send(Workload.csv(8, "billgate")).exits(0);

        assertThat(made("billgate")).hasSize(8);
    }

    @Test
    void aCopyIsSentIfItsDoubtIsSettledAtAnyTimeBeforeTheSendEnds() {
        rig.accounts("timeout", "90s");
        sendIntoAnOutage();
        // A look-up that was under way as the first send gave up may have taken this mark off again.
        rig.ledger().execute("UPDATE document SET needs_person = 1 WHERE state = 'in_doubt'");
        CountDownLatch answers = new CountDownLatch(1);
        CountDownLatch otherAccount = new CountDownLatch(1);
        rig.sandbox.observe((type, request) ->
                eventually(() -> assertThat((type.equals("byl") ? otherAccount : answers).getCount())
                        .isZero()));

        Running send = rig.start("send", rig.file(Workload.csv(1, "billgate", "byl")));
        eventually(() ->
                assertThat(rig.ledger().rows("SELECT state FROM document")).contains("echo"));
        answers.countDown();
        eventually(() ->
                assertThat(rig.ledger().rows("SELECT state FROM document")).doesNotContain("in_doubt"));
        otherAccount.countDown();

        send.result().exits(0);
        assertThat(made("billgate")).hasSize(1);
    }

    /** Leaves doubts, and a provider that works again. */
    private void sendIntoAnOutage() {
        rig.settings("send: {patience: 0s}")
                .fail(Script.Rule.of(Fault.ERROR_BEFORE).readsToo());
        rig.send(Workload.csv(8, "billgate")).exits(1);
        assertThat(rig.column("status")).contains("in_doubt");
        rig.sandbox.script().clear();
    }
}
