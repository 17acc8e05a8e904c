package org.invoicerelay.support;

import static java.util.Objects.requireNonNull;

import org.apache.camel.Exchange;
import org.apache.camel.support.SynchronizationAdapter;

/** What an earlier step of a route must have put on an exchange. An edited route that skips it is told so. */
public final class Exchanges {
    private Exchanges() {}

    public static <T> T property(Exchange exchange, String name, Class<T> type) {
        return requireNonNull(exchange.getProperty(name, type), () -> "no earlier step has set " + name);
    }

    public static <T> T body(Exchange exchange, Class<T> type) {
        return requireNonNull(exchange.getMessage().getBody(type), () -> "the body is no " + type.getSimpleName());
    }

    /** The exception that an error handler is dealing with. */
    public static Throwable failure(Exchange exchange) {
        return property(exchange, Exchange.EXCEPTION_CAUGHT, Throwable.class);
    }

    public static int httpStatus(Exchange exchange) {
        return requireNonNull(
                exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, Integer.class), "no request was made");
    }

    /** Runs once the exchange is done, however it ends. */
    public static void afterwards(Exchange exchange, Runnable action) {
        exchange.getExchangeExtension().addOnCompletion(new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                action.run();
            }
        });
    }
}
