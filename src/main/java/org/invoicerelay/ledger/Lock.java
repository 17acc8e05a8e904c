package org.invoicerelay.ledger;

/** A claim on one job, such as delivering to an account, that holds across threads, processes and nodes. */
public abstract class Lock implements AutoCloseable {
    @Override
    public abstract void close();
}
