package org.invoicerelay.settling;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.core.ThrowingRunnable;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A clock that is wrong, or was and is put right, holds nothing up and proves nothing. */
@StandIns({"apipay", "navixy", "wisecp"})
class ClockTest extends RigTest {
    private final AtomicReference<Duration> ahead = new AtomicReference<>(Duration.ZERO);
    private final Clock clock = ((InstantSource) () -> Instant.now().plus(ahead.get())).withZone(ZoneOffset.UTC);

    /** Sends by the test's clock, and stops once the condition holds. */
    private void sendUntil(String csv, ThrowingRunnable condition) throws Exception {
        StopSignal stop = new StopSignal();
        try (Relay relay = new Relay(new Home(rig.home), clock)) {
            relay.requireReady();
            Batch batch = relay.intake().storeFile("send", "a", Path.of(rig.file(csv)), "a.csv", Profile.none());
            try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                Future<Boolean> sending = CompletableFuture.supplyAsync(
                        () -> new Completion(relay, engine, stop)
                                .finish(Remit.ofBatches(List.of(batch.id())), () -> {}),
                        task -> new Thread(task).start());
                try {
                    Rig.eventually(condition);
                } finally {
                    stop.request();
                    sending.get();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWaitThatBeganInTheFutureIsOver(boolean whileRunning) throws Exception {
        ahead.set(Duration.ofDays(400));
        rig.fail(Script.Rule.of(Fault.UNAVAILABLE));

        sendUntil(Workload.csv(1, "wisecp"), () -> {
            assertThat(rig.ledger().rows("SELECT count(*) FROM history")).doesNotContain("0");
            if (whileRunning) {
                rig.sandbox.script().clear();
                ahead.set(Duration.ZERO);
                assertThat(rig.invoices("wisecp")).hasSize(1);
            }
        });
        rig.sandbox.script().clear();

        rig.run("resume", rig.newestBatch()).exits(0);
        assertThat(rig.invoices("wisecp")).hasSize(1);
    }

    @Test
    void aDoubtFromTheFutureIsLeftToAPerson() throws Exception {
        ahead.set(Duration.ofDays(400));
        rig.accounts("settle-time", "1h").fail(Script.Rule.of(Fault.DROP).atMost(1));
        sendUntil(
                Workload.csv(1, "navixy"), () -> assertThat(rig.statuses("N-0")).containsExactly("in_doubt"));

        assertThat(rig.accounts("settle-time", "300ms")
                        .run("resume", rig.newestBatch())
                        .exits(1)
                        .out())
                .contains("the clock has been set back");

        rig.run("resolve", "navixy", "N-0", "--resend").exits(0);
    }

    @Test
    void aJumpForwardDoesNotCutSettleTimeShort() throws Exception {
        rig.accounts("settle-time", "10m").fail(Script.Rule.of(Fault.DROP).atMost(1));

        sendUntil(Workload.csv(1, "navixy"), () -> {
            assertThat(rig.statuses("N-0")).containsExactly("in_doubt");
            ahead.set(Duration.ofMinutes(20));
            assertThat(Integer.parseInt(
                            rig.ledger().rows("SELECT looks FROM document").get(0)))
                    .isGreaterThan(1);
        });

        assertThat(rig.invoices("navixy")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"apipay, delivered", "navixy, in_doubt"})
    void aClockThatIsAheadDoesNotMakeOurOwnObjectLookOld(String type, String status) throws Exception {
        ahead.set(Duration.ofDays(400));
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));

        sendUntil(Workload.csv(1, type), () -> assertThat(rig.column("status")).containsExactly(status));

        assertThat(rig.invoices(type)).hasSize(1);
    }
}
