package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Account;
import org.invoicerelay.support.Moments;

/**
 * Times how long this process has watched each doubt. A request may take effect after its sender has given up, so absence
 * counts only after settle-time; and that is measured here, where no correction of the clock can shorten it.
 */
final class SettleTimer {
    /** The longest that a dead node's claim can take to leave, with room to spare. */
    private static final Duration LONGEST_DEPARTURE = Duration.ofSeconds(30);

    private record Attempt(long document, int number) {}

    private final Map<String, Map<Attempt, Long>> ripeAtNanos = new ConcurrentHashMap<>();

    /** By doubt, the time until it is ripe; below zero once it is. Doubts that are no longer open are forgotten. */
    Map<Long, Duration> timeLeft(Account account, List<Entry> doubts, Instant now) {
        long nanos = System.nanoTime();
        Map<Attempt, Long> before = ripeAtNanos.getOrDefault(account.name(), Map.of());
        Map<Attempt, Long> watched = new HashMap<>();
        Map<Long, Duration> left = new HashMap<>();
        for (Entry doubt : doubts) {
            Attempt attempt = new Attempt(doubt.id(), doubt.progress().attempts());
            long ripeAt = requireNonNullElse(
                    before.get(attempt),
                    nanos
                            + stillOnItsWay(account, doubt, now)
                                    .plus(account.limits().settleTime())
                                    .toNanos());
            watched.put(attempt, ripeAt);
            left.put(doubt.id(), Duration.ofNanos(ripeAt - nanos));
        }
        ripeAtNanos.put(account.name(), watched);
        return left;
    }

    private static Duration stillOnItsWay(Account account, Entry doubt, Instant now) {
        Duration until = Duration.between(now, requireNonNull(doubt.progress().endedAt()));
        return (until.isNegative()
                        || Moments.isInFuture(requireNonNull(doubt.progress().sentAt()), now))
                ? Duration.ZERO
                : Collections.min(List.of(until, account.limits().timeout().plus(LONGEST_DEPARTURE)));
    }
}
