package org.invoicerelay.component;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Processor;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.engine.PooledExchangeFactory;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Remote;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An events route in the home folder, under the commands. */
@StandIns("byl")
class EventsTest extends BothLedgers {
    private void listen(String name, String types, String before) {
        rig.write("routes/" + name + ".yaml", """
                - from:
                    uri: "invoice-relay:events?name=%1$s&retryDelay=100ms%2$s"
                    steps:
                      %3$s
                      - setBody: {simple: "${header.InvoiceRelayEvent} ${body[reference]} ${body[status]} ${body[payment_status]}"}
                      - to:
                          uri: "file:%4$s"
                          parameters: {fileName: %1$s.txt, fileExist: Append, appendChars: '\\n'}
                """.formatted(name, types, before, rig.home));
    }

    private List<String> heard(String name) {
        return Files.exists(rig.home.resolve(name + ".txt"))
                ? rig.read(name + ".txt").lines().map(String::strip).toList()
                : List.of();
    }

    @Test
    void eachStatusAndPaymentIsHeardOnceAndAsItThenStood() {
        rig.accounts("max-in-flight", 1);
        listen("all", "", "");
        listen("money", "&types=paid,batch_finished", "");
        String csv = "provider,reference,title,unit_price\nbyl,A,Rent,10\nbyl,B,Rent,x\n";

        rig.send(csv).exits(1);
        rig.send(csv).exits(1);
        rig.sandbox.pay("byl", Sandbox.KEY, "101");
        rig.run("sync", "byl");
        rig.run("sync", "byl");

        assertThat(heard("all"))
                .containsExactly(
                        "invalid B invalid",
                        "delivered A delivered open",
                        "invalid B invalid",
                        "duplicate A duplicate open",
                        "paid A delivered paid");
        assertThat(heard("money")).containsExactly("batch_finished", "batch_finished", "paid A delivered paid");
        assertThat(rig.ledger().rows("SELECT count(*) FROM event")).containsExactly("0");
    }

    @Test
    void aFailedEventIsNotHeardWhenExchangesArePooled() {
        AtomicInteger tries = new AtomicInteger();
        rig.send("provider,reference,title,unit_price\nbyl,A,Rent,10\n").exits(0);
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            DefaultCamelContext camel = new DefaultCamelContext();
            camel.getCamelContextExtension().setExchangeFactory(new PooledExchangeFactory());
            camel.getRegistry().bind("failsOnce", (Processor) exchange -> {
                if (tries.incrementAndGet() == 1) {
                    throw new IllegalStateException("not now");
                }
            });
            listen("pooled", "&types=paid", "- process: {ref: failsOnce}");
            Engine engine = new Engine(relay, relay.accounts(), Engine.Mode.SEND, camel);
            try (engine) {
                camel.start();
                relay.ledger().payments().notice("byl", Remote.withId("101").with("payment_status", "paid"));

                Rig.eventually(() -> assertThat(heard("pooled")).containsExactly("paid A delivered paid"));
            }
        }
    }

    @Test
    void aStuckListenerShowsWhereverProblemsAreShown() {
        FakeApi hook = new FakeApi(rig, request -> FakeApi.json(200, "{}"));
        rig.settings("notify: {url: 'http://127.0.0.1:" + rig.sandbox.port() + "/acme/hook'}");
        listen("stuck", "", "- throwException: {exceptionType: java.lang.IllegalStateException, message: not now}");
        Running server = rig.serve();
        Visitor monitor = new Visitor(server.url());

        rig.write("inbox/a.csv", "provider,reference,title,unit_price\nbyl,A,Rent,10\n");

        Rig.eventually(
                () -> assertThat(monitor.api("GET", "/actuator/health", "").body())
                        .contains("DEGRADED", "listener stuck", "not now"));
        assertThat(monitor.api("GET", "/actuator/prometheus", "").body())
                .contains("relay_listeners_stuck 1.0")
                .containsPattern("relay_listeners_backlog [1-9]");
        Rig.eventually(
                () -> assertThat(hook.seen).anyMatch(request -> request.text().contains("Listener stuck is stuck: ")));
        assertThat(rig.run("status").out()).contains("Listener stuck is stuck: ", "not now");
        monitor.signIn(Rig.PASSWORD);
        assertThat(monitor.get("/").body()).contains("Listener stuck", "its route keeps failing");
        server.stop();
        listen("stuck", "", "");
        Visitor again = new Visitor(rig.serve().url());
        Rig.eventually(() ->
                assertThat(again.api("GET", "/actuator/health", "").body()).doesNotContain("DEGRADED"));
    }

    @Test
    void eachPartPaymentIsHeard() {
        Shop shop = new Shop(rig);
        listen("money", "&types=part_paid,paid", "");
        rig.send(Shop.HEADER + Shop.row("invoice.create", "A", "", 100)).exits(0);

        for (int amount : List.of(30, 0, 20, 50)) {
            shop.customerPays("A", amount);
            rig.run("sync", "acme").exits(0);
        }

        assertThat(heard("money"))
                .containsExactly("part_paid A delivered open", "part_paid A delivered open", "paid A delivered paid");
    }

    @Test
    void aRouteThatFailsOrIsAwayMissesNothingAndChangesNoVerdict() throws IOException {
        rig.accounts("max-in-flight", 1);
        listen("erp", "", "- throwException: {exceptionType: java.io.IOException, message: down}");
        rig.send(Workload.csv(2, "byl")).exits(0);
        Files.delete(rig.home.resolve("routes/erp.yaml"));
        rig.send(Workload.csv(3, "byl")).exits(0);
        assertThat(rig.run("doctor").out()).contains("listener erp has 7 events waiting");

        listen("erp", "&types=delivered", "");
        listen("late", "", "");
        rig.serveRoutes();

        Rig.eventually(() -> assertThat(heard("erp"))
                .containsExactly(
                        "delivered N-0 delivered open",
                        "delivered N-1 delivered open",
                        "delivered N-2 delivered open"));
        assertThat(heard("late")).isEmpty();
        assertThat(rig.run("ledger", "forget-listener", "erp").exits(2).err()).contains("is listening");
    }

    @Test
    void twoNodesHandOverEachEventOnce() {
        listen("erp", "&types=delivered", "");
        Running first = rig.serve();
        rig.serveRoutes();
        rig.send(Workload.csv(20, "byl")).exits(0);
        Rig.eventually(() -> assertThat(heard("erp")).hasSize(20));
        first.stop();
        rig.send(Workload.csv(30, "byl")).exits(0);

        Rig.eventually(() -> assertThat(heard("erp")).hasSize(30).doesNotHaveDuplicates());
    }

    @Test
    void nothingIsKeptWithoutAListenerOrForOneThatIsForgotten() throws IOException {
        listen("gone", "", "");
        rig.send(Workload.csv(1, "byl"));
        Files.delete(rig.home.resolve("routes/gone.yaml"));
        rig.send(Workload.csv(2, "byl"));
        assertThat(rig.ledger().rows("SELECT count(*) FROM event")).containsExactly("3");

        rig.run("ledger", "forget-listener", "gone").exits(0);
        rig.send(Workload.csv(3, "byl"));

        assertThat(rig.ledger().rows("SELECT count(*) FROM event")).containsExactly("0");
    }

    @ParameterizedTest
    @CsvSource({"&types=payed, the nearest is paid", "&nmae=x, nmae"})
    void aMistypedOptionStopsTheStart(String option, String words) {
        listen("erp", option, "");

        assertThat(rig.send(Workload.csv(1, "byl")).exits(2).err()).contains("routes/erp.yaml", words);
    }
}
