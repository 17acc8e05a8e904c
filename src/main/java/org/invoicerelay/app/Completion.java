package org.invoicerelay.app;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import org.invoicerelay.ledger.Attendance;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Handover;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;

/** Sees batches through to their results for a command that then exits, and so cannot wait out an outage. */
public final class Completion {
    public static final String SOURCE = "send";

    private static final Duration POLL = Duration.ofMillis(30);
    private static final Duration LONGEST_POLL = Duration.ofMillis(200);
    /** A provider that names its wait is working, so it is given longer than one that is down. */
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(5);

    private final Relay relay;
    private final Ledger ledger;
    private final Engine engine;
    private final StopSignal stop;
    /** Whether it ends before documents that wait for tomorrow's quota. */
    private boolean leavesSomeWaiting;

    private final long startedNanos = System.nanoTime();
    private final Map<String, Conditions.AccountCondition> conditionsAtStart;

    public Completion(Relay relay, Engine engine, StopSignal stop) {
        this.relay = relay;
        this.ledger = relay.ledger();
        this.engine = engine;
        this.stop = stop;
        this.conditionsAtStart = ledger.conditions().accounts();
    }

    /** Sends what the remit covers and nothing else. False if it was stopped before the end. */
    public boolean finish(Remit remit, Runnable onProgress) {
        stop.watch();
        try (Attendance attendance = ledger.attendance()) {
            if (stop.await(Duration.ZERO)) {
                return false;
            }
            attendance.attend(remit);
            engine.startDelivering(remit);
            Handover handover = ledger.handover(remit);
            boolean lookingUp = true;
            while (true) {
                attendance.attend(remit);
                // In this order, so that a doubt that is settled and queued again is seen by one check or the other.
                if (lookingUp && !isLookUpDue(remit)) {
                    lookingUp = false;
                    handover.wakeEchoes();
                }
                handover.takeOverFromIdle();
                if (!lookingUp && !isBusy(remit)) {
                    relay.sequencer().advance();
                    // A doubt may have been settled, or a copy have become its echo, since the look-ups ended.
                    handover.wakeEachEchoOnce();
                    if (!isBusy(remit)) {
                        break;
                    }
                }
                onProgress.run();
                engine.deliveries().failure().ifPresent(failure -> {
                    throw failure;
                });
                if (stop.await(pollInterval())) {
                    return false;
                }
            }
            if (leavesSomeWaiting) {
                engine.deliveries().drain();
            }
            ledger.batches().of(remit).forEach(this::publish);
            relay.publisher().publishEverythingAtRest();
            engine.awaitListeners(stop);
            return true;
        }
    }

    /** Each poll takes a dozen queries, and a long run can bear to learn of its end a hundredth later. */
    private Duration pollInterval() {
        Duration share = Duration.ofNanos(System.nanoTime() - startedNanos).dividedBy(100);
        return Collections.max(List.of(POLL, Collections.min(List.of(share, LONGEST_POLL))));
    }

    private boolean isLookUpDue(Remit remit) {
        return !isOutOfPatience()
                && ledger.statistics().work(remit).settling().stream()
                        .anyMatch(account -> relay.accounts().find(account).isPresent() && mayBeAsked(account));
    }

    private boolean mayBeAsked(String account) {
        Conditions.AccountCondition condition = ledger.conditions().account(account);
        return condition.heldBy() == null && pauseOf(account, condition).isEmpty();
    }

    private boolean isOutOfPatience() {
        return System.nanoTime() - startedNanos > relay.settings().patience().toNanos();
    }

    private boolean isBusy(Remit remit) {
        boolean busy = false;
        SortedSet<Long> batches = ledger.batches().of(remit);
        Map<String, Conditions.AccountCondition> conditions =
                ledger.conditions().accounts();
        for (long batch : batches) {
            if (ledger.batches().byId(batch).filter(Batch::awaitsApproval).isPresent()) {
                continue;
            }
            for (String account : ledger.batches().busyAccounts(batch, remit)) {
                Conditions.AccountCondition condition =
                        conditions.getOrDefault(account, Conditions.AccountCondition.UNKNOWN);
                if (pauseOf(account, condition)
                        .filter(pause -> pause.kind() == Conditions.Pause.Kind.QUOTA)
                        .isPresent()) {
                    leavesSomeWaiting = true;
                    continue;
                }
                busy = true;
                reasonToGiveUp(account, condition)
                        .ifPresent(cause -> ledger.interventions()
                                .giveUp(batch, remit, account, UserMessage.of("not sent: ", cause)));
            }
        }
        // An errand passes to a correction in another batch.
        return busy || !batches.equals(ledger.batches().of(remit));
    }

    private Optional<UserMessage> reasonToGiveUp(String account, Conditions.AccountCondition condition) {
        if (relay.accounts().find(account).isEmpty()) {
            return Optional.of(UserMessage.of(account + " is no longer ", Phrase.IN_SETTINGS));
        }
        Instant now = relay.clock().instant();
        Duration patience = relay.settings().patience();
        if (condition.heldBy() != null) {
            return Optional.ofNullable(condition.problem()).filter(problem -> isOutOfPatience());
        }
        Conditions.Pause pause = pauseOf(account, condition).orElse(null);
        if (pause == null) {
            return Optional.empty();
        }
        boolean hopeless = switch (pause.kind()) {
            case REFUSED -> true;
            case QUOTA -> false;
            case OUTAGE -> Moments.hasPassed(patience, pause.since(), now);
            case RETRY_AFTER ->
                pause.resumeAt().isAfter(now.plus(Collections.max(List.of(patience, LONGEST_RETRY_AFTER))));
        };
        return hopeless ? Optional.of(pause.reason()) : Optional.empty();
    }

    /** A pause that an earlier process left behind says nothing about the provider now. */
    private Optional<Conditions.Pause> pauseOf(String account, Conditions.AccountCondition condition) {
        Conditions.AccountCondition atStart =
                conditionsAtStart.getOrDefault(account, Conditions.AccountCondition.UNKNOWN);
        return Optional.ofNullable(condition.pause())
                .filter(any -> !condition.updatedAt().equals(atStart.updatedAt()));
    }

    private void publish(long id) {
        Batch batch = ledger.batches().byId(id).orElseThrow();
        boolean done = engine.publish(batch);
        while (!done && !stop.await(POLL)) {
            done = engine.publish(batch);
        }
    }
}
