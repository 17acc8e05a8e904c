package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An API that takes its idempotency key in the address, and leaves the array out of an empty page. */
@StandIns({})
class QueryKeyAndEmptyPageTest extends RigTest {
    private static final String LOOK_UP = """
              look-up: {list: invoice.list, proves: absence}
            invoice.list: {kind: read, call: GET /bills, reply: reply.jslt, items: /found/bills, empty-when: {/time: present}}
            """;

    private final AtomicInteger writes = new AtomicInteger();

    private FakeApi losingTheFirstRequest(String page) {
        return new FakeApi(
                        rig,
                        request -> request.call().startsWith("GET")
                                ? FakeApi.json(200, page)
                                : writes.incrementAndGet() == 1 ? FakeApi.LOST : FakeApi.json(201, "{'id': 1}"))
                .account("");
    }

    @Test
    void theSameKeyGoesAgainInTheQuery() {
        FakeApi api = losingTheFirstRequest("").declare("", "  idempotency: {query: requestid, kept: 1h}\n");

        rig.send(FakeApi.csv("A")).exits(0);

        assertThat(api.seen)
                .hasSize(2)
                .extracting(FakeApi.Seen::query)
                .containsOnly(api.seen.get(0).query())
                .allMatch(query -> query.matches("requestid=[-0-9a-f]{36}"));
    }

    @Test
    void aReferenceWithTheSeparatorInItIsNeverProvedAbsent() {
        losingTheFirstRequest("{'found': {}, 'time': 5}")
                .declare("", LOOK_UP.replace("proves:", "with: {no: \"{references}\"}, separator: \"-\", proves:"));

        rig.send(FakeApi.csv("A-1")).exits(1);

        assertThat(rig.column("message").get(0)).contains("separator");
        assertThat(writes).hasValue(1);
    }

    @Test
    void pagingThatWouldEndEveryListAtItsFirstPageIsRefused() {
        losingTheFirstRequest("").declare("paging: {page: p, size: n, largest: 50, ends-below: 100}", LOOK_UP);

        assertThat(rig.send(FakeApi.csv("A")).exits(2).err()).contains("ends-below is more than largest");
    }

    @Test
    void anEmptyPageWithoutAnArrayProvesAbsence() {
        losingTheFirstRequest("{'found': {}, 'time': 5}").declare("", LOOK_UP);

        rig.send(FakeApi.csv("A")).exits(0);

        assertThat(writes).hasValue(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'found': {}}", "{'found': {'Bills': [{'id': 1}]}, 'time': 5}"})
    void anyOtherReplyWithoutTheArrayProvesNothing(String page) {
        losingTheFirstRequest(page).declare("", LOOK_UP);
        Running send = rig.start("send", rig.file(FakeApi.csv("A")));

        Rig.eventually(() -> assertThat(
                        rig.ledger().rows("SELECT message FROM document").get(0))
                .contains("unreadable reply"));

        send.stop();
        assertThat(writes).hasValue(1);
    }
}
