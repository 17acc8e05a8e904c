package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.csv;
import static org.invoicerelay.rig.FakeApi.json;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Idempotency keys. */
@StandIns({})
class RepeatsTest extends BothLedgers {
    private final Map<String, Integer> billsByKey = new ConcurrentHashMap<>();

    private Answer bill(String key) {
        return json(201, "{'id': " + billsByKey.computeIfAbsent(key, fresh -> billsByKey.size() + 1) + "}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"header: Idempotency-Key", "field: key"})
    void aLostReplyIsRepeatedUnderItsKeyAndLeavesNoDoubt(String place) {
        AtomicInteger requests = new AtomicInteger();
        FakeApi api = new FakeApi(rig, request -> {
                    Answer answer = bill(
                            place.startsWith("field")
                                    ? request.json().path("key").asText()
                                    : request.header("Idempotency-Key"));
                    return switch (requests.incrementAndGet() % 4) {
                        case 1 -> FakeApi.LOST;
                        case 2 -> json(409, "{}");
                        default -> answer;
                    };
                })
                .declare("", "  idempotency: {" + place + ", kept: 24h}")
                .account("max-in-flight: 1");

        rig.send(csv("A", "B", "C")).exits(0);

        assertThat(billsByKey).hasSize(3);
        assertThat(rig.column("provider_id")).doesNotHaveDuplicates();
        assertThat(api.seen).hasSizeGreaterThan(3);
        assertThat(rig.ledger().rows("SELECT count(step_replies) FROM document"))
                .containsExactly("0");
    }

    /** Stops a send after one lost reply, with the repeat still to come. */
    private FakeApi stoppedAfterALostReply(String file) {
        rig.override("routes/errors.yaml", "redeliveryDelay: 20", "redeliveryDelay: 50000");
        AtomicInteger requests = new AtomicInteger();
        FakeApi api = new FakeApi(
                        rig, request -> requests.incrementAndGet() == 1 ? FakeApi.LOST : json(201, "{'id': 1}"))
                .declare("", "  idempotency: {header: Key, kept: 1h}")
                .account("");
        Running send = rig.start("send", file);
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT unsure FROM document")).containsExactly("1"));
        send.stop();
        rig.ledger().execute("UPDATE document SET due_at = 0");
        return api;
    }

    @Test
    void aRepeatHasTheSameBytesThoughTheTemplateAndTheBatchAreOthers() {
        FakeApi api = stoppedAfterALostReply(rig.file(csv("A")));
        api.template("request", "{\"body\": {\"changed\": .total}}");

        rig.send(csv("A") + "\n").exits(0);

        assertThat(api.seen)
                .hasSize(2)
                .extracting(request -> request.header("Key") + request.text())
                .containsOnly(api.seen.get(0).header("Key") + "{\"no\":\"A\",\"sum\":12.50}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"  idempotency: {header: Key, kept: 1ms}", ""})
    void onceTheKeyIsForgottenItIsADoubtAndNothingIsSent(String idempotency) {
        String file = rig.file(csv("A"));
        FakeApi api = stoppedAfterALostReply(file).declare("", idempotency);

        rig.run("send", file).exits(1);

        assertThat(rig.column("status")).containsExactly("in_doubt");
        assertThat(api.seen).hasSize(1);
        rig.run("resolve", "acme", "A", "--resend").exits(0);
    }

    @Test
    void aKeyDoesNotRecurAfterTheWholeHomeWasRestored() throws IOException {
        new FakeApi(rig, request -> bill(request.header("Key")))
                .declare("", "  idempotency: {header: Key, kept: 24h}")
                .account("");
        rig.send(csv("A")).exits(0);
        Backup.Whole backup = Backup.Whole.of(rig);
        rig.send(csv("B")).exits(0);
        backup.restore();

        rig.send(csv("C")).exits(0);

        assertThat(rig.column("provider_id")).containsExactly("3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'no': 'B-7'|in_doubt",
                "'no': 'A-17', 'who': 8|in_doubt",
                "'no': 'a-17', 'who': 7|delivered",
                "'no': 'A-1'|in_doubt"
            })
    void aReplyThatNamesAnotherReferenceOrCustomerIsNotOurs(String fields, String status) {
        FakeApi api = new FakeApi(rig, request -> json(200, "{'id': 1, " + fields + "}"))
                .template("request", "{\"body\": {\"no\": .reference, \"sum\": .total, \"who\": .customer_id}}")
                .template("reply", "{\"id\": .id, \"reference\": .no, \"customer_id\": .who}")
                .declare("", "  idempotency: {header: Key, kept: 24h}")
                .account("");

        rig.send(csv("A-17"), "--set", "customer_id=7");

        assertThat(rig.column("status")).containsExactly(status);
        assertThat(api.seen).hasSize(1);
    }
}
