package org.invoicerelay.app.internal;

import java.util.Locale;
import org.invoicerelay.app.Relay;

/** Moves an account's documents to its new name. */
public record Renaming(Relay relay, String actor) {
    /** Gives the new name as it is stored. */
    public String account(String old, String next) {
        String name = next.toLowerCase(Locale.ROOT);
        relay.ledger().accountMoves().rename(old.toLowerCase(Locale.ROOT), name, actor);
        return name;
    }
}
