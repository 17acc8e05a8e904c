package org.invoicerelay.component;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.support.DefaultEndpoint;
import org.invoicerelay.ledger.Listeners;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** One exchange for each status that a document reaches and each change of its payment: in order, and at least once. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = InvoiceRelayComponent.SCHEME,
        title = "Invoice Relay",
        syntax = "invoice-relay:events",
        consumerOnly = true)
public final class EventsEndpoint extends DefaultEndpoint {
    private final InvoiceRelayComponent component;

    @UriParam(description = "Required. Each name has its own place in the ledger, from the first time that it is used.")
    private String name = "";

    @UriParam(description = "Statuses, payment statuses and batch_finished, with commas. By default all but the last.")
    private Set<Listeners.Type> types = EnumSet.complementOf(EnumSet.of(Listeners.Type.BATCH_FINISHED));

    @UriParam(defaultValue = "5s", description = "How long after a failure the route gets the same event again.")
    private Duration retryDelay = Duration.ofSeconds(5);

    EventsEndpoint(String uri, InvoiceRelayComponent component) {
        super(uri, component);
        this.component = component;
    }

    /** Here rather than in the consumer: another route may start first, and this one may not be started at all for now. */
    @Override
    protected void doInit() throws Exception {
        super.doInit();
        if (!Section.isName(name)) {
            throw new Refusal(
                    "invoice-relay:events needs a name of Latin letters, digits, - and _, under which the ledger keeps its place");
        }
        component.services().ledger().listeners().enrol(name);
    }

    @Override
    public Consumer createConsumer(Processor route) throws Exception {
        EventsConsumer consumer = new EventsConsumer(this, route, component);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public Producer createProducer() {
        throw new Refusal("a route comes from invoice-relay:events, and goes to invoice-relay:submit");
    }

    boolean wants(Listeners.Type type) {
        return types.contains(type);
    }

    public String getName() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }

    public void setTypes(String given) {
        List<String> known = Stream.of(Listeners.Type.values()).map(Coded::code).toList();
        types = EnumSet.noneOf(Listeners.Type.class);
        for (String type : Stream.of(given.split(",", -1)).map(String::strip).toList()) {
            if (!known.contains(type)) {
                throw new Refusal(
                        "invoice-relay:events has no type " + Words.quote(type) + Words.suggestion(type, known));
            }
            types.add(Coded.of(Listeners.Type.class, type));
        }
    }

    public Duration getRetryDelay() {
        return retryDelay;
    }

    public void setRetryDelay(Duration retryDelay) {
        this.retryDelay = retryDelay;
    }
}
