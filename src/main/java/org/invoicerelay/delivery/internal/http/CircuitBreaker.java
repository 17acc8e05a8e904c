package org.invoicerelay.delivery.internal.http;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.invoicerelay.ledger.Conditions.Pause;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * An account's circuit breaker. While it is paused, one document at a time is tried, at widening intervals; after an
 * unknown outcome a read must succeed first, since each failed trial would be one more doubt.
 */
public final class CircuitBreaker {
    private static final int FAILURES_TO_PAUSE = 5;
    private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);
    private static final Duration LONGEST_COSTLY_WAIT = Duration.ofMinutes(30);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(24);
    private static final Duration NOTABLE_HOLD = Duration.ofSeconds(10);

    private final Clock clock;
    private int failures;
    private @Nullable Pause pause;
    private Duration wait = FIRST_WAIT;
    private boolean probeFirst;
    private boolean probed;
    private @Nullable Pause hold;
    private long latencyMicros = -1;

    public CircuitBreaker(Clock clock) {
        this.clock = clock;
    }

    /**
     * @param trial whether this was the one request let through a pause
     * @param costly whether an unknown outcome of it needs a person
     */
    public synchronized void observe(Verdict verdict, boolean trial, boolean costly) {
        Instant now = clock.instant();
        if (verdict instanceof Verdict.Accepted || verdict instanceof Verdict.Rejected) {
            failures = 0;
            // A straggler from before a refusal says nothing about the account now.
            pause = trial || (pause != null && pause.kind() == Pause.Kind.OUTAGE) ? null : pause;
            return;
        }
        if (verdict instanceof Verdict.NotTaken notTaken) {
            if (notTaken.retryAfter() != null) {
                holdUntil(
                        Pause.Kind.RETRY_AFTER,
                        now.plus(bounded(notTaken.retryAfter())),
                        UserMessage.of("the provider asks for a wait: ", verdict.message()));
            }
            if (notTaken.throttled() && !trial) {
                return;
            }
        }
        boolean refused = verdict instanceof Verdict.AccountRefused;
        boolean unknown = verdict instanceof Verdict.Unknown;
        if (pause == null ? ++failures >= FAILURES_TO_PAUSE || refused : trial) {
            pause(refused, UserMessage.of(verdict.message()), unknown, unknown && costly);
        }
    }

    /** For an account that may not be used with its present settings. */
    public synchronized void refuse(UserMessage reason) {
        pause(true, reason, false, false);
    }

    /** For a read that must succeed before anything is sent, and has had its retries. */
    public synchronized void pauseAfterRead(UserMessage reason, boolean refused) {
        pause(refused, reason, false, false);
    }

    private void pause(boolean refused, UserMessage reason, boolean unknown, boolean dear) {
        Instant now = clock.instant();
        Duration longer = wait.multipliedBy(dear ? 4 : 2);
        wait = pause == null ? FIRST_WAIT : Collections.min(List.of(longer, dear ? LONGEST_COSTLY_WAIT : LONGEST_WAIT));
        probeFirst = unknown;
        probed = false;
        pause = new Pause(
                refused ? Pause.Kind.REFUSED : Pause.Kind.OUTAGE,
                UserMessage.of(refused ? "the provider refuses the account: " : "the provider keeps failing: ", reason),
                (pause == null || Moments.isInFuture(pause.since(), now)) ? now : pause.since(),
                now.plus(wait));
    }

    public static Duration bounded(Duration retryAfter) {
        return retryAfter.compareTo(LONGEST_RETRY_AFTER) > 0 ? LONGEST_RETRY_AFTER : retryAfter;
    }

    public synchronized void holdUntil(Pause.Kind kind, Instant end, UserMessage reason) {
        if (hold == null || !isHeld() || end.isAfter(hold.resumeAt())) {
            hold = new Pause(kind, reason, clock.instant(), end);
        }
    }

    /** Whether the provider's Retry-After is still running. */
    public synchronized boolean isHeld() {
        return hold != null
                && !Moments.hasPassed(Duration.between(hold.since(), hold.resumeAt()), hold.since(), clock.instant());
    }

    public synchronized boolean isPaused() {
        return pause != null;
    }

    public synchronized boolean isTrialDue() {
        return pause != null && Moments.hasPassed(wait, pause.resumeAt().minus(wait), clock.instant());
    }

    public synchronized boolean needsProbe() {
        return probeFirst;
    }

    public synchronized void probePassed() {
        probeFirst = false;
        probed = true;
    }

    /** Whether a read has succeeded since the last failed trial. */
    public synchronized boolean wasProbed() {
        return probed;
    }

    public synchronized void tryNow() {
        if (pause != null) {
            pause = new Pause(pause.kind(), pause.reason(), pause.since(), clock.instant());
        }
    }

    /** What to tell people; a wait of a few seconds is not worth it. */
    public synchronized @Nullable Pause report() {
        boolean longHold = hold != null
                && isHeld()
                && Duration.between(hold.since(), hold.resumeAt()).compareTo(NOTABLE_HOLD) > 0;
        return longHold ? hold : pause;
    }

    public synchronized void observeLatency(Duration latency) {
        long micros = latency.toNanos() / 1000;
        latencyMicros = latencyMicros < 0 ? micros : (latencyMicros * 7 + micros) / 8;
    }

    /** A moving average; null before the first reply. */
    public synchronized @Nullable Long latencyMillis() {
        return latencyMicros < 0 ? null : latencyMicros / 1000;
    }
}
