package org.invoicerelay.ledger;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the ledger remembers about the rows of one SQL source: which were taken, and what was written back. */
public final class SourceItems {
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
    public record Taken(String digest, boolean answered) {}

    public record Due(Entry entry, String rowKeys) {}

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
                "SELECT rows_digest, written_version, missed FROM source_item WHERE source = ? AND item_key = ? ORDER BY document_id DESC LIMIT 1",
                row -> new Taken(row.getString(1), Sql.longOrNull(row, 2) != null && row.getInt(3) == 0),
                source,
                key));
    }

    /** A page of a batch's documents whose status the table does not show yet. A later taking supersedes an earlier. */
    public List<Due> due(long batch, long after, int limit) {
        return ledger.read(sql -> sql.list(
                "SELECT " + Entry.COLUMNS + """
                , i.row_keys FROM source_item i JOIN document d ON d.id = i.document_id
                WHERE i.document_id > ? AND i.document_id <= ? AND (i.written_version IS NULL OR i.written_version <> d.version)
                AND d.state NOT IN ('waiting', 'queued', 'sending') AND (d.state <> 'in_doubt' OR d.needs_person = 1)
                AND NOT EXISTS (SELECT 1 FROM source_item later WHERE later.source = i.source AND later.item_key = i.item_key AND later.document_id > i.document_id)
                ORDER BY i.document_id LIMIT ?""",
                row -> new Due(Entry.read(row), row.getString(Entry.NEXT)),
                Math.max(after, Batch.firstDocument(batch)),
                Batch.lastDocument(batch),
                limit));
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
