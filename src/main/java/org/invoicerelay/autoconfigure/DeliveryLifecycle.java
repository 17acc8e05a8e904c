package org.invoicerelay.autoconfigure;

import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.invoicerelay.app.Engine;

/** Delivers while Camel runs: from when its routes have started, until just before they stop, so that a shutdown leaves no doubt. */
final class DeliveryLifecycle extends EventNotifierSupport {
    private final Engine engine;

    DeliveryLifecycle(Engine engine) {
        this.engine = engine;
        // Or Camel would make an event for each of the host's exchanges.
        setIgnoreExchangeEvents(true);
        setIgnoreStepEvents(true);
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.CamelContextStartedEvent) {
            engine.startDelivering();
        } else if (event instanceof CamelEvent.CamelContextStoppingEvent) {
            engine.deliveries().drain();
        }
    }
}
