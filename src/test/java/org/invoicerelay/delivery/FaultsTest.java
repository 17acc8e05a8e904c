package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each kind of trouble on the wire comes to. */
@StandIns({"bazarbay", "billgate", "byl", "wisecp"})
class FaultsTest extends RigTest {
    @ParameterizedTest
    @EnumSource(
            names = {
                "DROP",
                "ERROR_BEFORE",
                "LOSE_REPLY",
                "ERROR_AFTER",
                "STALL",
                "HTML",
                "REDIRECT",
                "FLOOD",
                "TRICKLE"
            })
    void anUnknownOutcomeIsOneRequestAndStaysInDoubtWhenDroppedAgain(Fault fault) {
        rig.accounts("timeout", "1s").fail(Script.Rule.of(fault).atMost(1));

        for (int time = 0; time < 2; time++) {
            rig.send(Workload.csv(1, "wisecp")).exits(1);
            assertThat(rig.column("status")).containsExactly("in_doubt");
        }

        assertThat(rig.requests)
                .filteredOn(request -> request.method().equals("POST"))
                .hasSize(1);
        assertThat(rig.home.resolve("dead-letter/" + rig.lastBatch() + ".csv")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"wisecp, THROTTLE", "wisecp, UNAVAILABLE", "bazarbay, THROTTLE"})
    void aWaitThatTheProviderAsksForIsKept(String type, Fault fault) {
        List<Long> arrivals = new CopyOnWriteArrayList<>();
        rig.sandbox.observe((any, request) -> arrivals.add(System.nanoTime()));
        rig.fail(Script.Rule.of(fault).atMost(1));

        rig.send(Workload.csv(1, type)).exits(0);

        assertThat(arrivals).hasSize(2);
        assertThat(Duration.ofNanos(arrivals.get(1) - arrivals.get(0))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void aRefusedConnectionFailsWithoutDoubtAndCanBeReplayed() throws IOException {
        // Bound but not listening: nothing else can take the port, and every connection is refused.
        try (Socket closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            rig.settings("send: {patience: 1s}")
                    .editSettings(":" + rig.sandbox.port() + "/", ":" + closed.getLocalPort() + "/");
            rig.send(Workload.csv(30, "wisecp")).exits(1);
            assertThat(rig.column("status")).hasSize(30).containsOnly("failed");
            assertThat(rig.column("message")).allMatch(message -> message.contains("no connection"));
            rig.editSettings(":" + closed.getLocalPort() + "/", ":" + rig.sandbox.port() + "/");
        }

        Running one = rig.start("replay", rig.lastBatch());
        rig.run("replay", rig.lastBatch());
        one.result();

        assertThat(Workload.audit(rig.sandbox, "wisecp", 30, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered");
        assertThat(rig.home.resolve("dead-letter")).isEmptyDirectory();
    }

    @Test
    void anOutagePutsAHandfulInDoubtAndDelaysNoOtherAccount() {
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).at("wisecp").readsToo());
        rig.serveRoutes();

        rig.write("inbox/down.csv", Workload.csv(200, "wisecp"));
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Account wisecp is paused"));
        rig.write("inbox/up.csv", Workload.csv(20, "byl"));
        rig.awaitBatches(1);
        assertThat(rig.column("status")).hasSize(20).containsOnly("delivered");

        rig.sandbox.script().clear();
        rig.awaitBatches(2);
        Map<String, Long> counts = Workload.audit(
                rig.sandbox, "wisecp", 200, rig.results(rig.batches().get(0)));
        assertThat(counts).containsOnlyKeys("delivered", "in_doubt");
        assertThat(counts.get("in_doubt")).isLessThanOrEqualTo(9);
    }

    @Test
    void aSendLeavesTheBatchesOfServeWaiting() {
        rig.settings("send: {patience: 0s}")
                .fail(Script.Rule.of(Fault.ERROR_BEFORE).at("billgate").readsToo());
        rig.serveRoutes();
        rig.write("inbox/down.csv", Workload.csv(60, "billgate"));
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Account billgate is paused"));

        rig.send(Workload.csv(1, "byl")).exits(0);
        rig.sandbox.script().clear();

        rig.awaitBatches(2);
        assertThat(Workload.audit(
                        rig.sandbox, "billgate", 60, rig.results(rig.batches().get(0))))
                .containsOnlyKeys("delivered");
    }

    @Test
    void aStopFinishesWhatIsInFlightAndTheSameCommandCarriesOn() {
        rig.sandbox.script().delay(Duration.ofMillis(150));
        String file = rig.file(Workload.csv(300, "wisecp"));
        Running first = rig.start("send", file);
        Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(5));

        assertThat(first.stop().exits(1).out()).contains("pending").doesNotContain("in_doubt");
        rig.sandbox.script().delay(Duration.ZERO);
        rig.run("send", file).exits(0);

        assertThat(rig.batches()).hasSize(1);
        assertThat(Workload.audit(rig.sandbox, "wisecp", 300, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered");
    }

    @Test
    void sendingStopsWhenTheLedgerCannotBeWritten() {
        rig.run("status").exits(0);
        Jdbc ledger = new Jdbc("jdbc:sqlite:" + rig.home.resolve("ledger.db"));
        ledger.execute(
                "CREATE TRIGGER full BEFORE INSERT ON history WHEN (SELECT count(*) FROM history) > 20 BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
        String file = rig.file(Workload.csv(300, "billgate"));

        assertThat(rig.run("send", file).exits(1).err()).contains("the ledger cannot be used", "disk is full");
        assertThat(rig.invoices("billgate").size()).isBetween(20, 21 + 8);

        ledger.execute("DROP TRIGGER full");
        rig.run("send", file).exits(0);
        assertThat(Workload.audit(rig.sandbox, "billgate", 300, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered");
    }

    @Test
    void noMoreRequestsAreInFlightThanTheAccountAllows() {
        Semaphore gate = new Semaphore(0);
        AtomicInteger inFlight = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        rig.sandbox.observe((type, request) -> {
            most.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
            gate.acquireUninterruptibly();
            inFlight.decrementAndGet();
        });
        Running send = rig.accounts("max-in-flight", 3).start("send", rig.file(Workload.csv(50, "byl")));

        Rig.eventually(() -> assertThat(inFlight).hasValue(3));
        gate.release(50);

        send.result().exits(0);
        assertThat(most).hasValue(3);
    }

    @Test
    void aRequestCarriesOnlyTheHeadersItNeeds() throws IOException {
        List<Set<String>> seen = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            seen.add(Set.copyOf(exchange.getRequestHeaders().keySet()));
            byte[] echo = ("{\"message\": \"bad key "
                            + exchange.getRequestHeaders().getFirst("Apikey") + "\"}")
                    .getBytes(UTF_8);
            exchange.getResponseHeaders().set("Set-Cookie", "a=b");
            exchange.sendResponseHeaders(422, echo.length);
            exchange.getResponseBody().write(echo);
            exchange.close();
        });
        server.start();
        try {
            rig.accounts("max-in-flight", 1)
                    .editSettings(
                            ":" + rig.sandbox.port() + "/",
                            ":" + server.getAddress().getPort() + "/");
            rig.send(Workload.csv(2, "wisecp")).exits(1);
        } finally {
            server.stop(0);
        }

        assertThat(seen)
                .hasSize(2)
                .containsOnly(Set.of(
                        "Accept", "Apikey", "Connection", "Content-length", "Content-type", "Host", "User-agent"));
        assertThat(rig.column("message")).containsOnly("HTTP 422: bad key [secret]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"byl", "wisecp"})
    void oneRowsRefusalIsItsOwnAndEveryRowsIsTheAccounts(String type) {
        rig.fail(Script.Rule.of(Fault.FORBID).on("N-0"));
        rig.send(Workload.csv(3, type)).exits(1);
        assertThat(rig.column("status")).containsExactly("rejected", "delivered", "delivered");

        rig.fail(Script.Rule.of(Fault.FORBID).readsToo());
        rig.send(Workload.csv(40, type).replace("N-", "M-")).exits(1);

        assertThat(rig.column("message")).hasSize(40).allMatch(message -> message.contains("refuses the account"));
    }

    @Test
    void aSyncThatTakesEverySlotDoesNotStopDeliveries() {
        rig.send(Workload.csv(5, "byl")).exits(0);
        rig.accounts("requests-per-second", 4).settings("sync: {every: 10ms}").serveRoutes();
        Rig.eventually(() ->
                assertThat(rig.requests).anyMatch(request -> request.method().equals("GET")));
        rig.write("inbox/a.csv", Workload.csv(8, "byl"));
        rig.awaitBatches(2);
        assertThat(rig.invoices("byl")).hasSize(8);
    }
}
