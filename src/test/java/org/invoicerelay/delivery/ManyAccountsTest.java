package org.invoicerelay.delivery;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;

/** Navixy needs an account for each customer, and so many accounts share their routes. */
@StandIns("navixy")
class ManyAccountsTest extends BothLedgers {
    private static final int ACCOUNTS = 40;

    private String invoicesFor(String settings) {
        IntStream.range(0, ACCOUNTS)
                .forEach(i -> rig.addAccount(
                        "c" + i, "navixy", "currency: EUR, api-key: " + Sandbox.KEY + "-" + i + ", " + settings));
        return IntStream.range(0, ACCOUNTS)
                .mapToObj(i -> "c%d,A,Tracking,%d\n".formatted(i, 100 + i))
                .collect(joining("", "provider,reference,description,unit_price\n", ""));
    }

    @Test
    void eachBillGoesWithItsOwnKeyAndALostReplyIsLookedUp() {
        String csv = invoicesFor("settle-time: 200ms");
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(3));
        rig.send(csv).exits(1);
        assertThat(rig.requests.stream()
                        .filter(request -> request.path().contains("create"))
                        .map(request -> request.body()))
                .hasSize(ACCOUNTS)
                .allSatisfy(body -> assertThat(body.path("hash").asText())
                        .isEqualTo(Sandbox.KEY + "-" + (body.findValue("sum").asInt() - 100)));
        assertThat(rig.results(rig.lastBatch()))
                .filteredOn(row -> row.get("url").isEmpty())
                .hasSize(3)
                .allSatisfy(row -> assertThat(row.get("message")).contains("1 object that may be this one"));
    }

    @Test
    void theVendorsLimitForOneAddressHoldsAcrossThem() {
        rig.send(invoicesFor("address-requests-per-second: 20")).exits(0);
        List<Long> left = rig.ledger().rows("SELECT started_at FROM history ORDER BY 1").stream()
                .map(Long::valueOf)
                .toList();
        assertThat(IntStream.range(20, ACCOUNTS).mapToLong(i -> left.get(i) - left.get(i - 20)))
                .hasSize(20)
                .allMatch(millis -> millis >= 1000);
    }

    @Test
    void accountsThatHangHoldUpNoOther() {
        String csv = invoicesFor("timeout: 5m, requests-per-second: 0");
        Semaphore replies = new Semaphore(0);
        AtomicInteger arrived = new AtomicInteger();
        rig.sandbox.observe((type, request) -> {
            if (arrived.incrementAndGet() < ACCOUNTS) {
                replies.acquireUninterruptibly();
            }
        });
        Running send = rig.start("send", rig.file(csv));
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("1 delivered"));
        replies.release(ACCOUNTS);
        send.result().exits(0);
    }
}
