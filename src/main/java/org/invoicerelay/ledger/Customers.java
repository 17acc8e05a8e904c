package org.invoicerelay.ledger;

import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.customers.DetailChanges;
import org.invoicerelay.ledger.internal.customers.DetailEdits;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Words;

/** What people have said of each customer at each account, for the exports that do not say it. */
public final class Customers {

    private static final int STEP = 1000;

    private final Store store;

    /** @param cells by column */
    public record Customer(String account, String name, Map<String, String> cells) {
        public String key() {
            return keyOf(name);
        }

        /** The same for all spellings of one customer's name. */
        public String mainKey() {
            return keyOf(cells.getOrDefault(KeptDetails.ALIAS_OF, name));
        }

        public static String keyOf(String name) {
            return Words.shorten(Words.fold(name), 500);
        }
    }

    Customers(Store store) {
        this.store = store;
    }

    public Map<String, String> cellsOf(String account, String name) {
        return store.read(db -> db.customers.cellsOf(account, Customer.keyOf(name)));
    }

    public List<Customer> from(String name, int limit) {
        return store.read(db -> db.customers.from(Customer.keyOf(name), limit));
    }

    public List<Customer> at(String account) {
        return store.read(db -> db.customers.at(account));
    }

    /** Lays each one's cells over those that are kept, and gives how many changed. An empty cell removes one. */
    public int save(List<Customer> customers, String actor) {
        int changed = store.write(tx -> new DetailEdits(tx, actor).apply(customers));
        if (changed > 0) {
            store.read(db -> db.tallies.batchesWith(State.WAITING, State.QUEUED))
                    .forEach(this::lineUpStale);
        }
        return changed;
    }

    /** A claim would notice the change too, but until then pages would show the old details. */
    private void lineUpStale(long batch) {
        LongFunction<List<Stored>> after = id -> store.read(db -> db.queue.filledFromKeptDetails(batch, id, STEP));
        for (List<Stored> page = after.apply(0);
                !page.isEmpty();
                page = after.apply(page.get(page.size() - 1).entry().id())) {
            List<Stored> step = page;
            store.change(tx -> step.stream()
                    .filter(new DetailChanges(tx)::isStale)
                    .map(Stored::entry)
                    .forEach(entry -> (entry.state() == State.QUEUED
                                    ? Change.lineUp(entry)
                                    : Change.of(entry).clear(DocumentTable.WAITS_FOR))
                            .applyIn(tx)));
        }
    }
}
