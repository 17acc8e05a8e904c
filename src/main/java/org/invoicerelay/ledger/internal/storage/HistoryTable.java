package org.invoicerelay.ledger.internal.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.support.UserMessage;

/** The table {@code history}: every attempt, look-up and decision, under the version that it gave its document. */
public record HistoryTable(Sql sql) {
    static final Field<Long> DOCUMENT = Field.number("document_id");
    static final Field<String> ACTOR = Field.text("actor");
    static final Field<String> REPLY = Field.text("reply");
    private static final Field<Event.Kind> KIND = Field.coded("kind", Event.Kind.class);
    private static final Field<Instant> STARTED_AT = Field.time("started_at");
    private static final Field<String> REQUEST = Field.text("request");
    private static final Field<Integer> HTTP_STATUS = Field.integer("http_status");

    public void insert(long document, int version, Event event) {
        sql.insert(
                "history",
                "",
                DOCUMENT.is(document),
                DocumentTable.VERSION.is(version),
                KIND.is(event.type()),
                STARTED_AT.is(event.startedAt()),
                DocumentTable.ENDED_AT.is(event.endedAt()),
                ACTOR.is(event.actor()),
                REQUEST.is(event.request()),
                HTTP_STATUS.is(event.httpStatus()),
                REPLY.is(event.reply()),
                DocumentTable.MESSAGE.text().is(event.message().text()),
                DocumentTable.MESSAGE.codes().is(event.message().codes()));
    }

    /** Oldest first. */
    public List<Event> of(long document) {
        return sql.list("SELECT * FROM history WHERE document_id = ? ORDER BY version", HistoryTable::read, document);
    }

    private static Event read(Row row) {
        return new Event(
                row.get(KIND),
                row.get(STARTED_AT),
                row.get(DocumentTable.ENDED_AT),
                row.find(ACTOR),
                row.find(REQUEST),
                row.find(HTTP_STATUS),
                row.find(REPLY),
                DocumentTable.MESSAGE.get(row));
    }

    public Optional<String> messageOf(long document, Event.Kind kind) {
        return sql.value(
                DocumentTable.MESSAGE.text(),
                "SELECT message FROM history WHERE document_id = ? AND kind = ?",
                document,
                KIND.is(kind));
    }

    /** Passes on the events of one kind in a batch, with their documents. */
    public void forEachIn(long batch, Event.Kind kind, BiConsumer<Long, Event> each) {
        sql.each(
                "SELECT * FROM history WHERE document_id BETWEEN ? AND ? AND kind = ? ORDER BY document_id, version",
                row -> each.accept(row.get(DOCUMENT), read(row)),
                Batch.firstDocument(batch),
                Batch.lastDocument(batch),
                KIND.is(kind));
    }

    public boolean endsWith(long document, Event.Kind... kinds) {
        return sql.value(KIND, "SELECT kind FROM history WHERE document_id = ? ORDER BY version DESC LIMIT 1", document)
                .filter(List.of(kinds)::contains)
                .isPresent();
    }

    /** The provider's reply to the delivery. */
    public Optional<String> receiptOf(long document) {
        return sql.value(
                REPLY,
                "SELECT reply FROM history WHERE document_id = ? AND version = (SELECT receipt_version FROM document WHERE id = ?)",
                document,
                document);
    }

    public void dropBodies(long first, long last) {
        sql.update("UPDATE history SET request = NULL, reply = NULL WHERE document_id BETWEEN ? AND ?", first, last);
    }

    /** Passes on every event, with its document. */
    public void forEach(BiConsumer<Long, Event> each) {
        sql.each("SELECT * FROM history", row -> each.accept(row.get(DOCUMENT), read(row)));
    }

    /** Gives each of a document's events another message. */
    public void rewrite(long document, UnaryOperator<UserMessage> change) {
        sql.list(
                        "SELECT * FROM history WHERE document_id = ?",
                        row -> Map.entry(row.get(DocumentTable.VERSION), DocumentTable.MESSAGE.get(row)),
                        document)
                .forEach(event -> sql.set(
                        "history",
                        DocumentTable.MESSAGE.is(change.apply(event.getValue())),
                        "document_id = ? AND version = ?",
                        document,
                        event.getKey()));
    }

    /** The kinds that are kept name only references, batches, amounts and ids. */
    public void erase(long document) {
        dropBodies(document, document);
        sql.set(
                "history",
                DocumentTable.MESSAGE.is(UserMessage.EMPTY),
                "document_id = ? AND kind NOT IN (?, ?, ?, ?, ?)",
                document,
                KIND.is(Event.Kind.CORRECTED),
                KIND.is(Event.Kind.RESOLVED),
                KIND.is(Event.Kind.VOIDED),
                KIND.is(Event.Kind.CREDITED),
                KIND.is(Event.Kind.PAID));
    }
}
