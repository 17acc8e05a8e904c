package org.invoicerelay.console;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Words;

/**
 * A batch with how far it has come.
 *
 * @param counts by status, with the faults that have been dealt with as corrected or dismissed
 * @param paused whether an account that it waits for sends nothing just now
 */
public record BatchProgress(Batch batch, Tally tally, Map<String, Long> counts, boolean paused, Instant now) {
    static BatchProgress of(Relay relay, Batch batch) {
        Ledger ledger = relay.ledger();
        Tally tally = ledger.batches().tally(batch.id());
        boolean paused = tally.pending() > 0
                && ledger.batches().busyAccounts(batch.id()).stream()
                        .anyMatch(
                                account -> ledger.conditions().account(account).problem() != null);
        return new BatchProgress(
                batch,
                tally,
                ledger.attention().presentCounts(batch.id(), tally),
                paused,
                relay.clock().instant());
    }

    public long done() {
        return tally.documents() - tally.pending();
    }

    public long count(String status) {
        return counts.getOrDefault(status, 0L);
    }

    public long openDeadLetters() {
        return count("invalid") + count("rejected") + count("failed");
    }

    /** What holds it up, or else the time left at the pace so far; empty until there is one. */
    public String outlook() {
        long sent = done() - tally.count("invalid");
        if (batch.isHeld() || paused) {
            return batch.awaitsApproval() ? "· waits for approval" : paused ? "· its account is paused" : "· stopped";
        }
        // The wait for an approval says nothing about the pace.
        return sent <= 0 || batch.approvalReason() != null
                ? ""
                : "· about "
                        + Words.duration(Duration.between(batch.createdAt(), now)
                                .multipliedBy(tally.pending())
                                .dividedBy(sent))
                        + " left";
    }
}
