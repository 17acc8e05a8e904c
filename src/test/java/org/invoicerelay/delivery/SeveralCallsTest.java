package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.csv;
import static org.invoicerelay.rig.FakeApi.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.invoicerelay.app.Relay;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An API that makes a draft, and issues it at a second call. */
@StandIns({})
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
            if (!request.text().isEmpty()) {
                bill.setAll((ObjectNode) request.json());
            }
        } else if (request.call().endsWith("/void")) {
            bill.put("state", "void")
                    .withArrayProperty("voided")
                    .add(request.json().path("version"));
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
    void aDraftIsStillAccountedForWhenALookUpEndsItsLastAttempt() {
        rig.editSettings("settle-time: 200ms", "settle-time: 200ms, max-attempts: 1");
        trouble.put("POST /bills/1/issue", "request");

        rig.send(csv("A")).exits(1);

        assertThat(rig.column("status")).containsExactly("in_doubt");
        assertThat(rig.column("message").get(0)).contains("has it as 1", "gave up after");
        rig.run("resolve", "acme", "A", "--resend").exits(0);
        assertThat(bills).hasSize(1);
        assertThat(issued).containsExactly("A");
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
        Running send = sendUntilADraftWaits();

        assertThat(rig.run("cancel", "acme", "A").exits(1).out()).contains("in_doubt");

        send.result().exits(1);
        assertThat(rig.column("message").get(0)).contains("has it as 1", "cancelled by");
        assertThat(issued).isEmpty();
    }

    @Test
    void aCopyThatTakesOverADraftAndIsCancelledUnsentCanStillBeResolved() {
        sendUntilADraftWaits().stop();
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            relay.ledger().conditions().hold("acme", "a test");
        }
        Running second = rig.start("send", rig.file(csv("A", "B")));
        Rig.eventually(
                () -> assertThat(rig.ledger().rows("SELECT state FROM document WHERE reference = 'A' ORDER BY id"))
                        .containsExactly("waiting", "queued"));
        assertThat(rig.run("cancel", rig.newestBatch()).out()).contains("in_doubt", "has it as 1");
        second.result().exits(1);
        rig.run("account", "resume", "acme").exits(0);
        bills.get(0).put("state", "issued");

        rig.run("resolve", "acme", "A", "--delivered", "1").exits(0);

        assertThat(rig.statuses("A")).containsExactly("duplicate", "delivered");
        assertThat(bills).hasSize(1);
    }

    /** The draft is made, and the next attempt to issue it is far off. */
    private Running sendUntilADraftWaits() {
        rig.override("routes/errors.yaml", "redeliveryDelay: 20", "redeliveryDelay: 50000");
        api.declare(YAML.replace("leaves: issued", "errors: [{status: 422, verdict: not_taken}]"));
        trouble.put("POST /bills/1/issue", "refusal");
        Running send = rig.start("send", rig.file(csv("A")));
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT tries FROM document")).containsExactly("1"));
        return send;
    }

    @Test
    void aLostReplyAtALaterStepNamesTheStepAndTheDraft() {
        api.declare(YAML.replace(
                "reply: reply.jslt, target: invoice", "reply: reply.jslt, target: invoice, unconfirmed: true"));
        trouble.put("POST /bills/1/issue", "request");
        trouble.put("GET /bills/1", "refusal");

        rig.send(csv("A"));

        assertThat(rig.ledger().rows("SELECT message FROM history"))
                .anyMatch(message -> message.contains("has it as 1, and at the step issue the reply was lost"));
    }

    @Test
    void aDraftThatHasLostItsLinesIsNotIssued() {
        api.template("request", "{\"body\": {\"no\": .reference, \"sum\": 0, \"meant\": .total}}");
        trouble.put("POST /bills", "reply");

        rig.send(csv("A")).exits(1);

        assertThat(rig.column("status")).containsExactly("in_doubt");
        assertThat(issued).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
     invoice.void: {target: invoice, steps: [{name: a, call: POST /a}, {name: b, call: POST /b}]} | only a .create can have a step after its write
     invoice.void: {steps: [{name: a, call: POST /a}]}                                            | needs target
     bill.list: {kind: read, call: GET /b, items: /all, empty-when: {/fault: [absent]}}           | any error would pass for one
     """)
    void aMistakeThatWouldRepeatAWriteIsRefused(String operation, String message) {
        api.declare(YAML + "  " + operation + "\n");

        assertThat(rig.send(csv("A")).exits(2).err()).contains(message);
    }

    @ParameterizedTest
    @CsvSource({"12.50, 0, 1", "25, 1, 0"})
    void aDraftIsIssuedOnlyIfItsTotalAgrees(String total, int exitCode, int timesIssued) {
        api.template("draft", "{\"id\": .id, \"total\": " + total + "}")
                .declare(YAML.replace("request.jslt, reply: reply.jslt", "request.jslt, reply: draft.jslt")
                        .replace("leaves: issued", "leaves: issued, only-if-total-agrees: true"));

        rig.send(csv("A")).exits(exitCode);

        assertThat(issued).hasSize(timesIssued);
        assertThat(rig.column("status")).containsExactly(timesIssued == 0 ? "in_doubt" : "delivered");
    }

    @Test
    void aReplayReadsAgainWhatItsWriteDependsOn() {
        rig.editSettings("s3cret-key-1,", "s3cret-key-1, max-attempts: 1,");
        api.declare(YAML.replace(
                "request: request.jslt,", "request: request.jslt, errors: [{status: 422, verdict: not_taken}],"));
        trouble.put("POST /bills", "refusal");
        rig.send(csv("A")).exits(1);

        rig.run("replay", rig.ledger().rows("SELECT name FROM batch").get(0)).exits(0);

        assertThat(api.calls())
                .containsExactly("GET /payer", "POST /bills", "GET /payer", "POST /bills", "POST /bills/1/issue");
    }

    @Test
    void anEmptyDraftIsAdoptedAndFilled() {
        api.template("request", "{\"body\": {\"no\": .reference, \"sum\": 0}}")
                .template("issue", "{\"body\": {\"sum\": .total}}")
                .declare(YAML.replace("leaves: issued", "request: issue.jslt, leaves: issued")
                        .replace("proves:", "empty-draft: draft, proves:"));
        trouble.put("POST /bills", "reply");

        rig.send(csv("A")).exits(0);

        assertThat(bills).extracting(bill -> bill.path("sum").asText()).containsExactly("12.50");
        assertThat(issued).containsExactly("A");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "request", "reply"})
    void aVoidReadsTheVersionFirstAndIsMadeOnce(String lost) {
        api.template("version", "{\"id\": .id, \"version\": .state}")
                .template("void", "{\"body\": {\"version\": .steps.current.version}}")
                .declare(YAML + """
         invoice.void:
           target: invoice
           read-by: invoice.get
           steps:
             - {name: current, kind: read, call: 'GET /bills/{id}', reply: version.jslt}
             - {name: void, call: 'POST /bills/{id}/void', request: void.jslt, leaves: void}
         """.indent(2));
        rig.send(csv("A")).exits(0);
        trouble.put("POST /bills/1/void", lost);

        rig.send("provider,operation,reference,target\nacme,invoice.void,V,A\n").exits(0);

        assertThat(bills.get(0).path("voided")).hasToString("[\"issued\"]");
    }

    @Test
    void aTemplateMayUseAnEarlierStepsMap() {
        api.template("payer", "{\"id\": .id, \"codes\": {\"0\": \"FREE\"}}")
                .template(
                        "request",
                        "{\"body\": {\"no\": .reference, \"sum\": .total, \"code\": get-key(.steps.payer.codes, string(.lines[0].tax_rate))}}")
                .declare(YAML.replace("GET /payer, reply: reply.jslt", "GET /payer, reply: payer.jslt"));

        rig.send(csv("A")).exits(0);

        assertThat(bills.get(0).path("code").asText()).isEqualTo("FREE");
    }

    @Test
    void aCaseCanTestALaterStepsRequest() {
        api.template("issue", "{\"body\": {\"by\": .steps.payer.id}}")
                .declare(YAML.replace("leaves: issued", "request: issue.jslt"));
        String cases = """
      - rows: "reference,unit_price\\nA,5"
        step: issue
        earlier: '{"payer": {"id": 7}}'
        call: POST /bills/id-of-A/issue
        body: '{"by": %d}'
      """;

        rig.write("mappings/acme/cases.yaml", cases.formatted(7));
        rig.run("mapping", "test", "acme").exits(0);
        rig.write("mappings/acme/cases.yaml", cases.formatted(8));
        assertThat(rig.run("mapping", "test", "acme").exits(1).out()).contains("but got {\"by\":7}");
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
