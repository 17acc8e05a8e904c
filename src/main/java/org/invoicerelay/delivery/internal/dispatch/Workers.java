package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.DeliverySteps;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.delivery.internal.http.CircuitBreaker;
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The threads that take one account's claims through its delivery route, {@code max-in-flight} at a time. */
public final class Workers {
    /** A claimed request must be sent within this time or not at all, so another node can tell when it is surely over. */
    static final Duration CLAIM_LIFE = Duration.ofSeconds(15);

    private static final int WORTH_MAPPING_AHEAD = 8;

    private final Channel channel;
    private final RefusalDiagnosis diagnosis;
    private final CallSharing sharing;
    private final AtomicInteger extraDocuments = new AtomicInteger();
    private final Clock clock;
    private final DeliverySteps steps;
    private final BooleanSupplier halted;
    private final Runnable wakeDispatcher;
    private final Executor threads;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private int busy;
    private boolean helpIsComing;
    private final Queue<Outbox.Finished> finished = new ConcurrentLinkedQueue<>();
    private volatile @Nullable UserMessage holdReason;
    private final AtomicInteger notLeft = new AtomicInteger();
    private volatile BiConsumer<String, Duration> latencies = (account, latency) -> {};

    Workers(
            Channel channel,
            RouteInquiry inquiry,
            Clock clock,
            BooleanSupplier halted,
            Runnable wakeDispatcher,
            Executor threads) {
        this.channel = channel;
        this.sharing = new CallSharing(channel.account());
        this.diagnosis = new RefusalDiagnosis(channel.account(), inquiry);
        this.clock = clock;
        this.steps = new DeliverySteps(clock);
        this.halted = halted;
        this.wakeDispatcher = wakeDispatcher;
        this.threads = threads;
    }

    public void reportLatenciesTo(BiConsumer<String, Duration> observer) {
        this.latencies = observer;
    }

    void submit(
            List<Stored> claims, DeliveryAttempt.Role role, LedgerConsumer route, @Nullable LedgerConsumer together) {
        List<DeliveryAttempt> attempts = claims.stream()
                .map(claim -> new DeliveryAttempt(channel, claim, role))
                .toList();
        List<List<DeliveryAttempt>> calls = sharing.inCalls(attempts);
        countNotLeft(calls.size());
        extraDocuments.addAndGet(attempts.size() - calls.size());
        synchronized (waiting) {
            if (attempts.size() >= WORTH_MAPPING_AHEAD) {
                waiting.add(() -> mapAhead(attempts));
            }
            calls.forEach(call -> waiting.add(
                    call.size() == 1
                            ? () -> deliver(call.get(0), route)
                            : () -> deliverTogether(call, requireNonNull(together))));
        }
        callForHelp();
    }

    /** One after another, the same code stays in the processor's cache, and takes less than half the time. */
    private static void mapAhead(List<DeliveryAttempt> attempts) {
        attempts.forEach(DeliveryAttempt::canBeMapped);
    }

    /** Each thread that starts calls the next, so that the dispatcher need not wake them all. */
    private void callForHelp() {
        synchronized (waiting) {
            if (helpIsComing
                    || waiting.isEmpty()
                    || busy == channel.account().limits().maxInFlight()) {
                return;
            }
            helpIsComing = true;
            busy++;
        }
        threads.execute(this::work);
    }

    /** All accounts share one pool, so that a thousand accounts do not need a thousand threads. */
    private void work() {
        synchronized (waiting) {
            helpIsComing = false;
        }
        for (Runnable next = next(); next != null; next = next()) {
            callForHelp();
            try {
                next.run();
            } catch (RuntimeException | Error e) {
                LoggerFactory.getLogger(Workers.class)
                        .error("{}: a delivery broke off", channel.account().name(), e);
            }
        }
    }

    private @Nullable Runnable next() {
        synchronized (waiting) {
            Runnable next = waiting.poll();
            busy -= next == null ? 1 : 0;
            return next;
        }
    }

    private int countNotLeft(int change) {
        channel.address().notLeft().addAndGet(change);
        return notLeft.addAndGet(change);
    }

    CallSharing sharing() {
        return sharing;
    }

    /** How many more documents than calls are under way. */
    int extraDocuments() {
        return extraDocuments.get();
    }

    /** Calls that are claimed and not yet sent. */
    int notLeft() {
        return notLeft.get();
    }

    /** After a reply has asked for a pause, nothing is sent until this has stored the pause. */
    void storeHold(Consumer<UserMessage> store) {
        UserMessage reason = holdReason;
        if (reason != null) {
            store.accept(reason);
            holdReason = null;
        }
    }

    void moveFinishedTo(List<Outbox.Finished> target) {
        for (Outbox.Finished one = finished.poll(); one != null; one = finished.poll()) {
            target.add(one);
        }
    }

    private void deliver(DeliveryAttempt attempt, LedgerConsumer route) {
        try {
            if (!route.isStarted()) {
                attempt.withhold();
            } else if (mayGo(attempt)) {
                channel.guarded(
                        () -> leave(attempt),
                        attempt::hears,
                        () -> steps.conclude(attempt, route.run(attempt::attachTo)));
            }
        } finally {
            Instant now = clock.instant();
            if (attempt.holdReason() != null) {
                holdReason = attempt.holdReason();
            }
            observe(attempt, now);
            finished.add(new Outbox.Finished(attempt.claim().entry(), attempt.outcome(now)));
            // While enough claims are ready, the dispatcher is left asleep, so that its next commit covers more.
            int ready = attempt.leftAt() == null ? countNotLeft(-1) : notLeft.get();
            if (ready <= channel.account().limits().maxInFlight() / 2) {
                wakeDispatcher.run();
            }
        }
    }

    /** The documents were claimed together, so the last check before sending is made only for the first. */
    private void deliverTogether(List<DeliveryAttempt> attempts, LedgerConsumer route) {
        DeliveryAttempt first = attempts.get(0);
        SharedDelivery delivery = new SharedDelivery(attempts, sharing, clock);
        Runnable followFirst = () -> attempts.forEach(attempt -> attempt.follow(first));
        try {
            if (!route.isStarted()) {
                first.withhold();
            } else if (mayGo(first)) {
                channel.guarded(
                        () -> {
                            boolean leaves = leave(first);
                            followFirst.run();
                            return leaves;
                        },
                        reply -> {},
                        () -> route.run(delivery::attachTo));
            }
        } finally {
            Instant now = clock.instant();
            followFirst.run();
            attempts.stream()
                    .map(DeliveryAttempt::holdReason)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(reason -> holdReason = reason);
            Verdict verdict = delivery.verdict();
            if (verdict != null && !first.isWithheld()) {
                channel.breaker().observe(verdict, false, verdict instanceof Verdict.Unknown && !first.canBeLookedUp());
            }
            observeLatency(first, now);
            extraDocuments.addAndGet(1 - attempts.size());
            finished.addAll(delivery.outcomes(now));
            countNotLeft(first.leftAt() == null ? -1 : 0);
            wakeDispatcher.run();
        }
    }

    private boolean mayGo(DeliveryAttempt attempt) {
        CircuitBreaker breaker = channel.breaker();
        Instant claimedAt = requireNonNull(attempt.claim().entry().progress().sentAt());
        if (halted.getAsBoolean()
                || holdReason != null
                || breaker.isHeld()
                || (breaker.isPaused() && !attempt.isTrial())
                || Moments.hasPassed(CLAIM_LIFE, claimedAt, clock.instant())) {
            attempt.withhold();
        }
        return !attempt.isWithheld();
    }

    private boolean leave(DeliveryAttempt attempt) {
        if (attempt.leftAt() != null) {
            throw new IllegalStateException("a route tried to send one claim twice");
        }
        if (!mayGo(attempt)) {
            return false;
        }
        attempt.leaves(clock.instant());
        countNotLeft(-1);
        return true;
    }

    private void observe(DeliveryAttempt attempt, Instant now) {
        Verdict verdict = attempt.verdict();
        if (verdict != null && attempt.isMapped() && !attempt.isWithheld()) {
            Verdict heard = diagnosis.reconsider(attempt, verdict, now);
            if (heard != null) {
                channel.breaker()
                        .observe(
                                heard, attempt.isTrial(), heard instanceof Verdict.Unknown && !attempt.canBeLookedUp());
            }
        }
        observeLatency(attempt, now);
    }

    private void observeLatency(DeliveryAttempt attempt, Instant now) {
        if (attempt.leftAt() != null) {
            Duration latency = Duration.between(attempt.leftAt(), now);
            channel.breaker().observeLatency(latency);
            latencies.accept(channel.account().name(), latency);
        }
    }
}
