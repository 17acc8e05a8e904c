package org.invoicerelay.support;

import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/** Runs one of the bundle's {@code direct:} routes on the calling thread. */
@FunctionalInterface
public interface RouteCall {
    /** Gives the body that the route ends with, or throws what it failed with. */
    @Nullable
    Object run(String route, Object body);

    static RouteCall on(ProducerTemplate producer) {
        return (route, body) -> {
            Exchange exchange = producer.send(
                    RouteNames.in(producer.getCamelContext()).direct(route),
                    fresh -> fresh.getMessage().setBody(body));
            Exception failure = exchange.getException();
            if (failure != null) {
                throw failure instanceof RuntimeException unchecked
                        ? unchecked
                        : new IllegalStateException(Words.cause(failure), failure);
            }
            return exchange.getMessage().getBody();
        };
    }
}
