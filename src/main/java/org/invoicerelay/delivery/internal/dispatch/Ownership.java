package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.Node;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Conditions.Pause;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A dispatcher's lock on its account: taken when there is work, given up when there is none. Taking it includes
 * clearing up after an owner that died.
 */
final class Ownership {
    private static final Logger LOG = LoggerFactory.getLogger(Ownership.class);
    private static final String MAY_WAKE =
            "the node that had claimed it fell silent, and may be sending it as it wakes";
    private static final Duration LINGER = Duration.ofSeconds(1);
    private static final Duration REPORT_EVERY = Duration.ofSeconds(5);
    /** A node that already has accounts hangs back this long for each, so that an idle node gets the next one. */
    private static final Duration COURTESY = Duration.ofMillis(400);

    private final Channel channel;
    private final Account account;
    private final Ledger ledger;
    private final PendingWork pendingWork;
    private final Clock clock;
    private @Nullable Lock lock;
    private @Nullable Instant wantedSince;
    private Instant busyAt = Instant.EPOCH;
    private Instant reportedAt = Instant.EPOCH;
    private Instant nudgedAt = Instant.EPOCH;
    private @Nullable Pause reported;
    private Instant silentOwnerSeenAt = Instant.EPOCH;
    private boolean announced;

    Ownership(Channel channel, Ledger ledger, PendingWork pendingWork, Clock clock) {
        this.channel = channel;
        this.account = channel.account();
        this.ledger = ledger;
        this.pendingWork = pendingWork;
        this.clock = clock;
    }

    @Nullable
    Lock lock() {
        return lock;
    }

    /** Whether there is work, and it is this node's turn to try for it. */
    boolean isDue(PendingWork.Snapshot seen) {
        Instant now = clock.instant();
        if (!seen.hasWork(account.name())) {
            wantedSince = null;
            return false;
        }
        wantedSince = requireNonNullElse(wantedSince, now);
        return !ledger.isShared()
                || Moments.hasPassed(
                        COURTESY.multipliedBy(Math.min(5, pendingWork.owned().get())), wantedSince, now);
    }

    boolean tryToTake() {
        PendingWork.Snapshot seen = pendingWork.current();
        Instant now = clock.instant();
        synchronized (pendingWork.owned()) {
            if (!isDue(seen)) {
                return false;
            }
            wantedSince = null;
            lock = channel.enter().orElse(null);
            if (lock == null) {
                // A process that dies loses the lock at once. One that keeps it without reporting may be frozen and may
                // wake.
                Conditions.AccountCondition last = seen.condition(account.name());
                if (ledger.isShared()
                        && last.node() != null
                        && Moments.hasPassed(REPORT_EVERY.multipliedBy(2), last.updatedAt(), now)) {
                    silentOwnerSeenAt = now;
                }
                return false;
            }
            pendingWork.owned().incrementAndGet();
        }
        recover(lock, now);
        Pause earlier = seen.condition(account.name()).pause();
        if (earlier != null && earlier.kind() == Pause.Kind.RETRY_AFTER) {
            channel.breaker().holdUntil(earlier.kind(), earlier.resumeAt(), earlier.reason());
        }
        busyAt = now;
        Conditions.AccountCondition last = seen.condition(account.name());
        if (channel.group().isShared() && !ledger.isShared() && last.pause() == null && last.node() == null) {
            // Most of many accounts are done before anyone could look.
            reportedAt = now.minus(REPORT_EVERY).plus(LINGER);
        } else {
            report(channel.breaker().report(), Node.NAME);
        }
        LOG.debug("{}: taken on", account.name());
        return true;
    }

    private void recover(Lock held, Instant now) {
        int abandoned = ledger.outbox(account.name())
                .recover(
                        held,
                        claim -> abandoned(claim, now),
                        Moments.hasPassed(REPORT_EVERY.multipliedBy(2), silentOwnerSeenAt, now) ? null : MAY_WAKE);
        if (abandoned > 0) {
            LOG.warn(
                    "{}: {} had been claimed when the last process stopped; none is sent again unless that is safe",
                    account.name(),
                    Words.count(abandoned, "document"));
            // The last owner may have sent a request a moment ago.
            channel.pacer().reserve();
            pendingWork.forget();
        }
    }

    private Outcome abandoned(Stored claim, Instant now) {
        Instant claimedAt = requireNonNull(claim.entry().progress().sentAt());
        // A node that lost its database may still be running, and its request may be on the wire until this moment.
        Instant over = ledger.isShared()
                ? Collections.max(List.of(
                        now,
                        claimedAt.plus(Workers.CLAIM_LIFE).plus(account.limits().timeout())))
                : now;
        Steps.Step step = IdempotencyPolicy.stepOf(account, claim.entry()).orElse(null);
        Event attempt = new Event(
                Event.Kind.UNKNOWN,
                claimedAt,
                over,
                null,
                requestOf(claim),
                null,
                null,
                UserMessage.of("the process stopped while this may have been on its way"));
        if (step != null && IdempotencyPolicy.isHarmless(step, claim.entry())) {
            return new Outcome.Retry(attempt, over, false, !step.reads());
        }
        return new Outcome.InDoubt(
                attempt, step != null && LookUp.of(account, step.call()).isPresent(), false);
    }

    private @Nullable String requestOf(Stored claim) {
        try {
            return Json.write(IdempotencyPolicy.requestOf(account, claim.entry(), claim.document())
                    .toJson());
        } catch (Refusal e) {
            return null;
        }
    }

    /** Tells the ledger how the account is doing, and releases its lock once it has been idle for a while. */
    void keepUp(PendingWork.Snapshot seen, boolean inFlight) {
        Instant now = clock.instant();
        Instant nudged = seen.condition(account.name()).nudgedAt();
        if (!nudged.equals(nudgedAt)) {
            nudgedAt = nudged;
            channel.breaker().tryNow();
        }
        Pause pause = channel.breaker().report();
        if (!Objects.equals(pause, reported) || Moments.hasPassed(REPORT_EVERY, reportedAt, now)) {
            if (pause != null && reported == null) {
                LOG.warn("{} is paused: {}", account.name(), pause.reason());
            } else if (pause == null && reported != null) {
                LOG.info("{} goes on", account.name());
            }
            report(pause, Node.NAME);
        }
        if (inFlight || seen.hasWork(account.name()) || channel.pacer().slotsWithin(Duration.ZERO) == 0) {
            busyAt = now;
        } else if (Moments.hasPassed(LINGER, busyAt, now)) {
            release();
        }
    }

    private void report(@Nullable Pause pause, @Nullable String node) {
        ledger.conditions()
                .report(
                        account.name(),
                        pause,
                        channel.pacer().rate(),
                        channel.breaker().latencyMillis(),
                        node);
        announced = node != null;
        reported = pause;
        reportedAt = clock.instant();
    }

    /** Once no process is trying the account, a pause stays only if it has a set end. */
    void release() {
        try {
            if (lock != null && announced) {
                Pause pause = channel.breaker().report();
                report(
                        pause != null
                                        && List.of(Pause.Kind.RETRY_AFTER, Pause.Kind.QUOTA)
                                                .contains(pause.kind())
                                ? pause
                                : null,
                        null);
            }
        } catch (LedgerException e) {
            LOG.debug("{}: its last condition was not stored", account.name(), e);
        } finally {
            drop();
        }
    }

    void drop() {
        if (lock != null) {
            lock = null;
            pendingWork.owned().decrementAndGet();
            channel.leave();
        }
    }
}
