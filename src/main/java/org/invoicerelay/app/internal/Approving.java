package org.invoicerelay.app.internal;

import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;

/** Lets a batch that waits for approval be sent. */
public record Approving(Relay relay, String actor) {
    public void batch(Batch batch) {
        relay.reviewSource(batch);
        relay.ledger().approvals().approve(batch, actor, relay.settings().approval());
    }
}
