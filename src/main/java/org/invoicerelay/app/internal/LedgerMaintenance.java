package org.invoicerelay.app.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.jspecify.annotations.Nullable;

/** An operator's work on the ledger itself, which changes no document. */
public record LedgerMaintenance(Relay relay, String actor) {
    /**
     * Copies a SQLite ledger into the configured one, and gives the number of rows by table.
     *
     * @param file null for the home folder's own
     */
    public Map<String, Long> moveFrom(@Nullable Path file) {
        return relay.ledger()
                .transfer()
                .moveFrom(requireNonNullElse(file, relay.settings().ledger().defaultFile()));
    }

    public void forgetListener(String name) {
        relay.ledger().listeners().forget(name, actor);
    }

    /** Whether the stored counts agree with the documents. It first writes, to prove that the ledger can be written. */
    public boolean countsAgree() {
        return relay.ledger().statistics().audit() == 0;
    }
}
