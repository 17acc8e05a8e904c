package org.invoicerelay.console;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Words;

/** A batch with how far it has come. */
public record BatchProgress(Batch batch, Tally tally, Instant now) {
    static BatchProgress of(Relay relay, Batch batch) {
        return new BatchProgress(
                batch, relay.ledger().batches().tally(batch.id()), relay.clock().instant());
    }

    public long done() {
        return tally.documents() - tally.pending();
    }

    /** At the pace so far; empty until there is one. */
    public String timeLeft() {
        long sent = done() - tally.count("invalid");
        return (sent <= 0 || batch.stoppedBy() != null)
                ? ""
                : "about "
                        + Words.duration(Duration.between(batch.createdAt(), now)
                                .multipliedBy(tally.pending())
                                .dividedBy(sent))
                        + " left";
    }

    /** The statuses that some document has. */
    public Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>(tally.counts());
        counts.values().removeIf(count -> count == 0);
        return counts;
    }
}
