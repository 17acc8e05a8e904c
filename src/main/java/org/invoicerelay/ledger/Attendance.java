package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who is seeing to which batch. A process says so with locks, which die with it. */
public final class Attendance implements AutoCloseable {
    private static final String SERVING = "serving";
    private static final String PENDING = "t.state IN ('waiting', 'queued', 'sending')";

    private final Ledger ledger;
    private final Map<String, Lock> held = new HashMap<>();

    public Attendance(Ledger ledger) {
        this.ledger = ledger;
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
                ledger.change(transaction -> lock.verify(transaction.sql()));
            }
        } catch (LedgerException lost) {
            requireNonNull(held.remove(SERVING)).close();
        }
        hold(SERVING);
    }

    private synchronized void hold(String name) {
        if (!held.containsKey(name)) {
            ledger.tryLock(name).ifPresent(lock -> held.put(name, lock));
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
        return !ledger.exclusively(name, () -> {});
    }

    /** The batches with something to send that no running process is going to send. */
    public List<Batch> idleBatches() {
        return ledger
                .batches()
                .list("AND id IN (SELECT t.batch_id FROM tally t WHERE " + PENDING + ") ORDER BY id")
                .stream()
                .filter(batch -> !isAttended(batch))
                .toList();
    }

    @Override
    public synchronized void close() {
        held.values().forEach(Lock::close);
        held.clear();
    }
}
