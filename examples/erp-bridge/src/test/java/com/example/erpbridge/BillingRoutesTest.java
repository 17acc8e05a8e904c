package com.example.erpbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.EndpointInject;
import org.apache.camel.Exchange;
import org.apache.camel.component.mock.MockEndpoint;
import org.invoicerelay.testkit.InvoiceRelayTest;
import org.invoicerelay.testkit.ProviderReplies;
import org.invoicerelay.testkit.RelayKit;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;

@InvoiceRelayTest(
        properties = {
            "spring.datasource.url=jdbc:h2:mem:${random.uuid}",
            "camel.main.auto-startup-exclude-pattern=submit-invoices",
            "relay.providers.byl.max-in-flight=1",
            "relay.sync.every=0s"
        })
class BillingRoutesTest {
    @Autowired
    CamelContext camel;

    @Autowired
    JdbcTemplate erp;

    @Autowired
    RelayKit relay;

    @EndpointInject("mock:byl")
    MockEndpoint byl;

    @Test
    void anInvoiceIsBilledWholeAndItsPaymentIsRecorded() throws Exception {
        byl.expectedMessageCount(2);
        byl.message(0).simple("${body[amount]}").isEqualTo(1_926_775);

        camel.getRouteController().startRoute("submit-invoices");

        byl.assertIsSatisfied();
        expect("outcome", "delivered", "delivered");
        relay.pay("byl", "UB-1");
        expect("paid_amount", "1926775.00", null);
    }

    @Test
    void aLostReplyBillsNobodyTwice() throws Exception {
        byl.whenExchangeReceived(1, ProviderReplies.lost());

        camel.getRouteController().startRoute("submit-invoices");

        expect("outcome", "delivered", "delivered");
        assertThat(byl.getExchanges())
                .filteredOn(request -> "POST".equals(request.getMessage().getHeader(Exchange.HTTP_METHOD)))
                .hasSize(2);
    }

    @Test
    void aRefusalReachesTheErpInTheProvidersWords() throws Exception {
        byl.whenExchangeReceived(2, ProviderReplies.json(422, "{\"message\": \"Amount too low\"}"));

        camel.getRouteController().startRoute("submit-invoices");

        expect("outcome", "delivered", "rejected");
        expect("remark", "", "HTTP 422: Amount too low");
    }

    private void expect(String column, String... values) {
        await().atMost(Duration.ofSeconds(60)).untilAsserted(() -> {
            List<String> found = erp.queryForList("SELECT " + column + " FROM invoice ORDER BY number", String.class);
            assertThat(found).containsExactly(values);
        });
    }
}
