package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the ledger remembers about the rows of one SQL source: which were taken, and what was written back. */
public final class SourceItems {
    private static final String SELECT = "SELECT " + Entry.COLUMNS + """
            , i.item_key, i.rows_digest, i.row_keys, s.content, i.written_version
            FROM source_item i JOIN document d ON d.id = i.document_id JOIN document_source s ON s.id = d.id
            WHERE i.document_id > ? AND i.document_id <= ?\s""";
    private static final String IS_LATEST =
            " AND NOT EXISTS (SELECT 1 FROM source_item later WHERE later.source = i.source AND later.item_key = i.item_key AND later.document_id > i.document_id)";
    /** The digest of rows that have changed or gone. Whatever stands under their key from then on is new. */
    private static final String GONE = "";

    private final Ledger ledger;
    private final String source;

    /**
     * One document's rows in the ERP's table.
     *
     * @param digest of the rows' cells, to notice a correction
     * @param rowKeys the JSON of the values that the write-back's WHERE clause needs
     */
    public record Item(String key, String digest, String rowKeys) {}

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
    public record Due(Entry entry, Item item, @Nullable String content, boolean written) {
        private static Due read(ResultSet row) throws SQLException {
            return new Due(
                    Entry.read(row),
                    new Item(row.getString(Entry.NEXT), row.getString(Entry.NEXT + 1), row.getString(Entry.NEXT + 2)),
                    row.getString(Entry.NEXT + 3),
                    Sql.longOrNull(row, Entry.NEXT + 4) != null);
        }
    }

    SourceItems(Ledger ledger, String source) {
        this.ledger = ledger;
        this.source = source;
    }

    static void insert(Sql sql, long document, String source, Item item) {
        sql.update(
                "INSERT INTO source_item (document_id, source, item_key, rows_digest, row_keys) VALUES (?, ?, ?, ?, ?)",
                document,
                source,
                item.key,
                item.digest,
                item.rowKeys);
    }

    public Optional<Taken> latest(String key) {
        return ledger.read(sql -> sql.first(
                "SELECT rows_digest, written_version, missed, document_id FROM source_item WHERE source = ? AND item_key = ? ORDER BY document_id DESC LIMIT 1",
                row -> new Taken(
                        row.getLong(4), row.getString(1), Sql.longOrNull(row, 2) != null && row.getInt(3) == 0),
                source,
                key));
    }

    /** A page of a batch's documents whose status the table does not show yet. A later taking supersedes an earlier. */
    public List<Due> due(long batch, long after, int limit) {
        return page(batch, after, limit, """
                AND (i.written_version IS NULL OR i.written_version <> d.version) AND (d.state <> 'withdrawn' OR i.rows_digest <> '')
                AND d.state NOT IN ('waiting', 'queued', 'sending') AND (d.state <> 'in_doubt' OR d.needs_person = 1)""" + IS_LATEST);
    }

    /** The batches with a document that may still be sent without a person. */
    public List<Long> unfinishedBatches() {
        return ledger.read(sql -> sql.list("""
                SELECT DISTINCT t.batch_id FROM tally t JOIN batch b ON b.id = t.batch_id
                WHERE t.state IN ('waiting', 'queued', 'sending', 'in_doubt') AND b.source = ? AND b.reader IS NULL ORDER BY 1""", row -> row.getLong(1), source)).stream()
                .filter(batch -> !ledger.batches().busyAccounts(batch).isEmpty())
                .toList();
    }

    /** @param byPersonToo whether to add those that only a person's act would send */
    public List<Due> sendable(long batch, boolean byPersonToo, long after, int limit) {
        return page(
                batch,
                after,
                limit,
                "AND i.rows_digest <> '' AND (d.state IN ('waiting', 'queued', 'sending') OR "
                        + (byPersonToo
                                ? "d.state IN ('in_doubt', 'echo', 'failed'))"
                                : "(d.state = 'in_doubt' AND d.needs_person = 0))"));
    }

    /** The last of this source's items up to a document, newest first. */
    public List<Due> latestUpTo(long document, int limit) {
        return ledger.read(sql -> sql.list(
                SELECT + "AND i.source || '' = ?" + IS_LATEST + " ORDER BY i.document_id DESC LIMIT ?",
                Due::read,
                0L,
                document,
                source,
                limit));
    }

    private List<Due> page(long batch, long after, int limit, String condition) {
        return ledger.read(sql -> sql.list(
                SELECT + condition + " ORDER BY i.document_id LIMIT ?",
                Due::read,
                Math.max(after, Batch.firstDocument(batch)),
                Batch.lastDocument(batch),
                limit));
    }

    /** Recalls documents whose rows no longer ask for them. */
    public void recall(Map<Long, String> reasons) {
        if (!reasons.isEmpty()) {
            ledger.change(transaction -> reasons.forEach((document, reason) -> {
                Withdrawals.recall(transaction, null, reason, "id = ?", document);
                transaction
                        .sql()
                        .update("UPDATE source_item SET rows_digest = ? WHERE document_id = ?", GONE, document);
            }));
            ledger.withdrawals().enforce();
        }
    }

    /** Whether the table has been given the id of an earlier document under this key. */
    public boolean hasShownDelivery(Due later) {
        return ledger.read(sql -> sql.number("""
                SELECT count(*) FROM source_item i JOIN document d ON d.id = i.document_id WHERE i.source = ? AND i.item_key = ?
                AND i.document_id < ? AND i.written_version IS NOT NULL AND i.missed = 0 AND d.state IN ('delivered', 'duplicate', 'conflict')""", source, later.item.key, later.entry.id())) > 0;
    }

    /** @param found by entry, whether the update found its rows */
    public void markWritten(Map<Entry, Boolean> found) {
        ledger.change(transaction -> found.forEach((entry, hit) -> transaction
                .sql()
                .update(
                        "UPDATE source_item SET written_version = ?, missed = ? WHERE document_id = ?",
                        entry.version(),
                        !hit,
                        entry.id())));
    }
}
