package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.csv;
import static org.invoicerelay.rig.FakeApi.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An API that makes a draft, and issues it at a second call. */
class SeveralCallsTest extends RigTest {
    private static final String YAML = """
            auth: bearer
            currency: EUR
            in-order: true
            operations:
              invoice.create:
                lines: required
                read-by: invoice.get
                look-up: {list: invoice.list, with: {no: '{reference}'}, proves: absence}
                steps:
                  - {name: payer, kind: read, call: GET /payer, reply: reply.jslt}
                  - {name: draft, call: POST /bills, request: request.jslt, reply: reply.jslt}
                  - {name: issue, call: 'POST /bills/{id}/issue', reply: reply.jslt, leaves: issued}
              invoice.get: {kind: read, call: 'GET /bills/{id}', reply: reply.jslt, target: invoice}
              invoice.list: {kind: read, call: GET /bills, reply: reply.jslt, items: ''}
            """;

    private final List<ObjectNode> bills = new CopyOnWriteArrayList<>();
    private final List<String> issued = new CopyOnWriteArrayList<>();
    private final Map<String, String> trouble = new ConcurrentHashMap<>();
    private FakeApi api;

    @BeforeEach
    void serve() {
        api = new FakeApi(rig, request -> switch (requireNonNullElse(trouble.remove(request.call()), "")) {
                    case "request" -> FakeApi.LOST;
                    case "reply" -> {
                        work(request);
                        yield FakeApi.LOST;
                    }
                    case "refusal" -> json(422, "{'message': 'the period is closed'}");
                    default -> work(request);
                })
                .declare(YAML)
                .account("")
                .template("request", "{\"body\": {\"no\": .reference, \"sum\": .total, \"payer\": .steps.payer.id}}");
    }

    private Answer work(FakeApi.Seen request) {
        if (request.call().equals("GET /payer")) {
            return json(200, "{'id': 44}");
        } else if (request.call().equals("GET /bills")) {
            return Answer.json(
                    200,
                    Json.array()
                            .addAll(bills.stream()
                                    .filter(bill -> request.query()
                                            .equals("no=" + bill.path("no").asText()))
                                    .toList()));
        } else if (request.call().equals("POST /bills")) {
            bills.add(((ObjectNode) request.json()).put("id", bills.size() + 1).put("state", "draft"));
            return json(201, "{'id': " + bills.size() + "}");
        }
        ObjectNode bill = bills.get(Integer.parseInt(request.call().split("/")[2]) - 1);
        if (request.call().endsWith("/issue")) {
            issued.add(bill.put("state", "issued").path("no").asText());
        }
        return Answer.json(200, bill);
    }

    @ParameterizedTest
    @CsvSource({
        "GET /payer, reply",
        "POST /bills, request",
        "POST /bills, reply",
        "POST /bills/1/issue, request",
        "POST /bills/1/issue, reply"
    })
    void whateverIsLostEachIsDraftedOnceAndIssuedOnceInOrder(String call, String lost) {
        trouble.put(call, lost);

        rig.send(csv("A", "B")).exits(0);

        assertThat(trouble).isEmpty();
        assertThat(bills)
                .extracting(bill -> bill.path("no").asText() + bill.path("payer"))
                .containsExactly("A44", "B44");
        assertThat(issued).containsExactly("A", "B");
        assertThat(rig.column("provider_id")).containsExactly("1", "2");
        assertThat(rig.column("provider_status")).containsOnly("issued");
    }

    @Test
    void aRefusalAfterTheDraftNamesItAndNoCopyMakesASecond() {
        trouble.put("POST /bills/1/issue", "refusal");

        rig.send(csv("A")).exits(1);
        assertThat(rig.column("message").get(0))
                .contains("has it as 1, unfinished before the step issue", "the period is closed");
        rig.send(csv("A")).exits(1);
        assertThat(rig.run("resolve", "acme", "A", "--delivered", "1").exits(2).err())
                .contains("is still draft");
        rig.run("resolve", "acme", "A", "--resend").exits(0);

        assertThat(bills).hasSize(1);
        assertThat(issued).containsExactly("A");
        assertThat(rig.statuses("A")).containsExactly("delivered", "duplicate");
    }

    @Test
    void aDraftThatAPersonFindsIsStillIssued() {
        api.declare(YAML.replaceFirst("look-up: .*", ""));
        trouble.put("POST /bills", "reply");
        rig.send(csv("A")).exits(1);

        rig.run("resolve", "acme", "A", "--delivered", "1").exits(0);

        assertThat(bills).hasSize(1);
        assertThat(issued).containsExactly("A");
    }

    @Test
    void aCancelBetweenTwoCallsStopsThereAndSaysWhatIsLeft() {
        rig.override("routes/errors.yaml", "redeliveryDelay: 20", "redeliveryDelay: 50000");
        api.declare(YAML.replace("leaves: issued", "errors: [{status: 422, verdict: not_taken}]"));
        trouble.put("POST /bills/1/issue", "refusal");
        Running send = rig.start("send", rig.file(csv("A")));
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT tries FROM document")).containsExactly("1"));

        assertThat(rig.run("cancel", "acme", "A").exits(1).out()).contains("in_doubt");

        send.result().exits(1);
        assertThat(rig.column("message").get(0)).contains("has it as 1", "cancelled by");
        assertThat(issued).isEmpty();
    }

    @Test
    void aFaultInALaterTemplateIsFoundBeforeAnyDraft() {
        api.declare(YAML.replace("leaves: issued", "request: issue.jslt"))
                .template("issue", "{\"body\": {\"on\": .isue_date}}");

        rig.send(csv("A")).exits(1);

        assertThat(rig.column("message").get(0)).contains("issue.jslt", "the nearest is issue_date");
        assertThat(api.seen).isEmpty();
    }
}
