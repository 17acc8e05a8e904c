package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.transaction.Store;

/** Figures over the whole ledger. */
public final class Statistics {
    private final Store store;

    /** How many documents reached a status in one minute. */
    public record Activity(Instant minute, String account, String status, long documents) {}

    /**
     * Which accounts have something to do.
     *
     * @param sending with documents that are claimed, or queued and within the remit
     * @param settling with doubts that are due for a look-up
     */
    public record Work(Set<String> sending, Set<String> settling) {}

    Statistics(Store store) {
        this.store = store;
    }

    /** Less the documents in books that an account has left. */
    public Tally everything() {
        return store.read(db -> db.tallies.ofCurrentAccounts());
    }

    public Tally ofAccount(String account) {
        return store.read(db -> db.tallies.ofAccount(account));
    }

    public List<Activity> activitySince(Instant start) {
        return store.read(db -> db.tallies.activitySince(start));
    }

    public Optional<Instant> oldestDoubt() {
        return store.read(db -> db.queue.oldestDoubt());
    }

    public Work work(Remit remit) {
        return store.read(db -> {
            Set<String> sending = new HashSet<>(db.tallies.queuedAccounts(remit));
            sending.addAll(db.tallies.accountsWith(State.SENDING));
            return new Work(sending, Set.copyOf(db.queue.accountsToLookUp(store.now())));
        });
    }

    /** The accounts with documents still to send, whether or not relay.yaml still has them. */
    public Set<String> accountsWithBacklog() {
        return store.read(db -> db.tallies.accountsWith(State.WAITING, State.QUEUED, State.SENDING));
    }

    /** Writes to the ledger and compares the tallies with the documents; gives the number of batches that differ. */
    public long audit() {
        store.change(tx -> tx.ledger.proveWritable());
        return store.read(db -> db.tallies.countWrong());
    }
}
