package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Listeners;
import org.invoicerelay.ledger.Statistics;
import org.invoicerelay.source.SourceSettings;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Health and metrics. Figures come from the ledger, so every node reports the same ones, latency aside. */
@Configuration(proxyBeanMethods = false)
class Monitoring {
    /** By name, the problem of each configured source that has one. */
    static Map<String, String> sourcesDown(Relay relay) {
        List<String> configured =
                relay.settings().sources().stream().map(SourceSettings::name).toList();
        Map<String, String> down = new TreeMap<>();
        for (Conditions.SourceCondition source : relay.ledger().conditions().sources()) {
            if (source.problem() != null && configured.contains(source.name())) {
                down.put(source.name(), source.problem());
            }
        }
        return down;
    }

    /** A source or provider that is down is not cured by a restart, so it is DEGRADED, which still answers 200. */
    @Bean
    HealthIndicator relayHealthIndicator(Relay relay, Engine engine) {
        return () -> {
            try {
                engine.deliveries().failure().ifPresent(failure -> {
                    throw failure;
                });
                Map<String, String> problems = new TreeMap<>();
                sourcesDown(relay).forEach((name, problem) -> problems.put("source " + name, problem));
                relay.ledger()
                        .listeners()
                        .problems()
                        .forEach((name, problem) -> problems.put("listener " + name, problem));
                relay.accounts()
                        .names()
                        .forEach(name -> Optional.ofNullable(relay.ledger()
                                        .conditions()
                                        .account(name)
                                        .problem())
                                .ifPresent(problem -> problems.put("account " + name, problem.text())));
                return Health.status(problems.isEmpty() ? "UP" : "DEGRADED")
                        .withDetails(problems)
                        .build();
            } catch (RuntimeException e) {
                return Health.down()
                        .withDetail("ledger", String.valueOf(e.getMessage()))
                        .build();
            }
        };
    }

    @Bean
    MeterBinder relayMeters(Relay relay, Engine engine) {
        Statistics statistics = relay.ledger().statistics();
        return registry -> {
            Map<String, Timer> timers = new ConcurrentHashMap<>();
            // A histogram has some seventy series, so among very many accounts each gets only a count and a sum.
            boolean few = relay.accounts().names().size() <= 100;
            for (String account : relay.accounts().names()) {
                timers.put(
                        account,
                        Timer.builder("relay.request")
                                .tag("account", account)
                                .publishPercentileHistogram(few)
                                .register(registry));
                Gauge.builder(
                                "relay.backlog",
                                () -> statistics.ofAccount(account).pending())
                        .tag("account", account)
                        .register(registry);
                Gauge.builder(
                                "relay.account.paused",
                                () -> relay.ledger()
                                                        .conditions()
                                                        .account(account)
                                                        .problem()
                                                == null
                                        ? 0
                                        : 1)
                        .tag("account", account)
                        .register(registry);
            }
            engine.deliveries()
                    .reportLatenciesTo((account, latency) ->
                            requireNonNull(timers.get(account)).record(latency));
            State.STATUSES.forEach(status -> Gauge.builder(
                            "relay.documents", () -> statistics.everything().count(status))
                    .tag("status", status)
                    .register(registry));
            relay.settings()
                    .sources()
                    .forEach(source -> Gauge.builder(
                                    "relay.source.up", () -> sourcesDown(relay).containsKey(source.name()) ? 0 : 1)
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
        };
    }
}
