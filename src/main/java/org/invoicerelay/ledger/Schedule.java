package org.invoicerelay.ledger;

import java.time.Instant;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Moments;

/** Mends the waits that a wrong clock left behind. */
public final class Schedule {
    private final Store store;

    Schedule(Store store) {
        this.store = store;
    }

    /** Makes due whatever waits from a moment that has not come. */
    public void repair() {
        store.change(tx -> {
            Instant future = Moments.latestPossible(tx.now());
            tx.queue.retryAtOnce(future);
            tx.accounts.endPausesBegunAfter(future);
        });
    }
}
