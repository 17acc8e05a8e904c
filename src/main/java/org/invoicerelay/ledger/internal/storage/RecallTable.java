package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.jspecify.annotations.Nullable;

/** The table {@code recall}: documents that must not be claimed again. */
public record RecallTable(Sql sql) {
    private static final Field<Long> BY_DOCUMENT = Field.number("by_document");
    private static final Field<String> REASON = Field.text("reason");
    private static final String INSERT = "INSERT INTO recall (document_id, by_document, actor, reason) ";

    /** @param byDocument the newer copy that replaces it, or 0 */
    public record Recall(
            long document, long byDocument, @Nullable String actor, String reason) {}

    /** Recalls those of the documents with this value that may yet be sent. */
    public void insert(Field.Value which, long byDocument, @Nullable String actor, String reason) {
        sql.update(
                INSERT + "SELECT id, ?, ?, ? FROM document WHERE " + which.column() + " = ? AND "
                        + Where.stateIn(State::mayYetBeSent) + " ON CONFLICT DO NOTHING",
                byDocument,
                actor,
                reason,
                which);
    }

    /** Those whose document is surely not on its way, and whose newer copy's batch has been stored whole. */
    public List<Recall> due(int limit) {
        String query = "SELECT * FROM recall r WHERE (SELECT 1 FROM document WHERE id = r.document_id AND NOT "
                + Where.stateIn(State.SENDING, State.IN_DOUBT)
                + ") = 1 AND (SELECT reader FROM batch WHERE id = r.by_document / ?) IS NULL ORDER BY document_id, by_document LIMIT ?";
        return sql.list(
                query,
                row -> new Recall(
                        row.get(HistoryTable.DOCUMENT),
                        row.get(BY_DOCUMENT),
                        row.find(HistoryTable.ACTOR),
                        row.get(REASON)),
                Entry.PER_BATCH,
                limit);
    }

    public void delete(Recall recall) {
        sql.update("DELETE FROM recall WHERE document_id = ? AND by_document = ?", recall.document, recall.byDocument);
    }
}
