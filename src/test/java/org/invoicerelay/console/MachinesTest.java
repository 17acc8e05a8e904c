package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Signatures;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.YamlFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API, metrics, webhooks and notifications. */
@StandIns({"byl", "wisecp"})
class MachinesTest extends RigTest {
    private static final String SECRET = "webhook-secret-1";

    @Test
    void aBatchIsSubmittedAndReadAsTheDescriptionSays() {
        Visitor machine = new Visitor(rig.serve().url());
        JsonNode description =
                YamlFiles.parse(machine.api("GET", "/api/openapi.yaml", "").body(), "openapi.yaml");

        HttpResponse<String> accepted = machine.api(
                "POST",
                "/api/batches?name=jan.csv&set=provider=byl&set=title=Tea,%20green",
                "reference,unit_price\nA/1,10.50\n");

        assertThat(accepted.statusCode()).isEqualTo(202);
        rig.awaitBatches(1);
        JsonNode batch =
                Json.read(machine.api("GET", Visitor.location(accepted), "").body());
        JsonNode listed = Json.read(machine.api("GET", Visitor.location(accepted) + "/documents?status=delivered", "")
                        .body())
                .at("/documents/0");
        JsonNode document = Json.read(
                machine.api("GET", "/api/documents/" + listed.path("id"), "").body());
        assertThat(batch.toString()).contains("\"finished\":true", "\"received\":10.50");
        assertThat(document.at("/history/0/request/body/description").asText()).isEqualTo("Tea, green");
        assertThat(Json.read(machine.api("GET", "/api/documents?reference=A/1", "")
                                .body())
                        .at("/documents/0"))
                .isEqualTo(document);
        assertThat(names(description.at("/components/schemas/Batch/properties")))
                .isEqualTo(names(batch));
        assertThat(names(description.at("/components/schemas/Document/properties")))
                .isEqualTo(names(document));
        assertThat(AccessTest.routes().stream()
                        .filter(route -> route.contains("/api/") && !route.endsWith("yaml"))
                        .map(route -> route.split(" ")[1])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(names(description.path("paths")));
        assertThat(machine.api("GET", "/actuator/prometheus", "").body())
                .contains(
                        "relay_documents{status=\"delivered\"} 1.0",
                        "relay_backlog{account=\"byl\"} 0.0",
                        "relay_request_seconds_count{account=\"byl\"} 1",
                        "relay_oldest_doubt_seconds 0.0");
    }

    private static Set<String> names(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).collect(Collectors.toSet());
    }

    @ParameterizedTest
    @CsvSource({
        "POST /api/batches, 422, this is a PDF",
        "POST /api/batches?profile=../relay.yaml, 422, there is no profile",
        "GET /api/batches/none, 404, not found"
    })
    void aRefusalIsJsonWithTheCause(String call, int status, String cause) {
        HttpResponse<String> reply =
                new Visitor(rig.serve().url()).api(call.split(" ")[0], call.split(" ")[1], "%PDF-1.7");

        assertThat(reply.statusCode()).isEqualTo(status);
        assertThat(Json.read(reply.body()).path("error").asText()).contains(cause);
    }

    @Test
    void aWebhookCountsOnlyIfSignedAndInWhateverOrderItComes() throws GeneralSecurityException {
        Visitor byl = new Visitor(rig.accounts("webhook-secret", SECRET).serve().url());
        String paid = "{\"type\": \"invoice.paid\", \"data\": {\"object\": {\"id\": 101, \"status\": \"paid\"}}}";
        String voided = paid.replace("paid", "void");
        String early = paid.replace("101", "102");
        rig.send(Workload.csv(1, "byl")).exits(0);

        assertThat(byl.send("POST", "/webhooks/byl", paid).statusCode()).isEqualTo(401);
        assertThat(byl.send("POST", "/webhooks/byl", paid, "Byl-Signature", Signatures.of(voided, SECRET))
                        .statusCode())
                .isEqualTo(401);
        assertThat(byl.send("POST", "/webhooks/byl", " ".repeat(300_000)).statusCode())
                .isEqualTo(413);
        assertThat(rig.run("status", "N-0").out()).containsPattern("payment_status +open");

        for (String event : List.of(paid, paid, voided, early)) {
            assertThat(byl.send(
                                    "POST",
                                    "/webhooks/byl",
                                    event,
                                    "Byl-Signature",
                                    Signatures.of(event, SECRET),
                                    "Content-Type",
                                    "application/x-www-form-urlencoded")
                            .statusCode())
                    .isEqualTo(200);
        }
        rig.send(Workload.csv(2, "byl")).exits(0);

        Rig.eventually(() -> assertThat(rig.column("payment_status")).containsExactly("paid", "paid"));
    }

    @Test
    void aNotificationIsPostedOnceWhenABatchEndsAndWhenAPersonIsNeeded() throws IOException {
        List<String> received = new CopyOnWriteArrayList<>();
        HttpServer listener = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        listener.createContext("/hook", exchange -> {
            received.add(exchange.getRequestURI() + " "
                    + Json.read(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                            .path("text")
                            .asText());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        listener.start();
        try {
            rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("N-1"));
            rig.settings("notify: {url: 'http://127.0.0.1:"
                            + listener.getAddress().getPort() + "/hook?key=a%2Bb'}")
                    .serve();
            rig.send(Workload.csv(2, "wisecp")).exits(1);
            Rig.eventually(() -> assertThat(received).hasSize(2));
            rig.send(Workload.csv(1, "byl")).exits(0);

            Rig.eventually(() -> assertThat(received)
                    .map(post -> post.replaceFirst(" http://\\S+$", ""))
                    .containsExactlyInAnyOrder(
                            "/hook?key=a%2Bb " + rig.batches().get(0)
                                    + ": 1 delivered for 100.00 EUR, 1 in_doubt for 101.00 EUR",
                            "/hook?key=a%2Bb wisecp N-1 is in doubt (101.00 EUR): the reply was lost; the provider could not be asked: Endpoint not found",
                            "/hook?key=a%2Bb " + rig.lastBatch() + ": 1 delivered for 100.00 MNT"));
        } finally {
            listener.stop(0);
        }
    }
}
