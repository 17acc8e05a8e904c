package org.invoicerelay.app;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Lock;

/** Sees batches through to their results for a command that then exits, and so cannot wait out an outage. */
public final class Completion {
    public static final String SOURCE = "send";

    private static final Duration POLL = Duration.ofMillis(30);
    /** A provider that names its wait is working, so it is given longer than one that is down. */
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(5);

    private final Relay relay;
    private final Ledger ledger;
    private final Engine engine;
    private final StopSignal stop;
    private final Instant started;

    public Completion(Relay relay, Engine engine, StopSignal stop) {
        this.relay = relay;
        this.ledger = relay.ledger();
        this.engine = engine;
        this.stop = stop;
        this.started = relay.clock().instant();
    }

    /** Also finishes what an earlier command left undone. False if it was stopped before the end. */
    public boolean finish(Collection<Long> wanted, Runnable onProgress) {
        stop.watch();
        SortedSet<Long> batches = new TreeSet<>(wanted);
        engine.startDelivering();
        List<Lock> attended = new ArrayList<>();
        try {
            while (true) {
                // In this order, so that a doubt that is settled and queued again is seen by one check or the other.
                boolean lookingUp = isLookUpDue();
                attendAbandoned(batches, attended);
                if (batches.stream().filter(this::isBusy).count() == 0 && !lookingUp) {
                    break;
                }
                onProgress.run();
                engine.deliveries().failure().ifPresent(failure -> {
                    throw failure;
                });
                if (stop.await(POLL)) {
                    return false;
                }
            }
            relay.sequencer().advance();
            batches.forEach(this::publish);
            relay.publisher().publishEverythingAtRest();
            return true;
        } finally {
            attended.forEach(Lock::close);
        }
    }

    /** Takes on the batches of {@code send} commands that are gone. Those of {@code serve} wait for it. */
    private void attendAbandoned(Set<Long> batches, List<Lock> locks) {
        for (Batch batch : ledger.batches().unpublished()) {
            if (batch.source().equals(SOURCE)) {
                ledger.tryLock("attended:" + batch.id()).ifPresent(lock -> {
                    locks.add(lock);
                    batches.add(batch.id());
                });
            }
        }
    }

    private boolean isLookUpDue() {
        return relay.clock().instant().isBefore(started.plus(relay.settings().patience()))
                && ledger.statistics().work().settling().stream()
                        .anyMatch(account -> relay.accounts().find(account).isPresent()
                                && ledger.conditions().account(account).problem() == null);
    }

    private boolean isBusy(long batch) {
        Set<String> accounts = ledger.batches().busyAccounts(batch);
        for (String account : accounts) {
            reasonToGiveUp(account)
                    .ifPresent(cause -> ledger.interventions().giveUp(batch, account, "not sent: " + cause));
        }
        return !accounts.isEmpty();
    }

    private Optional<String> reasonToGiveUp(String account) {
        if (relay.accounts().find(account).isEmpty()) {
            return Optional.of(account + " is no longer in relay.yaml");
        }
        Conditions.AccountCondition condition = ledger.conditions().account(account);
        Instant now = relay.clock().instant();
        Duration patience = relay.settings().patience();
        if (condition.heldBy() != null) {
            return Optional.ofNullable(condition.problem()).filter(problem -> now.isAfter(started.plus(patience)));
        }
        Conditions.Pause pause = condition.pause();
        // A pause that a killed process left behind says nothing about the provider now.
        if (pause == null || condition.updatedAt().isBefore(started)) {
            return Optional.empty();
        }
        boolean hopeless = switch (pause.kind()) {
            case REFUSED -> true;
            case OUTAGE -> now.isAfter(pause.since().plus(patience));
            case RETRY_AFTER ->
                pause.resumeAt().isAfter(now.plus(Collections.max(List.of(patience, LONGEST_RETRY_AFTER))));
        };
        return hopeless ? Optional.of(pause.reason()) : Optional.empty();
    }

    private void publish(long id) {
        Batch batch = ledger.batches().byId(id).orElseThrow();
        boolean done = engine.publish(batch);
        while (!done && !stop.await(POLL)) {
            done = engine.publish(batch);
        }
    }
}
