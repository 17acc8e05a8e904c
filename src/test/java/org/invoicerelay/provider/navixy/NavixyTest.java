package org.invoicerelay.provider.navixy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import org.invoicerelay.app.Relay;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns("navixy")
class NavixyTest extends RigTest {
    @ParameterizedTest
    @CsvSource({
        "2, account_refused",
        "12, account_refused",
        "101, account_refused",
        "111, account_refused",
        "112, account_refused",
        "7, rejected",
        "6, unknown"
    })
    void anErrorCodeDecidesTheVerdict(int code, String verdict) {
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            Account account = relay.accounts().named("navixy");
            Reply reply = Reply.of(400, "{\"success\": false, \"status\": {\"code\": " + code + "}}", null);

            assertThat(account.processor()
                            .judge(account, account.mapping().operation("invoice.create"), reply)
                            .kind())
                    .isEqualTo(verdict);
        }
    }
}
