package org.invoicerelay.ledger;

/** A claim on one job, such as delivering to an account, that holds across threads, processes and nodes. */
public abstract class Lock implements AutoCloseable {

    Lock() {}

    /** Fails the transaction if the lock was lost, as it is when its database session ends. */
    abstract void verify(Sql sql);

    @Override
    public abstract void close();
}
