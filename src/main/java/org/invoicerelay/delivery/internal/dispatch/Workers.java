package org.invoicerelay.delivery.internal.dispatch;

import org.invoicerelay.delivery.internal.http.Health;
import org.invoicerelay.delivery.DeliverySteps;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.delivery.Channel;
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
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The threads that take one account's claims through its delivery route, {@code max-in-flight} at a time. */
public final class Workers {
    /** A claim must leave within this time or not at all, so another node can tell when it is surely over. */
    static final Duration CLAIM_LIFE = Duration.ofSeconds(15);

    private static final int WORTH_MAPPING_AHEAD = 8;

    private final Channel channel;
    private final RefusalBlame blame;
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
        this.blame = new RefusalBlame(channel.account(), inquiry);
        this.clock = clock;
        this.steps = new DeliverySteps(clock);
        this.halted = halted;
        this.wakeDispatcher = wakeDispatcher;
        this.threads = threads;
    }

    public void reportLatenciesTo(BiConsumer<String, Duration> observer) {
        this.latencies = observer;
    }

    void submit(List<Stored> claims, Parcel.Role role, LedgerConsumer route, @Nullable LedgerConsumer together) {
        List<Parcel> parcels =
                claims.stream().map(claim -> new Parcel(channel, claim, role)).toList();
        List<List<Parcel>> calls = sharing.inCalls(parcels);
        countNotLeft(calls.size());
        extraDocuments.addAndGet(parcels.size() - calls.size());
        synchronized (waiting) {
            if (parcels.size() >= WORTH_MAPPING_AHEAD) {
                waiting.add(() -> mapAhead(parcels));
            }
            calls.forEach(call -> waiting.add(
                    call.size() == 1
                            ? () -> deliver(call.get(0), route)
                            : () -> deliverTogether(call, requireNonNull(together))));
        }
        callForHelp();
    }

    /** One after another, the same code stays in the processor's cache, and takes less than half the time. */
    private static void mapAhead(List<Parcel> parcels) {
        parcels.forEach(Parcel::canBeMapped);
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

    /** The threads are all accounts', so that a thousand accounts need no thousand of them. */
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

    /** Calls that are claimed and have not left yet. */
    int notLeft() {
        return notLeft.get();
    }

    /** Nothing leaves from the reply that asked for a hold until this has stored it. */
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

    private void deliver(Parcel parcel, LedgerConsumer route) {
        try {
            if (!route.isStarted()) {
                parcel.withhold();
            } else if (mayGo(parcel)) {
                channel.guarded(
                        () -> leave(parcel), parcel::hears, () -> steps.conclude(parcel, route.run(parcel::attachTo)));
            }
        } finally {
            Instant now = clock.instant();
            if (parcel.holdReason() != null) {
                holdReason = parcel.holdReason();
            }
            observe(parcel, now);
            finished.add(new Outbox.Finished(parcel.claim().entry(), parcel.outcome(now)));
            // While enough claims are ready, the dispatcher is left asleep, so that its next commit covers more.
            int ready = parcel.leftAt() == null ? countNotLeft(-1) : notLeft.get();
            if (ready <= channel.account().limits().maxInFlight() / 2) {
                wakeDispatcher.run();
            }
        }
    }

    /** The first document stands for all in what is checked before a request leaves, since they were claimed together. */
    private void deliverTogether(List<Parcel> parcels, LedgerConsumer route) {
        Parcel first = parcels.get(0);
        SharedDelivery delivery = new SharedDelivery(parcels, sharing, clock);
        Runnable followFirst = () -> parcels.forEach(parcel -> parcel.follow(first));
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
            parcels.stream()
                    .map(Parcel::holdReason)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(reason -> holdReason = reason);
            Verdict verdict = delivery.verdict();
            if (verdict != null && !first.isWithheld()) {
                channel.health().observe(verdict, false, verdict instanceof Verdict.Unknown && !first.canBeLookedUp());
            }
            observeLatency(first, now);
            extraDocuments.addAndGet(1 - parcels.size());
            finished.addAll(delivery.outcomes(now));
            countNotLeft(first.leftAt() == null ? -1 : 0);
            wakeDispatcher.run();
        }
    }

    private boolean mayGo(Parcel parcel) {
        Health health = channel.health();
        Instant claimedAt = requireNonNull(parcel.claim().entry().progress().sentAt());
        if (halted.getAsBoolean()
                || holdReason != null
                || health.isHeld()
                || (health.isPaused() && !parcel.isTrial())
                || Moments.hasPassed(CLAIM_LIFE, claimedAt, clock.instant())) {
            parcel.withhold();
        }
        return !parcel.isWithheld();
    }

    private boolean leave(Parcel parcel) {
        if (parcel.leftAt() != null) {
            throw new IllegalStateException("a route tried to send one claim twice");
        }
        if (!mayGo(parcel)) {
            return false;
        }
        parcel.leaves(clock.instant());
        countNotLeft(-1);
        return true;
    }

    private void observe(Parcel parcel, Instant now) {
        Verdict verdict = parcel.verdict();
        if (verdict != null && parcel.isMapped() && !parcel.isWithheld()) {
            Verdict heard = blame.reconsider(parcel, verdict, now);
            if (heard != null) {
                channel.health()
                        .observe(heard, parcel.isTrial(), heard instanceof Verdict.Unknown && !parcel.canBeLookedUp());
            }
        }
        observeLatency(parcel, now);
    }

    private void observeLatency(Parcel parcel, Instant now) {
        if (parcel.leftAt() != null) {
            Duration latency = Duration.between(parcel.leftAt(), now);
            channel.health().observeLatency(latency);
            latencies.accept(channel.account().name(), latency);
        }
    }
}
