package org.invoicerelay.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.rig.Shop;

/** The provider of a money history, as the account {@code acme}. */
interface Counterparty {
    /** The account's settings, as a YAML map on one line. */
    String settings();

    boolean has(String operation);

    /** By column. */
    Map<String, String> row(String operation, String reference, String target, int amount);

    /** Those of ours that have taken effect, oldest first. */
    List<Shop.Write> writes();

    void loseNextReply();

    /** Somebody does one thing in the provider's own pages. */
    void edit();

    /** Leaves the ledger with what the provider has now. */
    void sync(Runnable sync, Supplier<List<Entry>> invoices);

    /** What is owed, under the keys that {@link #keyOf} gives. Unused credit is below zero. */
    Map<String, Integer> owed();

    default String keyOf(String reference) {
        return reference;
    }
}
