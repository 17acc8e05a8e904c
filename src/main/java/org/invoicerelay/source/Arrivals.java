package org.invoicerelay.source;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.GenericFileFilter;
import org.invoicerelay.support.Moments;

/**
 * Lets a file through once its size and time have stood still for a while. Camel's own read lock waits for each file
 * in turn; this compares one poll with the next, so that a file still being copied holds up no other.
 */
public final class Arrivals<T> implements GenericFileFilter<T> {
    private static final Pattern NOT_A_BATCH = Pattern.compile(
            "(?is)(\\.|~\\$).*|.*(\\.(part|partial|filepart|tmp|temp|crdownload|done)|~)|thumbs\\.db|desktop\\.ini");
    /** An empty file is most often one whose writer has yet to begin. */
    private static final int PATIENCE_WITH_EMPTY = 4;

    private final Duration quietTime;
    private final Clock clock;
    private final Map<String, Look> looks = new ConcurrentHashMap<>();

    private record Look(long size, long modified, Instant since, Instant at) {}

    public Arrivals(Duration quietTime, Clock clock) {
        this.quietTime = quietTime;
        this.clock = clock;
    }

    @Override
    public boolean accept(GenericFile<T> file) {
        if (file.isDirectory()) {
            return !file.getFileNameOnly().startsWith(".");
        }
        if (NOT_A_BATCH.matcher(file.getFileNameOnly()).matches()) {
            return false;
        }
        Instant now = clock.instant();
        Look look = looks.compute(
                file.getFileName(),
                (name, last) -> new Look(
                        file.getFileLength(),
                        file.getLastModified(),
                        last != null
                                        && last.size == file.getFileLength()
                                        && last.modified == file.getLastModified()
                                        && !Moments.isInFuture(last.since, now)
                                ? last.since
                                : now,
                        now));
        return Duration.between(look.since, now)
                        .compareTo(quietTime.multipliedBy(look.size == 0 ? PATIENCE_WITH_EMPTY : 1))
                >= 0;
    }

    /** Forgets the files that a whole poll, begun at that moment, did not see; gives the names of the rest. */
    Set<String> keepSeenSince(Instant pollStart) {
        looks.values().removeIf(look -> look.at.isBefore(pollStart));
        return Set.copyOf(looks.keySet());
    }
}
