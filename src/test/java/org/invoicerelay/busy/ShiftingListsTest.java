package org.invoicerelay.busy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A list can find, but only a direct question proves absence. */
class ShiftingListsTest extends BusyCompany {
    /** As a copy of the mapping from before lists were ordered has it. */
    private void withoutOrder(String type) {
        if (type.equals("xero")) {
            rig.write(
                    "mappings/xero/provider.yaml",
                    rig.read("mappings/xero/provider.yaml").replaceAll("[&?]order=\\w+", ""));
        } else if (type.equals("quickbooks")) {
            rig.override("mappings/quickbooks/query.jslt", " ORDERBY Id", "");
        }
    }

    @ParameterizedTest
    @CsvSource({"stripe,true", "xero,true", "quickbooks,true", "xero,false", "quickbooks,false"})
    void aPaymentBetweenTwoPagesOfASyncMakesNothingMissing(String type, boolean ordered) {
        rig.pagesOf(type, 2);
        if (!ordered) {
            withoutOrder(type);
        }
        send(invoices(type, 6)).exits(0);
        List<String> ids = rig.column("provider_id");
        before(type, 2, listOf(type, "invoice"), () -> rig.colleague(type).pay(ids.get(0), BigDecimal.TEN));

        assertThat(rig.run("sync", type).exits(0).out()).contains("agrees with the ledger: 6 invoices");

        assertThat(rig.column("provider_status")).doesNotContain("missing");
    }

    @AtEach
    void anInvoiceThatIsReallyGoneIsMissingAndIsAskedForOnce(String type) {
        send(invoices(type, 2)).exits(0);
        String id = first("provider_id");
        rig.sandbox.books(type).remove("invoice", id);

        rig.run("sync", type).exits(1);
        rig.run("sync", type).exits(1);

        assertThat(status("N-0").path("provider_status").asText()).isEqualTo("missing");
        assertThat(rig.requests)
                .filteredOn(request ->
                        request.method().equals("GET") && request.path().contains(id))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xero", "quickbooks"})
    void aSyncThatStartsWhileARequestIsInFlightMakesNothingMissing(String type) throws Exception {
        rig.pagesOf(type, 2);
        send(invoices(type, 3)).exits(0);
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC());
                Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SERVE)) {
            CountDownLatch inFlight = new CountDownLatch(1);
            CountDownLatch listed = new CountDownLatch(1);
            rig.sandbox.observe((any, request) -> {
                if (!request.method().equals("GET")) {
                    inFlight.countDown();
                    Rig.eventually(() -> assertThat(listed.getCount()).isZero());
                } else if (request.query().toString().matches(".*(page=2|STARTPOSITION 3).*")
                        && listed.getCount() > 0) {
                    // The last page is answered, and the reply is delayed until the invoice is delivered.
                    rig.sandbox.script().delay(Duration.ofMillis(1500));
                    CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS)
                            .execute(() -> {
                                rig.sandbox.script().delay(Duration.ZERO);
                                listed.countDown();
                            });
                }
            });
            engine.startDelivering();
            rig.write("inbox/late.csv", HEADER + invoice(type, "LATE", "Ash", 5));
            inFlight.await();

            assertThat(engine.sync().run(type::equals).orElseThrow().agrees()).isTrue();
            rig.awaitBatches(2);
        }

        assertThat(status("LATE").path("provider_status").asText()).isNotEqualTo("missing");
    }

    @ParameterizedTest
    @CsvSource({"stripe,true", "xero,true", "quickbooks,true", "xero,false", "quickbooks,false"})
    void aCustomerWhoIsEditedBetweenTwoPagesIsNotCreatedAgain(String type, boolean ordered) {
        rig.pagesOf(type, 50);
        if (!ordered) {
            withoutOrder(type);
        }
        List<String> ids = rig.colleague(type).seed(120, 0);
        before(
                type,
                2,
                listOf(type, "customer"),
                () -> List.of(0, 1, 2).forEach(i -> rig.colleague(type).edit("customer", ids.get(i))));

        send(IntStream.range(0, 120)
                        .mapToObj(i -> invoice(type, "N-" + i, "Client " + i, 10)
                                .replace("Client " + i + ",", "Client " + i + " Ltd,"))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.sandbox.books(type).created("customer")).hasSize(121);
        assertThat(rig.invoices(type)).extracting(Made::customerIdOf).containsExactlyInAnyOrderElementsOf(ids);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xero", "quickbooks"})
    void pagesAndSharedCallsOfLongInvoicesAreHalved(String type) {
        String line = "x".repeat(200) + ",1,1,";
        send(IntStream.range(0, 60)
                        .mapToObj(i -> invoice(type, "N-" + i, "Ash", line).repeat(300))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.invoices(type)).hasSize(60);
        assertThat(rig.run("sync", type).exits(0).out()).contains("60 invoices for 18,000.00 GBP");
    }

    @Test
    void aQueryIsMeasuredAsItIsEscaped() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("Invoices").atMost(1));

        send(IntStream.range(0, 50)
                        .mapToObj(i -> invoice("xero", "Q1/27 #" + i + " A&B / C+D / E=F", "Ash", 10))
                        .collect(joining()))
                .exits(0);

        assertThat(rig.column("message")).hasSize(50).allMatch(message -> message.contains("found at the provider"));
        assertThat(rig.invoices("xero")).hasSize(50);
    }
}
