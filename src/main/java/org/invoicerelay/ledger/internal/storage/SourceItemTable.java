package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.support.Json;

/** The table {@code source_item}, which ties documents to the rows of a SQL source. */
public record SourceItemTable(Sql sql) {
    public static final Field<String> DIGEST = Field.text("rows_digest");
    public static final Field<Integer> WRITTEN_VERSION = Field.integer("written_version");
    public static final Field<Boolean> MISSED = Field.flag("missed");
    private static final Field<String> KEY = Field.text("item_key");
    private static final Field<String> ROW_KEYS = Field.text("row_keys");
    private static final String OF_ACCOUNT = " WHERE document_id IN (SELECT id FROM document WHERE account = ?)";

    /** A text block loses its leading space, and PostgreSQL 15 refuses a word right after a parameter. */
    private static final String IS_LATEST = " AND " + """
            NOT EXISTS (SELECT 1 FROM source_item later
               WHERE later.source = i.source AND later.item_key = i.item_key AND later.document_id > i.document_id)""";

    public void insert(long document, String source, SourceItems.Item item) {
        sql.insert(
                "source_item",
                "",
                HistoryTable.DOCUMENT.is(document),
                BatchTable.SOURCE.is(source),
                KEY.is(item.key()),
                DIGEST.is(item.digest()),
                ROW_KEYS.is(item.rowKeys()),
                WRITTEN_VERSION.is(item.showsStatus() ? -1 : null));
    }

    public void set(long document, Field.Value... values) {
        sql.set("source_item", List.of(values), "document_id = ?", document);
    }

    /** @param versions by document, one that its table is not to be told of */
    public void skipVersions(Map<Long, Integer> versions) {
        if (!versions.isEmpty() && sql.exists("source_item")) {
            sql.batch(
                    "UPDATE source_item SET written_version = ? WHERE document_id = ? AND written_version = ?",
                    versions.entrySet().stream()
                            .map(one -> new Object[] {one.getValue(), one.getKey(), one.getValue() - 1})
                            .toList());
        }
    }

    public Optional<SourceItems.Taken> latest(String source, String key) {
        return sql.first(
                "SELECT * FROM source_item WHERE source = ? AND item_key = ? ORDER BY document_id DESC LIMIT 1",
                row -> new SourceItems.Taken(
                        row.get(HistoryTable.DOCUMENT),
                        row.get(DIGEST),
                        row.find(WRITTEN_VERSION) != null && !row.get(MISSED)),
                source,
                key);
    }

    public List<SourceItems.Due> unwritten(long batch, long after, int limit) {
        return page(
                batch,
                after,
                limit,
                "(i.written_version IS NULL OR i.written_version <> d.version) AND (i.rows_digest <> '' OR NOT "
                        + Where.stateIn(State.WITHDRAWN) + ") AND NOT " + Where.PENDING + " AND NOT " + Where.SETTLING
                        + IS_LATEST);
    }

    public List<SourceItems.Due> sendable(long batch, boolean byPersonToo, long after, int limit) {
        String states = byPersonToo ? Where.stateIn(State::mayYetBeSent) : Where.PENDING + " OR " + Where.SETTLING;
        return page(batch, after, limit, "i.rows_digest <> '' AND (" + states + ")");
    }

    public List<SourceItems.Due> withdrawn(long batch, long after, int limit) {
        return page(batch, after, limit, "i.rows_digest <> '' AND " + Where.stateIn(State.WITHDRAWN) + IS_LATEST);
    }

    /** Those of a source's documents that were set aside with their account, and have not been taken from it again. */
    public List<String> referencesSetAside(String source) {
        return sql.values(
                DocumentTable.REFERENCE,
                "SELECT DISTINCT reference FROM document d WHERE batch_id IN (SELECT batch_id FROM tally WHERE NOT "
                        + Where.CURRENT_ACCOUNT
                        + ") AND batch_id IN (SELECT id FROM batch WHERE source = ?) AND NOT " + Where.CURRENT_ACCOUNT
                        + " AND reference <> '' AND NOT EXISTS (SELECT 1 FROM document e WHERE e.reference = d.reference AND e.operation = d.operation AND e.batch_id > d.batch_id"
                        + " AND replace(d.account, e.account || '" + AccountMoves.EARLIER
                        + "', '') <> d.account) ORDER BY 1",
                source);
    }

    /** A page of the documents that a recovery has added, and that are at their provider. */
    public List<Entry> recovered(long after, int limit) {
        return sql
                .values(
                        DocumentTable.ID,
                        "SELECT id FROM batch WHERE source = ? AND id >= ? ORDER BY id",
                        BatchTable.OF_RECOVERY,
                        Entry.batchOf(after))
                .stream()
                .map(batch -> sql.list(
                        DocumentTable.ENTRIES + Where.AT_PROVIDER + " AND d.id > ? AND d.id <= ? ORDER BY d.id LIMIT ?",
                        DocumentTable::entry,
                        Math.max(after, Batch.firstDocument(batch)),
                        Batch.lastDocument(batch),
                        limit))
                .filter(page -> !page.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    public List<SourceItems.Due> latestUpTo(String source, long document, int limit) {
        return list("i.source || '' = ?" + IS_LATEST + " ORDER BY i.document_id DESC", 0L, document, source, limit);
    }

    private List<SourceItems.Due> page(long batch, long after, int limit, String condition) {
        return list(
                condition + " ORDER BY i.document_id",
                Math.max(after, Batch.firstDocument(batch)),
                Batch.lastDocument(batch),
                limit);
    }

    private List<SourceItems.Due> list(String condition, Object... arguments) {
        String query = DocumentTable.SELECT_ENTRY + """
                , i.item_key, i.rows_digest, i.row_keys, i.written_version, s.content
                FROM source_item i JOIN document d ON d.id = i.document_id JOIN document_source s ON s.id = d.id
                WHERE i.document_id > ? AND i.document_id <= ? AND\s""" + condition + " LIMIT ?";
        return sql.list(
                query,
                row -> new SourceItems.Due(
                        DocumentTable.entry(row),
                        new SourceItems.Item(row.get(KEY), row.get(DIGEST), row.get(ROW_KEYS)),
                        row.find(DocumentTable.CONTENT),
                        row.find(WRITTEN_VERSION) != null),
                arguments);
    }

    public boolean hasShownDelivery(String source, String key, long before) {
        return sql.exists("""
                source_item i JOIN document d ON d.id = i.document_id WHERE i.source = ? AND i.item_key = ? AND i.document_id < ?
                  AND i.written_version IS NOT NULL AND i.missed = 0 AND\s""" + Where.stateIn(State.DELIVERED, State.DUPLICATE, State.CONFLICT), source, key, before);
    }

    public void deleteOfAccount(String account) {
        sql.update("DELETE FROM source_item" + OF_ACCOUNT, account);
    }

    /** A key is JSON that starts with the account's name. */
    public void renameAccount(String from, String to) {
        UnaryOperator<String> start = account -> "{\"account\":" + Json.write(account) + ",";
        sql.update(
                "UPDATE source_item SET item_key = replace(item_key, ?, ?)" + OF_ACCOUNT,
                start.apply(from),
                start.apply(to),
                from);
    }
}
