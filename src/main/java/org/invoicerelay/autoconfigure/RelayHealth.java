package org.invoicerelay.autoconfigure;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** A source or provider that is down is not cured by a restart, so it is DEGRADED, which still answers 200. */
public record RelayHealth(Relay relay, Engine engine) implements HealthIndicator {
    @Override
    public Health health() {
        try {
            engine.deliveries().failure().ifPresent(failure -> {
                throw failure;
            });
            Map<String, String> problems = new TreeMap<>();
            relay.sourcesDown().forEach((name, problem) -> problems.put("source " + name, problem));
            relay.ledger().listeners().problems().forEach((name, problem) -> problems.put("listener " + name, problem));
            relay.setup().problems(relay.ledger()).forEach((name, problem) -> problems.put("account " + name, problem));
            relay.accounts()
                    .names()
                    .forEach(name -> Optional.ofNullable(
                                    relay.ledger().conditions().account(name).problem())
                            .ifPresent(problem -> problems.put("account " + name, problem.text())));
            return Health.status(problems.isEmpty() ? "UP" : "DEGRADED")
                    .withDetails(problems)
                    .build();
        } catch (RuntimeException e) {
            return Health.down()
                    .withDetail("ledger", String.valueOf(e.getMessage()))
                    .build();
        }
    }
}
