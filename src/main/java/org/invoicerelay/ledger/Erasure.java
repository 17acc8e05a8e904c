package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.invoicerelay.ledger.internal.customers.DocumentErasure;
import org.invoicerelay.ledger.internal.receivables.ReceivableSums;
import org.invoicerelay.ledger.internal.recovery.Journal;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Words;

/**
 * Clears personal data from documents that have ended. Each keeps its identity, dates, total, status and provider's id, and a
 * digest of its content. The batch is marked in the same commit, so that every home folder can follow.
 */
public final class Erasure {
    private static final int STEP = 500;

    private final Store store;
    private final Journal journal;

    /** @param at when some of its documents were last erased; no two erasures have the same time */
    public record Erased(Batch batch, long at) {}

    Erasure(Store store, Journal journal) {
        this.store = store;
        this.journal = journal;
    }

    public void erase(CustomerSearch customer, String actor) {
        List<Long> ids = customer.documents().stream().map(Entry::id).toList();
        store.change(customer::eraseQuotes);
        // From the last to the first, so that a run that is cut short leaves the invoice by which its receipt is found.
        for (int end = ids.size(); end > 0; end -= STEP) {
            List<Long> step = ids.subList(Math.max(0, end - STEP), end);
            store.change(tx -> new DocumentErasure(tx).erase(step));
        }
        store.change(tx -> {
            customer.kept().forEach(kept -> new DocumentErasure(tx).forgetDetails(kept.account(), kept.name()));
            tx.findings.forgetCustomers();
            tx.act(actor, "erased a customer", Words.count(ids.size(), "document"));
        });
    }

    /** Whole batches, with the kept details of customers who have no later bill. */
    public void eraseEndedBefore(Instant moment) {
        for (Batch batch : store.read(db -> db.batches.toErase(moment))) {
            long first = Batch.firstDocument(batch.id()) + 1;
            long end = first + store.read(db -> db.tallies.ofBatch(batch.id())).documents();
            for (long from = first; from < end; from += STEP) {
                LongStream ids = LongStream.range(from, Math.min(end, from + STEP));
                store.change(tx -> eraseWithDetails(tx, ids.boxed().toList()));
            }
            store.change(tx -> {
                tx.batches.set(batch.id(), BatchTable.ALL_ERASED.is(true));
                tx.act("erase-after", "erased", batch.name());
            });
        }
    }

    private static void eraseWithDetails(Transaction tx, List<Long> ids) {
        DocumentErasure erasure = new DocumentErasure(tx);
        List<Entry> erased = erasure.erase(ids);
        tx.listener(ReceivableSums.class).flush();
        List<Customers.Customer> aliases = tx.customers.aliases();
        for (Entry entry : erased) {
            String account = entry.identity().account();
            if (entry.customer() != null) {
                String key = Customers.Customer.keyOf(entry.customer());
                List<Customers.Customer> here = aliases.stream()
                        .filter(alias -> alias.account().equals(account))
                        .toList();
                // Later invoices under another spelling count under the main one, and still need their details.
                String main = here.stream()
                        .filter(alias -> alias.key().equals(key))
                        .map(Customers.Customer::mainKey)
                        .findFirst()
                        .orElse(key);
                if (!tx.receivables.hasCustomer(account, key) && !tx.receivables.hasCustomer(account, main)) {
                    erasure.forgetDetails(account, key);
                    here.stream()
                            .filter(alias -> alias.mainKey().equals(key))
                            .forEach(alias -> erasure.forgetDetails(account, alias.name()));
                }
            }
        }
    }

    /** Oldest first. */
    public List<Erased> since(long at) {
        return store.read(db -> db.batches.erasedSince(at));
    }

    /** Has this home's journal follow, for the requests of these batches. */
    public void clearJournal(Set<Long> batches) {
        Set<Long> recovered = new HashSet<>();
        batches.forEach(batch -> recovered.addAll(store.read(db -> db.reports.formerIdsOfErased(batch))));
        LongPredicate isErased = id ->
                store.read(db -> db.documents.get(id, DocumentTable.CUSTOMER)).equals(Optional.of(Entry.ERASED));
        journal.erase(id -> recovered.contains(id) || (batches.contains(Entry.batchOf(id)) && isErased.test(id)));
    }

    /** Rewrites a SQLite file, whose free space still holds what was deleted. */
    public void compact() {
        store.database().compact();
    }
}
