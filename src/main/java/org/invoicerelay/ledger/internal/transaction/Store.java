package org.invoicerelay.ledger.internal.transaction;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.invoicerelay.ledger.internal.storage.Database;
import org.invoicerelay.ledger.internal.storage.LedgerTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.jspecify.annotations.Nullable;

/** Runs reads and transactions on the ledger's database. */
public final class Store {
    private final Database database;
    private final Clock clock;
    private final List<Function<Transaction, ChangeListener>> listeners;
    private final @Nullable Counter counter;
    private final GroupCommit group = new GroupCommit(this::change);

    /** Numbers the transactions that a ledger must not lose. */
    public interface Counter {
        /** The last step of such a transaction, which fails if this does. */
        LedgerTable.Position count(Tables db);

        void committed(LedgerTable.Position reached);
    }

    /** @param counter null during a recovery, whose transactions are neither numbered nor told to routes */
    public Store(
            Database database,
            Clock clock,
            List<Function<Transaction, ChangeListener>> listeners,
            @Nullable Counter counter) {
        this.database = database;
        this.clock = clock;
        this.listeners = listeners;
        this.counter = counter;
    }

    public Store forRecovery() {
        return new Store(database, clock, listeners, null);
    }

    public Database database() {
        return database;
    }

    public Instant now() {
        return clock.instant();
    }

    public <T> T read(Function<Tables, T> work) {
        return database.read(sql -> work.apply(new Tables(database, sql)));
    }

    /** For a read that hands its rows on as they come. */
    public void scan(Consumer<Tables> work) {
        read(db -> {
            work.accept(db);
            return true;
        });
    }

    public <T> T write(Function<Transaction, T> work) {
        List<LedgerTable.Position> reached = new ArrayList<>(1);
        T written = database.write(sql -> {
            Transaction tx = new Transaction(database, sql, clock.instant(), listeners);
            T result = work.apply(tx);
            if (tx.flush() && counter != null) {
                reached.add(counter.count(tx));
                tx.listeners()
                        .forEach(listener -> listener.numbered(reached.get(0).progress()));
            }
            return result;
        });
        reached.forEach(position -> requireNonNull(counter).committed(position));
        return written;
    }

    /** For what many accounts write at once; see {@link GroupCommit}. PostgreSQL takes writers side by side. */
    public <T> T writeWithOthers(Function<Transaction, T> work) {
        return database.isShared() ? write(work) : group.write(work);
    }

    public void change(Consumer<Transaction> work) {
        write(tx -> {
            work.accept(tx);
            return true;
        });
    }

    /** For a transaction that may hand an identity to a document, or an object at the provider. */
    public void changeSerialised(Consumer<Transaction> work) {
        change(tx -> {
            tx.serialiseAdmission();
            work.accept(tx);
        });
    }
}
