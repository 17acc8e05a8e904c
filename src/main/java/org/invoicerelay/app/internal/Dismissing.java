package org.invoicerelay.app.internal;

import java.util.List;
import org.invoicerelay.app.Relay;

/** Takes documents that need no correction off the list of what needs a person. */
public record Dismissing(Relay relay, String actor) {
    /** Gives how many of them were still open. */
    public int documents(List<Long> ids, String reason) {
        return relay.ledger().attention().dismiss(ids, reason, actor);
    }
}
