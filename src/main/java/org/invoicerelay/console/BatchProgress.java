package org.invoicerelay.console;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Effect;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.internal.Confirmation;

/**
 * A batch with how far it has come.
 *
 * @param counts by status, with the faults that have been dealt with as corrected or dismissed
 * @param paused whether an account that it waits for sends nothing just now
 * @param onlyVoids whether all that it has delivered are voids
 * @param rehearsal whether it went to a rehearsal alone
 * @param over whether that rehearsal has ended, so that nothing more can be sent to it
 */
public record BatchProgress(
        Batch batch,
        Tally tally,
        Map<String, Long> counts,
        boolean paused,
        boolean onlyVoids,
        boolean rehearsal,
        boolean over,
        Instant now) {
    /** Each is read to see what it is, on every refresh of a page. */
    private static final int MOST_VOIDS = 1000;

    static BatchProgress of(Relay relay, Batch batch) {
        Ledger ledger = relay.ledger();
        Tally tally = ledger.batches().tally(batch.id());
        boolean paused = tally.pending() > 0
                && ledger.batches().busyAccounts(batch.id()).stream()
                        .anyMatch(
                                account -> ledger.conditions().account(account).problem() != null);
        List<String> accounts = ledger.batches().accountsOf(batch.id());
        boolean rehearsal =
                !accounts.isEmpty() && accounts.stream().allMatch(account -> Rehearsal.owns(relay, account));
        return new BatchProgress(
                batch,
                tally,
                ledger.attention().presentCounts(batch.id(), tally),
                paused,
                onlyVoids(ledger, batch, tally.count("delivered")),
                rehearsal,
                rehearsal && !accounts.contains(Rehearsal.ACCOUNT),
                relay.clock().instant());
    }

    private static boolean onlyVoids(Ledger ledger, Batch batch, long delivered) {
        IntPredicate areVoids =
                first -> ledger.documents().search(new Documents.Search(batch.id(), "delivered", "", 0, first)).stream()
                        .allMatch(entry -> entry.effect() == Effect.VOID);
        // The first alone settles it for a batch of invoices.
        return delivered > 0 && delivered <= MOST_VOIDS && areVoids.test(1) && areVoids.test((int) delivered);
    }

    /** The status under which a count is shown. */
    public String shownAs(String status) {
        return onlyVoids && status.equals("delivered") ? "voided" : status;
    }

    public long done() {
        return tally.documents() - tally.pending();
    }

    public long count(String status) {
        return counts.getOrDefault(status, 0L);
    }

    /** Stands for the documents that the page counts under a status; see {@link Confirmation}. */
    public String tokenOf(String status) {
        return Confirmation.tokenOf(List.of(
                count(status),
                tally.currencies().stream()
                        .map(currency -> tally.sum(currency, status))
                        .toList()));
    }

    public long openDeadLetters() {
        return count("invalid") + count("rejected") + count("failed");
    }

    /** How far it is, with what holds it up, or else the time left at the pace so far. */
    public String describe() {
        long sent = done() - tally.count("invalid");
        if (batch.isHeld() || paused) {
            return Texts.of(
                    batch.awaitsApproval()
                            ? "list.progress.approval"
                            : paused ? "list.progress.paused" : "list.progress.stopped",
                    done(),
                    tally.documents());
        }
        // The wait for an approval says nothing about the pace.
        return sent <= 0 || batch.approvalReason() != null
                ? Texts.of("list.progress.plain", done(), tally.documents())
                : Texts.of(
                        "list.progress.left",
                        done(),
                        tally.documents(),
                        Words.duration(Duration.between(batch.createdAt(), now)
                                .multipliedBy(tally.pending())
                                .dividedBy(sent)));
    }
}
