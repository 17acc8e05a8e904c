package org.invoicerelay.ledger.internal.storage;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.invoicerelay.ledger.Lock;

/** What differs between SQLite and PostgreSQL. */
public abstract sealed class Database implements AutoCloseable permits SqliteDatabase, PostgresDatabase {
    /** A lock that can tell, from inside a transaction, whether it has been lost. */
    abstract static class HeldLock extends Lock {
        abstract void verify(Sql sql);
    }

    public abstract <T> T read(Function<Sql, T> work);

    /** Runs one transaction, and returns once it is on disk. */
    public abstract <T> T write(Function<Sql, T> work);

    /** Empty if another thread or process holds it. A process that dies lets go of its locks. */
    public abstract Optional<Lock> tryLock(String name);

    public Lock awaitLock(String name) {
        Optional<Lock> lock = tryLock(name);
        while (lock.isEmpty()) {
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            lock = tryLock(name);
        }
        return lock.get();
    }

    /** Does a job unless someone else is doing it, and says whether it did. */
    public boolean exclusively(String job, Runnable work) {
        try (Lock lock = tryLock(job).orElse(null)) {
            if (lock != null) {
                work.run();
            }
            return lock != null;
        }
    }

    /** For a database that takes writers side by side. */
    void serialiseAdmission(Sql sql) {}

    /** Ends a query that picks rows to claim from {@code document d}. */
    String skipLocked() {
        return "";
    }

    abstract void skipBatchIds(Sql sql, long upTo);

    /** Gives up the space of what has been deleted, where that is up to us. */
    public void compact() {}

    /** Whether a process may lose its locks and still be running. */
    public abstract boolean isShared();

    public abstract String describe();

    @Override
    public abstract void close();
}
