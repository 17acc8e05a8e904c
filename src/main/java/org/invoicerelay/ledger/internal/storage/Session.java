package org.invoicerelay.ledger.internal.storage;

import org.invoicerelay.ledger.Lock;

/** One connection, for the length of one read or write. */
abstract class Session {
    final Database database;
    final Sql sql;

    Session(Database database, Sql sql) {
        this.database = database;
        this.sql = sql;
    }

    /** Fails the transaction if the lock was lost, as it is when its database session ends. */
    public void verify(Lock lock) {
        ((Database.HeldLock) lock).verify(sql);
    }

    /** Makes the transactions that hand out identities run one at a time. */
    public void serialiseAdmission() {
        database.serialiseAdmission(sql);
    }

    /** No new batch gets this id or a lower one. */
    public void skipBatchIds(long upTo) {
        database.skipBatchIds(sql, upTo);
    }
}
