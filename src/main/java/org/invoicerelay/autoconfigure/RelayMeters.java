package org.invoicerelay.autoconfigure;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Listeners;
import org.invoicerelay.ledger.Statistics;

/** Figures come from the ledger, so every node reports the same ones, latency aside. */
public record RelayMeters(Relay relay, Engine engine) implements MeterBinder {
    @Override
    public void bindTo(MeterRegistry registry) {
        Statistics statistics = relay.ledger().statistics();
        Map<String, Timer> timers = new ConcurrentHashMap<>();
        // A histogram has some seventy series, so among very many accounts each gets only a count and a sum.
        boolean few = relay.accounts().names().size() <= 100;
        // An account that is set up later gets its meters at its first request.
        Function<String, Timer> timer = account -> {
            Gauge.builder("relay.backlog", () -> statistics.ofAccount(account).pending())
                    .tag("account", account)
                    .register(registry);
            Gauge.builder(
                            "relay.account.paused",
                            () -> relay.ledger().conditions().account(account).problem() == null ? 0 : 1)
                    .tag("account", account)
                    .register(registry);
            return Timer.builder("relay.request")
                    .tag("account", account)
                    .publishPercentileHistogram(few)
                    .register(registry);
        };
        relay.accounts().names().forEach(account -> timers.computeIfAbsent(account, timer));
        engine.deliveries().reportLatenciesTo((account, latency) -> {
            if (timers.containsKey(account) || !account.equals(Rehearsal.ACCOUNT)) {
                timers.computeIfAbsent(account, timer).record(latency);
            }
        });
        State.STATUSES.forEach(status -> Gauge.builder(
                        "relay.documents", () -> statistics.everything().count(status))
                .tag("status", status)
                .register(registry));
        relay.settings()
                .sources()
                .forEach(source -> Gauge.builder(
                                "relay.source.up", () -> relay.sourcesDown().containsKey(source.name()) ? 0 : 1)
                        .tag("source", source.name())
                        .register(registry));
        Listeners listeners = relay.ledger().listeners();
        Gauge.builder("relay.listeners.stuck", () -> listeners.problems().size())
                .register(registry);
        Gauge.builder(
                        "relay.listeners.backlog",
                        () -> listeners.backlogs().values().stream()
                                .mapToLong(Long::longValue)
                                .max()
                                .orElse(0))
                .register(registry);
        Gauge.builder(
                        "relay.oldest.doubt.seconds",
                        () -> statistics
                                .oldestDoubt()
                                .map(sent -> Duration.between(
                                                sent, relay.clock().instant())
                                        .toSeconds())
                                .orElse(0L))
                .register(registry);
    }
}
