package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.customers.DetailChanges;
import org.invoicerelay.ledger.internal.customers.DocumentErasure;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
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
        String mainKey() {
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

    /** The cells for a name that is another spelling of this customer's: the same details, and whose invoices its own count as. */
    public Map<String, String> cellsOfAlias(String account, String name) {
        Map<String, String> cells = new TreeMap<>(cellsOf(account, name));
        // Details may be kept under "Acme (its code)", while its invoices say "Acme".
        String bare = name.replaceFirst(" \\([^()]*\\)$", "");
        if (!cells.isEmpty()) {
            cells.putIfAbsent(
                    KeptDetails.ALIAS_OF,
                    store.read(db -> !db.receivables.hasCustomer(account, name)
                                    && db.receivables.hasCustomer(account, bare))
                            ? bare
                            : name);
        }
        return cells;
    }

    public List<Customer> from(String name, int limit) {
        return store.read(db -> db.customers.from(Customer.keyOf(name), limit));
    }

    public List<Customer> at(String account) {
        return store.read(db -> db.customers.at(account));
    }

    /** Lays each one's cells over those that are kept, and gives how many changed. An empty cell removes one. */
    public int save(List<Customer> customers, String actor) {
        int changed = store.write(tx -> (int)
                customers.stream().filter(customer -> save(tx, customer, actor)).count());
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

    private static boolean save(Transaction tx, Customer customer, String actor) {
        Map<String, String> before = tx.customers.cellsOf(customer.account, customer.key());
        Map<String, String> cells = new TreeMap<>(before);
        cells.putAll(customer.cells);
        cells.values().removeIf(String::isEmpty);
        if (cells.equals(before)) {
            return false;
        }
        tx.customers.delete(customer.account, customer.key());
        if (!cells.isEmpty()) {
            tx.customers.insert(new Customer(customer.account, customer.name, cells));
        }
        String changed = customer.cells.keySet().stream()
                .filter(column -> !Objects.equals(before.get(column), cells.get(column)))
                .sorted()
                .collect(joining(", "));
        tx.act(actor, DocumentErasure.DETAILS_SET, customer.account + " " + customer.name + ": " + changed);
        return true;
    }
}
