package org.invoicerelay.app.internal;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Reason;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.source.Shelves;

/** Takes documents that need no correction off the list of what needs a person. */
public record Dismissing(Relay relay, String actor) {
    /** Gives how many of them were still open. */
    public int documents(List<Long> ids, String reason) {
        return relay.ledger().attention().dismiss(ids, reason, actor);
    }

    /** The same for a batch's conflicts with these references, or for all its copies of voided documents if none is given. */
    public int conflicts(Batch batch, Set<String> references, String reason) {
        return documents(
                relay.ledger().attention().conflictsIn(batch.id()).stream()
                        .filter(entry -> references.isEmpty()
                                ? entry.reason() == Reason.REVERSED
                                : references.contains(entry.identity().reference()))
                        .map(Entry::id)
                        .toList(),
                reason);
    }

    /** @param key as its concern has it */
    public void refusedFile(String key) throws IOException {
        new Shelves(relay.home())
                .dismiss(key)
                .ifPresent(name -> relay.ledger().acts().record(actor, "dismissed", "the refused file " + name));
    }
}
