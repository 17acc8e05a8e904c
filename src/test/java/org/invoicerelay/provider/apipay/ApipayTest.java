package org.invoicerelay.provider.apipay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Signatures;
import org.invoicerelay.rig.StandIns;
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
@StandIns("apipay")
class ApipayTest extends RigTest {
    @ParameterizedTest
    @CsvSource({
        "429, tariff_limit_reached, account_refused",
        "429, kyc_daily_limit_reached, account_refused",
        "429, '', not_taken",
        "429, outstanding_recipient_limit, rejected",
        "429, recipient_fanout_exceeded, account_refused",
        "400, kaspi_session_not_configured, account_refused",
        "400, organization_required, account_refused",
        "400, Organization not verified, account_refused",
        "400, sandbox_invoice_limit, account_refused",
        "422, connection_ambiguous, account_refused",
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

    @Test
    void aSpentTariffWaitsUntilItsReset() {
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            Account account = relay.accounts().named("apipay");
            Reply reply = Reply.of(
                    429,
                    "{\"error_code\": \"tariff_limit_reached\", \"reset_at\": \""
                            + Instant.now().plusSeconds(7200) + "\"}",
                    null);

            assertThat(account.processor().judge(account, account.mapping().operation("invoice.create"), reply))
                    .isInstanceOfSatisfying(
                            Verdict.NotTaken.class,
                            wait -> assertThat(wait.retryAfter()).isBetween(Duration.ofHours(1), Duration.ofHours(2)));
        }
    }

    @Test
    void anErrorGivesItsReasonAndCanTurnBackAndARefundOutranksThePayment() throws GeneralSecurityException {
        Visitor apipay = new Visitor(
                rig.accounts("webhook-secret", "webhook-secret-1").serve().url());
        rig.send(Workload.csv(1, "apipay")).exits(0);

        for (String step : List.of(
                "status_changed | 'status': 'error', 'error_code': 'no_kaspi', 'error_message': 'Unknown phone' | cancelled error ApiPay reports an error (no_kaspi: Unknown phone); the invoice can still return",
                "status_changed | 'status': 'pending' | open pending .",
                "status_changed | 'status': 'paid', 'is_sandbox': true | open pending .",
                "status_changed | 'status': 'paid' | paid paid .",
                "refunded | 'status': 'paid', 'is_fully_refunded': true | cancelled refunded .",
                "status_changed | 'status': 'paid' | cancelled refunded .")) {
            String[] parts = step.split(" \\| ");
            String event = ("{'event': 'invoice." + parts[0] + "', 'invoice': {'id': 101, " + parts[1] + "}}")
                    .replace('\'', '"');
            apipay.send(
                    "POST",
                    "/webhooks/apipay",
                    event,
                    "X-Webhook-Signature",
                    "sha256=" + Signatures.of(event, "webhook-secret-1"));

            JsonNode now = rig.run("status", "N-0", "--json").jsonLines().get(0);
            assertThat(Stream.of("payment_status", "provider_status", "message")
                                    .map(field -> now.path(field).asText())
                                    .collect(joining(" "))
                            + ".")
                    .startsWith(parts[2]);
        }
    }

    @Test
    void syncPassesOverTillSalesAndCharges() {
        rig.sandbox.books("apipay").add("invoice", 7, Json.object().put("id", 7).put("origin", "kaspi"));
        rig.sandbox.books("apipay").add("invoice", 8, Json.object().put("id", 8).put("is_recurring", true));

        assertThat(rig.run("sync", "apipay").exits(0).out()).contains("agrees with the ledger");
    }
}
