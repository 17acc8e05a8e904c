package org.invoicerelay.component;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.camel.EndpointInject;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.component.mock.MockEndpoint;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.rig.Host;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.testkit.InvoiceRelayTest;
import org.invoicerelay.testkit.ProviderReplies;
import org.invoicerelay.testkit.RelayKit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.beans.factory.annotation.Autowired;

/** The component and the intake, delivery, settling and results routes, in a host. */
@Execution(ExecutionMode.SAME_THREAD)
@InvoiceRelayTest(
        classes = Host.class,
        properties = {
            Host.NO_WEB,
            Host.QUIET,
            "relay.providers.byl.project-id=1",
            "relay.providers.byl.max-in-flight=1",
            "relay.providers.byl.api-key=${NOT_SET}",
            "relay.providers.byl.base-url=https://byl.invalid",
            "relay.ledger.url=jdbc:postgresql://db.invalid/real",
            "relay.sources.erp.type=sql",
            "relay.sources.erp.url=jdbc:postgresql://db.invalid/erp"
        })
class SubmitTest {
    private static final String SUBMIT = "invoice-relay:submit?set.provider=byl&wait=true";

    @Autowired
    ProducerTemplate producer;

    @Autowired
    RelayKit kit;

    @EndpointInject("mock:byl")
    MockEndpoint byl;

    @SuppressWarnings("unchecked")
    private List<Map<String, Object>> submit(Object body) {
        return (List<Map<String, Object>>) producer.requestBody(SUBMIT, body);
    }

    private static Map<String, Object> row(String reference, Object price) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("REFERENCE", reference);
        row.put("description", "Rent");
        row.put("unit_price", price);
        return row;
    }

    @Test
    void takesAFileInAnyFormAndRowsOfAnyKindAsTheSameDocument(@TempDir Path folder) throws Exception {
        String csv = "reference;description;unit_price\nӨ-1;Rent;1.234,50\nӨ-1;Rent;0,30\n";
        File file = Files.writeString(folder.resolve("october.csv"), csv).toFile();
        byl.expectedMessageCount(1);
        byl.message(0).header(Exchange.HTTP_PATH).isEqualTo("/api/v1/projects/1/invoices");
        byl.message(0).simple("${body[client_reference_id]} ${body[amount]}").isEqualTo("Ө-1 1234.8");

        Exchange first = producer.send(SUBMIT, exchange -> exchange.getMessage().setBody(file));
        List<Map<String, Object>> later = Stream.of(
                        csv,
                        csv.getBytes(UTF_8),
                        new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_16)),
                        List.of(row("Ө-1", "1.234,50"), row("", "0,30")),
                        List.of(row("Ө-1", new BigDecimal("1234.500")), row("Ө-1", 0.1 + 0.2))
                                .iterator())
                .flatMap(body -> submit(body).stream())
                .toList();

        byl.assertIsSatisfied();
        String batch = first.getMessage().getHeader(InvoiceRelayHeaders.BATCH, String.class);
        assertThat(kit.home().resolve("archive/" + batch + "/october.csv")).hasSameBinaryContentAs(file.toPath());
        assertThat(kit.home().resolve("outbox/" + batch + "/summary.json"))
                .content()
                .contains("\"delivered\" : 1")
                .endsWith("}\n");
        assertThat(later)
                .hasSize(5)
                .allSatisfy(result -> assertThat(result)
                        .containsEntry("status", "duplicate")
                        .containsEntry("total", new BigDecimal("1234.80")));
        assertThat(later.get(0).keySet()).containsExactlyElementsOf(ResultRow.COLUMNS);
    }

    @Test
    void refusesWhatCouldBillWronglyAndStoresNoneOfIt() {
        Map.<Object, String>of(
                        row("A", 1),
                        "useIterator=false",
                        List.of(List.of("A", "1")),
                        "useMaps=true",
                        List.of(row("A", List.of(1, 2))),
                        "row 1, unit_price",
                        "reference,unit_price\n\"A,1\n",
                        "never closes")
                .forEach((body, words) -> assertThatThrownBy(() -> submit(body))
                        .cause()
                        .isInstanceOf(Refusal.class)
                        .hasMessageContaining(words));
        assertThatThrownBy(() -> producer.sendBody("invoice-relay:submit?set.provder=byl", "x"))
                .rootCause()
                .hasMessageContaining("provder");
        assertThat(submit(List.of())).isEmpty();
        assertThat(kit.statuses("A")).isEmpty();

        assertThat(submit(List.of(row("B", 10), row(null, 5))))
                .extracting(result -> result.get("status") + " " + result.get("total"))
                .containsExactly("delivered 10.00", "invalid 5.00");
    }

    @Test
    void aLostReplyIsLookedUpAndNeverSentAgain() {
        byl.whenExchangeReceived(1, ProviderReplies.lost());

        assertThat(submit(List.of(row("A", 10))))
                .singleElement()
                .satisfies(result ->
                        assertThat(result).containsEntry("status", "delivered").containsEntry("provider_id", "101"));
        assertThat(byl.getExchanges())
                .extracting(exchange -> exchange.getMessage().getHeader(Exchange.HTTP_METHOD))
                .containsExactly("POST", "GET");
    }

    @Test
    void scriptedRepliesGiveEachVerdictAndTheDeadLetterFile() throws IOException {
        byl.whenExchangeReceived(1, ProviderReplies.json(422, "{\"message\": \"=no; such, customer\"}"));
        byl.whenExchangeReceived(2, ProviderReplies.json(201, "{\"data\": {\"id\": 7}}"));
        byl.whenExchangeReceived(3, ProviderReplies.neverArrived());

        Exchange sent = producer.send(
                SUBMIT, exchange -> exchange.getMessage().setBody(List.of(row("=A", 1), row("B", 2), row("C", 3))));

        assertThat(Stream.of("=A", "B", "C").flatMap(reference -> kit.statuses(reference).stream()))
                .containsExactly("rejected", "delivered", "in_doubt");
        String batch = sent.getMessage().getHeader(InvoiceRelayHeaders.BATCH, String.class);
        assertThat(Files.readString(kit.home().resolve("dead-letter/" + batch + ".csv")))
                .startsWith(
                        "\ufeffREFERENCE,description,unit_price,relay_status,relay_message,relay_reading\r\n'=A,Rent,1,rejected,\"HTTP 422: =no; such, customer\",");
        assertThat(Files.readAllLines(kit.home().resolve("outbox/" + batch + "/receipts.jsonl")))
                .singleElement()
                .asString()
                .endsWith("\"reply\":{\"data\": {\"id\": 7}}}");
    }

    @Test
    void aWaitThatRunsOutFailsTheExchangeButNotTheBatch() throws Exception {
        producer.getCamelContext().getRouteController().stopRoute("invoice-relay-deliver-byl");

        Exchange sent = producer.send(
                SUBMIT + "&timeout=300ms", exchange -> exchange.getMessage().setBody(List.of(row("A", 1))));

        assertThat(sent.getException())
                .isInstanceOf(TimeoutException.class)
                .hasMessageContaining(sent.getMessage().getHeader(InvoiceRelayHeaders.BATCH) + " has not ended");
        assertThat(kit.statuses("A")).containsExactly("pending");
        producer.getCamelContext().getRouteController().startRoute("invoice-relay-deliver-byl");
        Rig.eventually(() -> assertThat(kit.statuses("A")).containsExactly("delivered"));
    }
}
