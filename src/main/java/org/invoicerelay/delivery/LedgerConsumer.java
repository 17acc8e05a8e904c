package org.invoicerelay.delivery;

import java.util.function.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.util.ObjectHelper;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Runs one route on the calling thread. */
final class LedgerConsumer extends DefaultConsumer {

    LedgerConsumer(Endpoint endpoint, Processor route) {
        super(endpoint, route);
    }

    /** Gives the failure that the route left unhandled, if any. */
    @Nullable
    Exception run(Consumer<Exchange> fill) {
        Exchange exchange = createExchange(false);
        try {
            fill.accept(exchange);
            getProcessor().process(exchange);
            return exchange.getException();
        } catch (Exception e) {
            return e;
        } finally {
            releaseExchange(exchange, false);
        }
    }

    void runOrThrow(Object body) {
        Exception failure = run(exchange -> exchange.getMessage().setBody(body));
        if (failure != null) {
            LedgerException ofLedger = ObjectHelper.getException(LedgerException.class, failure);
            throw ofLedger == null ? new IllegalStateException(Words.cause(failure), failure) : ofLedger;
        }
    }
}
