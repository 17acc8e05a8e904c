package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import org.invoicerelay.app.Relay;
import org.invoicerelay.delivery.internal.http.CircuitBreaker;
import org.invoicerelay.delivery.internal.http.DailyQuota;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;

@StandIns({"byl", "wisecp"})
class DailyQuotaTest extends BothLedgers {
    @Test
    void whatDoesNotFitWaitsForTheNextDayWhicheverProcessAsks() {
        rig.accounts("requests-per-day", 5);
        String file = rig.file(Workload.csv(8, "byl"));
        assertThat(rig.run("check", file).out()).contains("byl needs about 8 calls, over 2 days at 5 a day.");

        assertThat(rig.run("send", file).exits(1).toString())
                .contains("5 delivered, 3 pending", "5 requests (requests-per-day) are used up");

        assertThat(rig.run("call", "byl", "invoice.get", "id:101").exits(1).err())
                .contains("are used up");
        rig.run("send", file).exits(1);
        assertThat(rig.requests).hasSize(5);
        rig.ledger().execute("UPDATE account SET quota_day = '2020-01-01'");
        rig.run("send", file).exits(0);
        assertThat(rig.column("attempts")).hasSize(8).containsOnly("1");
    }

    @Test
    void aCountedRequestIsNotHeldBackByALaterOneThatFindsTheQuotaSpent() throws InterruptedException {
        rig.accounts("requests-per-day", 1);
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            CircuitBreaker breaker = new CircuitBreaker(relay.clock());
            DailyQuota quota = new DailyQuota(
                    relay.accounts().find("byl").orElseThrow(), relay.ledger().conditions(), breaker, relay.clock());
            Thread later = new Thread(() -> quota.admit(() -> true));

            boolean admitted = quota.admit(() -> {
                later.start();
                Rig.eventually(() -> assertThat(later.getState()).isIn(Thread.State.BLOCKED, Thread.State.TERMINATED));
                return !breaker.isHeld();
            });
            later.join();

            assertThat(admitted).isTrue();
            assertThat(breaker.isHeld()).isTrue();
        }
    }

    @Test
    void aSpentQuotaStopsNoOtherCheckOfDoctorAndARaisedOneLiftsThePause() {
        rig.accounts("requests-per-day", 2);
        rig.send(Workload.csv(3, "byl")).exits(1);
        assertThat(rig.run("doctor").exits(1).out())
                .contains("FAILED  account byl: today's 2 requests", "account wisecp");
        assertThat(rig.run("status").out()).contains("are used up");

        rig.accounts("requests-per-day", 50);
        rig.run("call", "byl", "invoice.get", "N-0").exits(0);

        assertThat(rig.run("status").out()).doesNotContain("are used up");
    }

    @Test
    void aWaitOfManyHoursFailsNothingUnderServe() {
        FakeApi api = new FakeApi(rig, request -> Answer.empty(429).with("Retry-After", "36000"))
                .declare("", "")
                .account("max-attempts: 1");
        rig.serveRoutes();

        rig.write("inbox/a.csv", FakeApi.csv("A", "B", "C"));

        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("the provider asks for a wait"));
        assertThat(rig.ledger().rows("SELECT DISTINCT state FROM document")).containsExactly("queued");
        assertThat(api.seen).hasSize(1);
    }
}
