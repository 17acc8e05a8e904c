package org.invoicerelay.testkit;

import org.apache.camel.Exchange;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.invoicerelay.delivery.DeliverySteps;

/** Marks each request that creates invoices or a plan. Its path would not tell, since some providers take several kinds of call at one. */
final class InvoiceWrites extends EventNotifierSupport {
    static final String HEADER = "X-Test-Kit-Writes-Invoice";

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.ExchangeSendingEvent sending
                && sending.getEndpoint().getEndpointUri().startsWith("http:")) {
            mark(sending.getExchange());
        }
    }

    private static void mark(Exchange exchange) {
        DeliverySteps.operationOf(exchange)
                .filter(call -> call.name().matches("(invoice|recurring)\\.create(/several)?"))
                .ifPresent(call -> exchange.getMessage().setHeader(HEADER, "true"));
    }
}
