package org.invoicerelay.app.internal;

import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;

/** Lets a batch that was stopped be sent again. */
public record Resuming(Relay relay, String actor) {
    public void batch(Batch batch) {
        relay.ledger().batches().resume(List.of(batch.id()), actor);
    }

    /** For a command, which polls no source: first withdraws what has changed in the batch's table. */
    public void afterReview(Batch batch) {
        relay.reviewSource(batch);
        batch(batch);
    }
}
