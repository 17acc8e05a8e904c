package org.invoicerelay.delivery;

import java.util.List;
import java.util.Map;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultEndpoint;
import org.invoicerelay.delivery.internal.dispatch.LedgerConsumer;
import org.invoicerelay.support.Refusal;

/** {@code ledger:documents:ACCOUNT}, {@code ledger:groups:ACCOUNT} and {@code ledger:doubts:ACCOUNT}: the ledger as a source of Camel exchanges. */
public final class LedgerComponent extends DefaultComponent {
    public static final String DOCUMENTS = "documents";
    public static final String GROUPS = "groups";
    public static final String DOUBTS = "doubts";

    private final Deliveries deliveries;

    public LedgerComponent(Deliveries deliveries) {
        this.deliveries = deliveries;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        String[] parts = remaining.split(":", 2);
        if (parts.length < 2 || !List.of(DOCUMENTS, GROUPS, DOUBTS).contains(parts[0])) {
            throw new Refusal(
                    uri + " is none of ledger:documents:ACCOUNT, ledger:groups:ACCOUNT and ledger:doubts:ACCOUNT");
        }
        return new DefaultEndpoint(uri, this) {
            @Override
            public Producer createProducer() {
                throw new UnsupportedOperationException("documents enter the ledger as batches, through a source");
            }

            @Override
            public Consumer createConsumer(Processor route) {
                LedgerConsumer consumer = new LedgerConsumer(this, route);
                deliveries.dispatchersOf(parts[1]).forEach(dispatcher -> dispatcher.attach(parts[0], consumer));
                return consumer;
            }
        };
    }
}
