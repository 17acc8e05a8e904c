package org.invoicerelay.ledger;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.SourceItemTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.jspecify.annotations.Nullable;

/** What the ledger remembers about the rows of one SQL source: which were taken, and what was written back. */
public final class SourceItems {
    /** The digest of rows that have changed or gone. Whatever stands under their key from then on is new. */
    private static final String GONE = "";

    private final Store store;
    private final String source;

    /**
     * One document's rows in the ERP's table.
     *
     * @param digest of the rows' cells, to notice a correction
     * @param rowKeys the JSON of the values that the write-back's WHERE clause needs
     * @param showsStatus whether those rows have been given the status of an earlier taking, so that a select may leave them out
     */
    public record Item(String key, String digest, String rowKeys, boolean showsStatus) {
        public Item(String key, String digest, String rowKeys) {
            this(key, digest, rowKeys, false);
        }
    }

    /**
     * The latest taking of an item.
     *
     * @param answered whether its status has been written into the table
     */
    public record Taken(long document, String digest, boolean answered) {}

    /**
     * A document with the rows that it was taken from.
     *
     * @param content null if it was invalid
     * @param written whether any status of it has been written
     */
    public record Due(Entry entry, Item item, @Nullable String content, boolean written) {}

    SourceItems(Store store, String source) {
        this.store = store;
        this.source = source;
    }

    public Optional<Taken> latest(String key) {
        return store.read(db -> db.sourceItems.latest(source, key));
    }

    /** A page of a batch's documents whose status the table does not show yet. A later taking supersedes an earlier. */
    public List<Due> due(long batch, long after, int limit) {
        return store.read(db -> db.sourceItems.unwritten(batch, after, limit));
    }

    /** The batches with a document that may still be sent without a person. */
    public List<Long> unfinishedBatches() {
        return store.read(db -> db.tallies.unfinishedBatchesOf(source).stream()
                .filter(batch -> !db.queue.busyAccounts(batch).isEmpty())
                .toList());
    }

    /** @param byPersonToo whether to add those that only a person's act would send */
    public List<Due> sendable(long batch, boolean byPersonToo, long after, int limit) {
        return store.read(db -> db.sourceItems.sendable(batch, byPersonToo, after, limit));
    }

    /** A page of a batch's withdrawn documents, less those whose rows are known to have changed. */
    public List<Due> withdrawn(long batch, long after, int limit) {
        return store.read(db -> db.sourceItems.withdrawn(batch, after, limit));
    }

    /** The references that were last taken for a company that their account has left. */
    public List<String> referencesSetAside() {
        return store.read(db -> db.sourceItems.referencesSetAside(source));
    }

    /** A page of the delivered documents that a recovery has added, without knowing which rows they came from. */
    public List<Entry> recovered(long after, int limit) {
        return store.read(db -> db.sourceItems.recovered(after, limit));
    }

    /** The last of this source's items up to a document, newest first. */
    public List<Due> latestUpTo(long document, int limit) {
        return store.read(db -> db.sourceItems.latestUpTo(source, document, limit));
    }

    /** Recalls documents whose rows no longer ask for them. */
    public void recall(Map<Long, String> reasons) {
        if (!reasons.isEmpty()) {
            store.change(tx -> reasons.forEach((document, reason) -> {
                tx.recall(DocumentTable.ID.is(document), null, reason);
                tx.sourceItems.set(document, SourceItemTable.DIGEST.is(GONE));
            }));
            new Withdrawals(store).enforce();
        }
    }

    /** Whether the table has been given the id of an earlier document under this key. */
    public boolean hasShownDelivery(Due later) {
        return store.read(db -> db.sourceItems.hasShownDelivery(source, later.item.key, later.entry.id()));
    }

    /** @param found by entry, whether the update found its rows */
    public void markWritten(Map<Entry, Boolean> found) {
        store.change(tx -> found.forEach((entry, hit) -> tx.sourceItems.set(
                entry.id(), SourceItemTable.WRITTEN_VERSION.is(entry.version()), SourceItemTable.MISSED.is(!hit))));
    }
}
