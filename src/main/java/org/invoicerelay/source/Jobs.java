package org.invoicerelay.source;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.util.ObjectHelper;
import org.invoicerelay.ledger.Attendance;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.RouteNames;
import org.invoicerelay.support.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What background routes share: taking turns across nodes, and reporting a failure once rather than at every poll. */
public final class Jobs {
    private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);
    private static final Duration REPEAT_AFTER = Duration.ofMinutes(5);

    private final Ledger ledger;
    private final Attendance attendance;
    private final Duration retention;
    private final Clock clock;
    private Runnable erasing = () -> {};
    private final Map<String, Instant> reported = new ConcurrentHashMap<>();
    private final Map<String, Consumer<Throwable>> listeners = new ConcurrentHashMap<>();

    public Jobs(Ledger ledger, Duration retention, Clock clock) {
        this.ledger = ledger;
        this.attendance = ledger.attendance();
        this.retention = retention;
        this.clock = clock;
    }

    /** True if no other process is running this route; the claim lasts until the exchange is done. */
    public boolean claim(Exchange exchange) {
        return holdDuring(exchange, ledger.tryLock("route:" + RouteNames.routeOf(exchange)));
    }

    static boolean holdDuring(Exchange exchange, Optional<Lock> lock) {
        lock.ifPresent(held -> Exchanges.afterwards(exchange, held::close));
        return lock.isPresent();
    }

    /** Has a route's failures go to its source, which knows what must be kept out of the log. */
    public void onFailureOf(String routeId, Consumer<Throwable> listener) {
        listeners.put(routeId, listener);
    }

    /** The dead-letter endpoint of background routes. Their work stays due, so the next poll tries it again. */
    public void report(Exchange exchange) {
        Throwable failure = Exchanges.failure(exchange);
        LedgerException ofLedger = ObjectHelper.getException(LedgerException.class, failure);
        Consumer<Throwable> listener = listeners.get(RouteNames.routeOf(exchange));
        if (listener != null && ofLedger == null) {
            listener.accept(failure);
            return;
        }
        Instant now = clock.instant();
        reported.values().removeIf(at -> at.plus(REPEAT_AFTER).isBefore(now));
        String problem = ofLedger == null
                ? RouteNames.routeOf(exchange) + ": " + Words.oneLine(Words.cause(failure))
                : String.valueOf(ofLedger.getMessage());
        if (reported.putIfAbsent(problem, now) == null) {
            LOG.error("{}", problem);
            LOG.debug("Its cause", failure);
        }
    }

    public Attendance attendance() {
        return attendance;
    }

    public void afterTidying(Runnable work) {
        erasing = work;
    }

    public void tidy() {
        attendance.serve();
        ledger.admission().discardAbandoned();
        if (!retention.isZero()) {
            ledger.exclusively(
                    "retention", () -> ledger.batches().prune(clock.instant().minus(retention)));
        }
        erasing.run();
    }
}
