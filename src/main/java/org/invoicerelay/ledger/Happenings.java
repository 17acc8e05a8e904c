package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** What one transaction has to tell the listeners. Nothing is kept while there is none. */
final class Happenings {
    private final Sql sql;
    private final List<Told> told = new ArrayList<>();
    private @Nullable Boolean listened;
    private long admitted;

    private record Told(String type, long batch, @Nullable Long document, String fields) {}

    Happenings(Sql sql) {
        this.sql = sql;
    }

    /** Notes a document as it now stands. */
    void ofDocument(long id, String type) {
        if (isListenedTo()) {
            Entry entry =
                    sql.first(Entry.SELECT + "WHERE d.id = ?", Entry::read, id).orElseThrow();
            told.add(new Told(type, entry.batchId(), id, Json.write(entry.standing())));
        }
    }

    void ofFinished(long batch, JsonNode summary) {
        if (isListenedTo()) {
            told.add(new Told(Listeners.BATCH_FINISHED, batch, null, Json.write(summary)));
        }
    }

    /** Its invalid documents are told of only now, since a batch that is half stored may yet be removed. */
    void ofAdmitted(long batch) {
        admitted = isListenedTo() ? batch : 0;
    }

    boolean isEmpty() {
        return told.isEmpty() && admitted == 0;
    }

    /** @param progress the transaction's place in the order of commits */
    void store(long progress) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        told.forEach(one -> rows.add(
                new @Nullable Object[] {progress, rows.size(), one.type, one.batch, one.document, one.fields}));
        if (!rows.isEmpty()) {
            sql.updateAll("INSERT INTO event VALUES (?, ?, ?, ?, ?, ?)", rows);
        }
        if (admitted != 0) {
            // An invalid document never changes, so it needs no copy.
            sql.update(
                    "INSERT INTO event SELECT ?, id - ?, state, batch_id, id, '{}' FROM document WHERE batch_id = ? AND state = 'invalid'",
                    progress,
                    Batch.firstDocument(admitted) - rows.size(),
                    admitted);
        }
    }

    private boolean isListenedTo() {
        if (listened == null) {
            listened = sql.number("SELECT 1 FROM listener LIMIT 1") == 1;
        }
        return listened;
    }
}
