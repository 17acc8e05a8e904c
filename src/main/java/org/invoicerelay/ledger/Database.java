package org.invoicerelay.ledger;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** What differs between SQLite and PostgreSQL. */
sealed interface Database extends AutoCloseable permits SqliteDatabase, PostgresDatabase {

    <T> T read(Function<Sql, T> work);

    /** Runs one transaction, and returns once it is on disk. */
    <T> T write(Function<Sql, T> work);

    /** Empty if another thread or process holds it. A process that dies lets go of its locks. */
    Optional<Lock> tryLock(String name);

    default Lock awaitLock(String name) {
        Optional<Lock> lock = tryLock(name);
        while (lock.isEmpty()) {
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            lock = tryLock(name);
        }
        return lock.get();
    }

    /** Makes the transactions that hand out identities run one at a time. */
    void serialiseAdmission(Sql sql);

    /** No new batch gets this id or a lower one. */
    void skipBatchIds(Sql sql, long upTo);

    /** Gives up the space of what has been deleted, where that is up to us. */
    void compact();

    /** Ends a query that picks rows to claim from {@code document d}. */
    String skipLocked();

    /** Whether a process may lose its locks and still be running. */
    boolean isShared();

    String describe();

    @Override
    void close();
}
