package org.invoicerelay.app.internal;

import java.util.Collection;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batches;
import org.invoicerelay.ledger.Remit;

/** Records how a command's run has ended. */
public record RunEnding(Relay relay, String actor) {
    /** The command has seen its batches to their end. */
    public void complete(Remit remit) {
        relay.ledger().interventions().endErrand(remit);
    }

    /**
     * Stops sending, and waits for the replies that are on their way.
     *
     * @param byPerson whether its unfinished batches are to stay stopped until someone resumes them
     */
    public void interrupt(Engine engine, Remit remit, Collection<Long> own, boolean byPerson) {
        Batches batches = relay.ledger().batches();
        engine.deliveries().halt();
        if (byPerson) {
            batches.stop(
                    own.stream()
                            .filter(batch -> !batches.busyAccounts(batch, remit).isEmpty())
                            .toList(),
                    actor);
        }
        engine.deliveries().drain();
        relay.publisher().publishEverythingAtRest();
    }
}
