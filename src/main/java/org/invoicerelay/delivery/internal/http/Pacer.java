package org.invoicerelay.delivery.internal.http;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Spaces an account's requests evenly, slows down when the provider says so, and recovers. Not a token bucket: one
 * that allows a burst can put twice its rate into a single second, and this must also say how many requests could
 * start soon, so that no more than those are claimed.
 */
public final class Pacer {
    private static final double SECOND = 1e9;
    /** Room for jitter on the way, so that the provider too never counts more than the limit in a second. */
    private static final double SAFETY = 0.975;

    private static final long CATCH_UP_NANOS = 8_000_000;
    private static final double RECOVERY = 1.02;
    private static final int MOST_REMEMBERED = 100_000;

    private final double ceiling;
    private final LongSupplier nanos;
    /** When the last second's worth of requests were really sent; empty without a limit. */
    private final long[] departures;

    private int oldestDeparture;
    private double rate;
    private long nextSlot;
    private long slowedAt;
    private long windowStart;
    private int inWindow;
    private int inLastWindow;

    /** @param ceiling requests a second; 0 for no limit */
    public Pacer(double ceiling, LongSupplier nanos) {
        this.ceiling = ceiling == 0 ? Double.POSITIVE_INFINITY : ceiling;
        this.nanos = nanos;
        this.rate = this.ceiling;
        this.nextSlot = nanos.getAsLong();
        this.windowStart = nextSlot;
        this.departures = new long[ceiling > MOST_REMEMBERED ? 0 : (int) ceiling];
        Arrays.fill(departures, nextSlot - 2 * (long) SECOND);
        this.slowedAt = nextSlot - (long) SECOND;
    }

    /** Returns when one request may be sent. */
    public void awaitTurn() {
        long until = System.nanoTime() + reserve();
        for (long left = until - System.nanoTime(); left > 0; left = until - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        for (long left = depart(); left > 0; left = depart()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Takes the next slot, and gives the nanoseconds until it. */
    public synchronized long reserve() {
        long now = nanos.getAsLong();
        if (now - windowStart > SECOND) {
            inLastWindow = inWindow;
            inWindow = 0;
            windowStart = now;
        }
        inWindow++;
        long slot = Math.max(nextSlot, now - CATCH_UP_NANOS);
        nextSlot = slot + interval();
        return Math.max(0, slot - now);
    }

    /**
     * Lets a request go now and gives 0, or gives the nanoseconds until it may ask again. On a busy machine a
     * thread can miss its slot, and would then crowd the second of those that follow it.
     */
    public synchronized long depart() {
        if (departures.length == 0) {
            return 0;
        }
        long now = nanos.getAsLong();
        long wait = departures[oldestDeparture] + (long) (SECOND / SAFETY) - now;
        if (wait <= 0) {
            departures[oldestDeparture] = now;
            oldestDeparture = (oldestDeparture + 1) % departures.length;
        }
        return Math.max(0, wait);
    }

    public synchronized Duration untilNextSlot() {
        return Duration.ofNanos(Math.max(0, nextSlot - nanos.getAsLong()));
    }

    public synchronized int slotsWithin(Duration time) {
        long now = nanos.getAsLong();
        long room = now + time.toNanos() - Math.max(nextSlot, now);
        return room < 0
                ? 0
                : interval() == 0 ? Integer.MAX_VALUE : (int) Math.min(Integer.MAX_VALUE, room / interval() + 1);
    }

    /** Halves the rate. The replies to one round of requests count as one complaint. */
    public synchronized void slowDown() {
        long now = nanos.getAsLong();
        if (now - slowedAt >= SECOND) {
            slowedAt = now;
            double recent =
                    Math.max(inLastWindow, inWindow * SECOND / Math.max(SECOND / 10, (double) (now - windowStart)));
            rate = Math.max(Math.min(1, ceiling / 4), Math.min(rate, Math.max(recent, 8)) / 2);
        }
    }

    public synchronized void speedUp() {
        if (rate < ceiling) {
            double faster = rate * RECOVERY + 0.05;
            rate = faster > 100_000 ? ceiling : Math.min(ceiling, faster);
        }
    }

    /** 0 for no limit. */
    public synchronized double rate() {
        return Double.isInfinite(rate) ? 0 : rate;
    }

    private long interval() {
        return (long) (SECOND / (rate * SAFETY));
    }
}
