package org.invoicerelay.ledger.internal.transaction;

/** Keeps something in step with the documents. Each transaction has an instance of its own. */
public interface ChangeListener {
    /** May set columns that follow from the change, before the row is written. */
    default void prepare(Change change) {}

    default void applied(Change change) {}

    /** Writes what it has gathered, and says whether a ledger without that would be behind. */
    default boolean flush() {
        return false;
    }

    /** @param progress the transaction's place in the order of commits */
    default void numbered(long progress) {}
}
