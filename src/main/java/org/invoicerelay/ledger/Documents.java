package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/** Reads documents. */
public final class Documents {
    private final Ledger ledger;

    /**
     * A document with what results need.
     *
     * @param reply the provider's reply to the delivery, also for a duplicate
     */
    public record Result(
            Entry entry, List<SourceRow> rows, @Nullable String reply) {}

    /**
     * One page of a batch.
     *
     * @param status null for all
     * @param text part of a reference or customer; empty for all
     * @param after the last id of the page before; 0 for the first
     */
    public record Search(long batch, @Nullable String status, String text, long after, int limit) {}

    Documents(Ledger ledger) {
        this.ledger = ledger;
    }

    public Optional<Entry> byId(long id) {
        return ledger.read(sql -> sql.first(Entry.SELECT + "WHERE d.id = ?", Entry::read, id));
    }

    /** Empty also for a document that was invalid as it came. */
    public Optional<Stored> stored(long id) {
        return ledger.read(
                sql -> sql.first(Stored.SELECT + "WHERE d.id = ? AND s.content IS NOT NULL", Stored::read, id));
    }

    /** Every submission of a reference, oldest first. */
    public List<Entry> withReference(String reference) {
        return ledger.read(sql -> sql.list(
                Entry.SELECT
                        + "JOIN batch b ON b.id = d.batch_id WHERE d.reference = ? AND b.reader IS NULL ORDER BY d.id",
                Entry::read,
                reference));
    }

    public Optional<Stored> holderOf(Identity identity) {
        return ledger.read(sql -> holderOf(sql, identity));
    }

    /** Why a copy of a delivered document would be a conflict; empty for a duplicate. */
    public Optional<String> conflictWith(Stored holder, Document copy) {
        return ledger.read(sql -> Sequencer.conflictWith(sql, holder, holder.differences(copy.content()), 0));
    }

    /** What a new document would be held back for looking like. */
    public Optional<String> lookAlikeOf(Document document) {
        return ledger.read(sql -> LookAlikes.of(sql, document, 0).map(other -> LookAlikes.describe(sql, other)));
    }

    /** The submission whose present status is a person's word, which can be taken back. */
    public Optional<Entry> decidedByPerson(Identity identity) {
        return ledger.read(sql -> Resolving.decided(sql, identity));
    }

    /** The submissions that act on an object, or create it under that second name, and hold their identity. */
    public List<Entry> about(String account, String subject) {
        return ledger.read(sql -> sql.list(
                Entry.SELECT + "WHERE d.account = ? AND d.subject = ? AND d.holder = 1",
                Entry::read,
                account,
                subject));
    }

    /** The rows that name what a delivered document created, however they spell it. */
    public List<Entry> rowsNaming(Entry created) {
        return ledger.read(sql -> ObjectHistory.of(sql, created));
    }

    public List<SourceRow> rowsOf(long id) {
        return ledger.read(sql -> sql.first(
                        "SELECT source_rows FROM document_source WHERE id = ?",
                        row -> SourceRow.fromJson(row.getString(1)),
                        id))
                .orElse(List.of());
    }

    public List<Event> historyOf(long id) {
        return ledger.read(sql -> sql.list(
                "SELECT kind, started_at, ended_at, actor, request, http_status, reply, message FROM history WHERE document_id = ? ORDER BY version",
                row -> new Event(
                        row.getString(1),
                        Instant.ofEpochMilli(row.getLong(2)),
                        Instant.ofEpochMilli(row.getLong(3)),
                        row.getString(4),
                        row.getString(5),
                        row.getInt(6) == 0 ? null : row.getInt(6),
                        row.getString(7),
                        row.getString(8)),
                id));
    }

    /** Streams a batch in input order. */
    public void forEachResult(long batch, Consumer<Result> each) {
        for (List<Result> lot = resultsAfter(batch, 0, 1000);
                !lot.isEmpty();
                lot = resultsAfter(batch, lot.get(lot.size() - 1).entry().id(), 1000)) {
            lot.forEach(each);
        }
    }

    /** The documents that follow one in a batch, until they come to about this many rows. */
    public List<Result> resultsAfter(long batch, long document, int rows) {
        return ledger.read(sql -> {
            List<Result> results = new ArrayList<>();
            int[] room = {rows};
            sql.eachWhile(
                    "SELECT " + Entry.COLUMNS + """
                    , s.source_rows, h.reply FROM document d
                    JOIN document_source s ON s.id = d.id
                    LEFT JOIN document original ON original.id = d.same_as
                    LEFT JOIN history h ON h.document_id = COALESCE(d.same_as, d.id) AND h.version = COALESCE(original.receipt_version, d.receipt_version)
                    WHERE d.id > ? AND d.id <= ? ORDER BY d.id LIMIT ?""",
                    row -> {
                        Result result = new Result(
                                Entry.read(row),
                                SourceRow.fromJson(row.getString(Entry.NEXT)),
                                row.getString(Entry.NEXT + 1));
                        results.add(result);
                        room[0] -= result.rows().size();
                        return room[0] > 0;
                    },
                    Math.max(document, Batch.firstDocument(batch)),
                    Batch.lastDocument(batch),
                    rows);
            return results;
        });
    }

    public List<Entry> search(Search search) {
        StringBuilder query = new StringBuilder(Entry.SELECT + "WHERE d.id > ? AND d.id <= ?");
        List<Object> values = new ArrayList<>(
                List.of(Math.max(search.after, Batch.firstDocument(search.batch)), Batch.lastDocument(search.batch)));
        if (search.status != null) {
            query.append(Stream.of(State.values())
                    .filter(state -> state.status().equals(search.status))
                    .map(state -> ", '" + state.code() + "'")
                    .collect(joining("", " AND d.state IN (''", ")")));
        }
        if (!search.text.isEmpty()) {
            // SQLite folds the case of ASCII letters only, so the usual spellings of the rest are tried in turn.
            String text = search.text.replaceAll("[!%_]", "!$0");
            String lower = text.toLowerCase(Locale.ROOT);
            Set<String> spellings = text.matches("\\p{ASCII}*")
                    ? Set.of(text)
                    : new TreeSet<>(List.of(
                            text,
                            lower,
                            text.toUpperCase(Locale.ROOT),
                            lower.substring(0, 1).toUpperCase(Locale.ROOT) + lower.substring(1)));
            String like = ledger.isShared() ? " ILIKE ? ESCAPE '!'" : " LIKE ? ESCAPE '!'";
            query.append(spellings.stream()
                    .map(spelling -> "d.reference" + like + " OR d.customer" + like)
                    .collect(joining(" OR ", " AND (", ")")));
            spellings.forEach(spelling -> values.addAll(Collections.nCopies(2, "%" + spelling + "%")));
        }
        values.add(search.limit);
        return ledger.read(sql -> sql.list(query + " ORDER BY d.id LIMIT ?", Entry::read, values.toArray()));
    }

    /** Dead letters that have not been submitted again since, newest batch first. */
    public List<Entry> openDeadLetters(int limit) {
        return ledger.read(sql -> {
            List<Entry> open = new ArrayList<>();
            for (long batch : sql.list("""
                    SELECT DISTINCT t.batch_id FROM tally t JOIN batch b ON b.id = t.batch_id
                    WHERE t.state IN ('invalid', 'rejected', 'failed') AND b.reader IS NULL ORDER BY 1 DESC LIMIT 200""", row -> row.getLong(1))) {
                if (open.size() < limit) {
                    open.addAll(sql.list(Entry.SELECT + """
                            WHERE d.batch_id = ? AND d.state IN ('invalid', 'rejected', 'failed') AND d.account NOT LIKE '%~%'
                            AND NOT EXISTS (SELECT 1 FROM history h WHERE h.document_id = d.id AND h.kind = 'corrected')
                            AND NOT EXISTS (SELECT 1 FROM document later WHERE later.reference = d.reference AND later.batch_id > d.batch_id
                              AND d.reference <> '' AND later.account = d.account AND later.operation = d.operation)
                            LIMIT ?""", Entry::read, batch, limit - open.size()));
                }
            }
            return open;
        });
    }

    static Optional<Stored> holderOf(Sql sql, Identity identity) {
        return sql.first(
                Stored.SELECT + "WHERE d.reference = ? AND d.account = ? AND d.operation = ? AND d.holder = 1",
                Stored::read,
                identity.reference(),
                identity.account(),
                identity.operation());
    }

    /** The delivered document that created the object with this id. */
    static Optional<Entry> ownerOf(Sql sql, String account, String operation, String providerId) {
        return sql.first(
                Entry.SELECT
                        + "WHERE d.account = ? AND d.provider_id = ? AND d.operation = ? AND d.state = 'delivered'",
                Entry::read,
                account,
                providerId,
                operation);
    }

    static @Nullable String receiptOf(Sql sql, long id) {
        return sql.first(
                        "SELECT h.reply FROM document d JOIN history h ON h.document_id = d.id AND h.version = d.receipt_version WHERE d.id = ? AND h.reply IS NOT NULL",
                        row -> row.getString(1),
                        id)
                .orElse(null);
    }
}
