package org.invoicerelay.ledger;

import java.util.List;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;

/** Delivered bills whose total or currency at the provider is not ours. */
public final class Mismatches {
    private final Store store;

    public record Mismatch(Entry entry, String words) {}

    Mismatches(Store store) {
        this.store = store;
    }

    public long countIn(long batch) {
        return store.read(db -> db.reports.countMismatches(batch));
    }

    public List<Mismatch> in(long batch, int limit) {
        return store.read(db -> db.reports.mismatches(batch, limit));
    }

    /** Newest first, less those that have been paid all the same. */
    public List<Mismatch> open(int limit) {
        return store.read(db -> db.reports.unpaidMismatches(limit));
    }

    /** What a later look has shown; empty words if the two agree. */
    public void note(Entry entry, String words) {
        String known = store.read(db -> db.documents.get(entry.id(), DocumentTable.MISMATCH))
                .orElse("");
        if (!known.equals(words)) {
            store.change(tx -> tx.documents
                    .byId(entry.id())
                    .ifPresent(now -> Change.of(now)
                            .set(DocumentTable.MISMATCH, words.isEmpty() ? null : words)
                            .message(words.isEmpty() ? now.message().text().replace(known, "") : words)
                            .applyIn(tx)));
        }
    }
}
