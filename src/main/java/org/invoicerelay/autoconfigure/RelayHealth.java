package org.invoicerelay.autoconfigure;

import static java.util.stream.Collectors.groupingBy;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Concerns;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** A source or provider that is down is not cured by a restart, so it is DEGRADED, which still answers 200. */
public record RelayHealth(Relay relay, Engine engine) implements HealthIndicator {
    private static final int MOST_COUNTED = 100;

    @Override
    public Health health() {
        try {
            engine.deliveries().failure().ifPresent(failure -> {
                throw failure;
            });
            Map<String, String> problems = new TreeMap<>();
            new Concerns(relay)
                    .outages()
                    .forEach(outage ->
                            problems.put(outage.label(), outage.detail().text()));
            Map<String, Long> attention = new Concerns(relay)
                    .all(MOST_COUNTED).stream()
                            .collect(groupingBy(concern -> concern.kind().code(), TreeMap::new, Collectors.counting()));
            return Health.status(problems.isEmpty() ? "UP" : "DEGRADED")
                    .withDetails(problems)
                    .withDetails(attention.isEmpty() ? Map.of() : Map.of("needs attention", attention))
                    .build();
        } catch (RuntimeException e) {
            return Health.down()
                    .withDetail("ledger", String.valueOf(e.getMessage()))
                    .build();
        }
    }
}
