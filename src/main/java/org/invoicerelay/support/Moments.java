package org.invoicerelay.support;

import java.time.Duration;
import java.time.Instant;

/** Comparisons of stored moments with a clock that may have been wrong, and been put right. */
public final class Moments {
    /** How far the clocks of nodes that are kept in step may differ. */
    private static final Duration SKEW = Duration.ofSeconds(5);

    private Moments() {}

    /** Whether something that has happened bears a time that has not come, which shows that the clock was set back. */
    public static boolean isInFuture(Instant happened, Instant now) {
        return happened.isAfter(latestPossible(now));
    }

    public static Instant latestPossible(Instant now) {
        return now.plus(SKEW);
    }

    /** Whether a wait is over. One whose start lies in the future is, or it might last for years. */
    public static boolean hasPassed(Duration wait, Instant since, Instant now) {
        return !now.isBefore(since.plus(wait)) || isInFuture(since, now);
    }
}
