package org.invoicerelay.delivery.internal.dispatch;

import java.util.function.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.util.ObjectHelper;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.support.Words;

/** Runs one route on the calling thread. */
public final class LedgerConsumer extends DefaultConsumer {

    public LedgerConsumer(Endpoint endpoint, Processor route) {
        super(endpoint, route);
    }

    /** Gives the exchange as the route left it, with the failure that it did not handle. */
    Exchange run(Consumer<Exchange> fill) {
        Exchange exchange = getEndpoint().createExchange();
        exchange.getExchangeExtension().setFromRouteId(getRouteId());
        try {
            fill.accept(exchange);
            getProcessor().process(exchange);
        } catch (Exception e) {
            exchange.setException(e);
        }
        return exchange;
    }

    void runOrThrow(Object body) {
        Exception failure = run(exchange -> exchange.getMessage().setBody(body)).getException();
        if (failure != null) {
            LedgerException ofLedger = ObjectHelper.getException(LedgerException.class, failure);
            throw ofLedger == null ? new IllegalStateException(Words.cause(failure), failure) : ofLedger;
        }
    }
}
