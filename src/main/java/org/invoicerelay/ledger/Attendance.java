package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.ledger.internal.transaction.Store;

/** Who is seeing to which batch. A process says so with locks, which die with it. */
public final class Attendance implements AutoCloseable {
    private static final String SERVING = "serving";

    private final Store store;
    private final Map<String, Lock> held = new HashMap<>();

    Attendance(Store store) {
        this.store = store;
    }

    /** To be repeated, since another process may hold the lock now and go away later. */
    public void attend(Remit remit) {
        Long errand = remit.errand();
        if (errand == null) {
            remit.batches().forEach(batch -> hold("attended:" + batch));
        } else {
            hold("errand:" + errand);
        }
    }

    /** To be repeated. One node holds this for all. */
    public synchronized void serve() {
        Lock lock = held.get(SERVING);
        try {
            if (lock != null) {
                store.change(tx -> tx.verify(lock));
            }
        } catch (LedgerException lost) {
            requireNonNull(held.remove(SERVING)).close();
        }
        hold(SERVING);
    }

    private synchronized void hold(String name) {
        if (!held.containsKey(name)) {
            store.database().tryLock(name).ifPresent(lock -> held.put(name, lock));
        }
    }

    public boolean isServing() {
        return isHeld(SERVING);
    }

    public boolean isAttended(Batch batch) {
        return isHeld("attended:" + batch.id()) || (!batch.isHeld() && isServing());
    }

    boolean isRunning(long errand) {
        return isHeld("errand:" + errand);
    }

    private boolean isHeld(String name) {
        return !store.database().exclusively(name, () -> {});
    }

    /** The batches with something to send that no running process is going to send. */
    public List<Batch> idleBatches() {
        return store.read(db -> db.batches.pending()).stream()
                .filter(batch -> !isAttended(batch))
                .toList();
    }

    @Override
    public synchronized void close() {
        held.values().forEach(Lock::close);
        held.clear();
    }
}
