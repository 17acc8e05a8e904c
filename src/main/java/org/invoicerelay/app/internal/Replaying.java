package org.invoicerelay.app.internal;

import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;

/** Queues again what a batch has not delivered. */
public record Replaying(Relay relay, String actor) {
    /** Under {@code serve}, which sends whatever is queued. */
    public int failed(Batch batch) {
        return failed(batch, Remit.ofServe(List.of()));
    }

    /** Gives the number of documents that were queued. */
    public int failed(Batch batch, Remit remit) {
        relay.reviewSource(batch);
        return relay.ledger().interventions().replay(batch.id(), actor, remit);
    }

    /** Takes each of the batch's look-alikes for a bill of its own, and gives their number. */
    public int lookAlikes(Batch batch, Remit remit) {
        return relay.ledger().interventions().allowLookAlikes(batch, actor, remit);
    }
}
