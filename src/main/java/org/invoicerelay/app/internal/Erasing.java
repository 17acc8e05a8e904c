package org.invoicerelay.app.internal;

import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.CustomerSearch;
import org.invoicerelay.ledger.Entry;

/** Clears one customer's personal data from the ledger and the home folder. */
public record Erasing(Relay relay, String actor) {
    /** @param account empty for any */
    public CustomerSearch find(String customer, String account, boolean withMentions) {
        return relay.ledger()
                .customerSearch(
                        customer,
                        account.isEmpty() ? "" : relay.accounts().named(account).name(),
                        withMentions);
    }

    /** The documents that must be cancelled or resolved before the customer can be erased. */
    public static List<Entry> unfinished(CustomerSearch found) {
        return found.documents().stream()
                .filter(entry -> entry.state().isUnfinished())
                .toList();
    }

    /** False if the ledger held nothing of the customer. */
    public boolean erase(CustomerSearch found) {
        boolean anything = !found.isEmpty();
        if (anything) {
            relay.ledger().erasure().erase(found, actor);
            relay.publisher().publishEverythingAtRest();
        }
        // Also after a run that was cut short, which leaves nothing to find.
        relay.homeErasure().catchUp();
        relay.ledger().erasure().compact();
        return anything;
    }
}
