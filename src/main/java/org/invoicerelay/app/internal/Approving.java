package org.invoicerelay.app.internal;

import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.jspecify.annotations.Nullable;

/** Lets a batch that waits for approval be sent. */
public record Approving(Relay relay, String actor) {
    public void batch(Batch batch) {
        batch(batch, null);
    }

    /** @param seen the token of the notice that was shown; null if none was */
    public void batch(Batch batch, @Nullable String seen) {
        relay.reviewSource(batch);
        relay.ledger().approvals().approve(batch, actor, relay.settings().approval(), seen);
    }
}
