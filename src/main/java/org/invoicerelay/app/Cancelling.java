package org.invoicerelay.app;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Cancels for the command line, the console and the API alike, and waits a little to learn what was too late. */
public final class Cancelling {
    private static final Duration WAIT_FOR_REPLIES = Duration.ofSeconds(5);

    private final Relay relay;
    private final Ledger ledger;
    private final String actor;

    public Cancelling(Relay relay, String actor) {
        this.relay = relay;
        this.ledger = relay.ledger();
        this.actor = actor;
    }

    public Tally batch(Batch batch) {
        ledger.withdrawals().cancelBatch(batch, actor);
        if (batch.source().equals(Completion.SOURCE)) {
            ledger.batches().forgetOrigin(batch);
        }
        awaitReplies(() -> ledger.batches().tally(batch.id()).pending() == 0);
        return ledger.batches().tally(batch.id());
    }

    /**
     * Cancels every copy of these references, or nothing if one is unknown.
     *
     * @param operation empty for any
     */
    public List<Entry> references(String account, String operation, List<String> references) {
        List<Long> copies = new ArrayList<>();
        for (String reference : references) {
            List<Long> known = ledger.documents().withReference(reference).stream()
                    .filter(entry -> entry.identity().account().equalsIgnoreCase(account)
                            && (operation.isEmpty()
                                    || operation.equals(entry.identity().operation())))
                    .map(Entry::id)
                    .toList();
            if (known.isEmpty()) {
                throw new Refusal("the ledger has no " + Words.quote(reference) + " for " + Words.quote(account)
                        + "; nothing was cancelled");
            }
            copies.addAll(known);
        }
        return documents(copies);
    }

    /** Gives them as they then stand. */
    public List<Entry> documents(List<Long> ids) {
        ledger.withdrawals().cancel(ids, actor);
        awaitReplies(
                () -> entries(ids).stream().noneMatch(entry -> entry.state().isPending()));
        return entries(ids);
    }

    private List<Entry> entries(List<Long> ids) {
        return ids.stream().flatMap(id -> ledger.documents().byId(id).stream()).toList();
    }

    private void awaitReplies(BooleanSupplier ended) {
        long deadline = System.nanoTime() + WAIT_FOR_REPLIES.toNanos();
        relay.sequencer().advance();
        while (!ended.getAsBoolean() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            relay.sequencer().advance();
        }
    }
}
