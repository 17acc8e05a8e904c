package org.invoicerelay.provider.apipay;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.time.Clock;
import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Signatures;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ApiPay has beyond the shared contract. */
class ApipayTest extends RigTest {
    @ParameterizedTest
    @CsvSource({
        "429, tariff_limit_reached, account_refused",
        "429, kyc_daily_limit_reached, account_refused",
        "429, '', not_taken",
        "409, kaspi_session_expired, account_refused",
        "503, kaspi_session_invalid, account_refused",
        "503, invoices_disabled, not_taken",
        "503, '', unknown",
        "409, duplicate_idempotency_key, unknown",
        "422, amount_must_be_whole_tenge, rejected"
    })
    void anErrorCodeDecidesTheVerdict(int status, String code, String verdict) {
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            Account account = relay.accounts().named("apipay");

            assertThat(account.processor()
                            .judge(
                                    account,
                                    account.mapping().operation("invoice.create"),
                                    Reply.of(status, "{\"error_code\": \"" + code + "\"}", null))
                            .kind())
                    .isEqualTo(verdict);
        }
    }

    @Test
    void aLostRequestIsSentAgainAlthoughAnotherReferenceContainsItsOwn() {
        rig.send(Workload.csv(1, "apipay").replace("N-0", "N-01")).exits(0);
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.send(Workload.csv(1, "apipay")).exits(0);

        assertThat(rig.column("provider_id")).containsExactly("102");
    }

    @ParameterizedTest
    @CsvSource({"100.00, delivered", "999.00, in_doubt"})
    void anInvoiceThatAlreadyHasTheKeyIsAdoptedOnlyIfItIsTheSameBill(String amount, String status) {
        rig.sandbox
                .books("apipay")
                .add(
                        "invoice",
                        7,
                        Json.object()
                                .put("id", 7)
                                .put("status", "pending")
                                .put("amount", amount)
                                .put("phone", "87001234567")
                                .put("external_order_id", "N-0")
                                .put("external_order_id_idempotency", "N-0"));

        rig.send(Workload.csv(1, "apipay"));

        assertThat(rig.column("status")).containsExactly(status);
        assertThat(rig.invoices("apipay")).hasSize(1);
    }

    @Test
    void anExpiredInvoiceCanStillTurnPaidByASignedWebhook() throws GeneralSecurityException {
        Visitor apipay = new Visitor(
                rig.accounts("webhook-secret", "webhook-secret-1").serve().url());
        rig.send(Workload.csv(1, "apipay")).exits(0);

        for (List<String> step :
                List.of(List.of("expired", "cancelled"), List.of("paid", "paid"), List.of("pending", "paid"))) {
            String event = "{\"event\": \"invoice.status_changed\", \"invoice\": {\"id\": 101, \"status\": \""
                    + step.get(0) + "\"}}";
            assertThat(apipay.send(
                                    "POST",
                                    "/webhooks/apipay",
                                    event,
                                    "X-Webhook-Signature",
                                    "sha256=" + Signatures.of(event, "other"))
                            .statusCode())
                    .isEqualTo(401);
            assertThat(apipay.send(
                                    "POST",
                                    "/webhooks/apipay",
                                    event,
                                    "X-Webhook-Signature",
                                    "sha256=" + Signatures.of(event, "webhook-secret-1"))
                            .statusCode())
                    .isEqualTo(200);
            assertThat(rig.run("status", "N-0").out()).containsPattern("payment_status +" + step.get(1));
        }
    }
}
