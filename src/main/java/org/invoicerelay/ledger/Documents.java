package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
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
     * @param asItStands whether a fault that was dealt with counts as corrected or dismissed instead
     * @param text part of a reference or customer; empty for all
     * @param after the last id of the page before; 0 for the first
     */
    public record Search(long batch, @Nullable String status, String text, long after, int limit, boolean asItStands) {
        public Search(long batch, @Nullable String status, String text, long after, int limit) {
            this(batch, status, text, after, limit, false);
        }
    }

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
                                SourceRow.fromJson(Sql.text(row, Entry.NEXT)),
                                Sql.textOrNull(row, Entry.NEXT + 1));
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
        List<State> states = Stream.of(State.values())
                .filter(state -> state.status().equals(search.status))
                .toList();
        long after = Math.max(search.after, Batch.firstDocument(search.batch));
        if (!search.text.isEmpty()) {
            return named(search.text, search.batch, after, entry -> isOf(entry, search.status), search.limit);
        } else if (search.status == null) {
            return page("d.id > ? AND d.id <= ? ORDER BY d.id", after, Batch.lastDocument(search.batch), search.limit);
        } else if (states.isEmpty()) {
            return page(
                    "d.attention = ? AND d.batch_id = ? AND d.id + 0 > ? ORDER BY d.id + 0",
                    search.status,
                    search.batch,
                    after,
                    search.limit);
        }
        String ofStatus =
                states.stream().map(state -> "'" + state.code() + "'").collect(joining(", ", "d.state IN (", ")"))
                        + (search.asItStands ? " AND COALESCE(d.attention, 'open') = 'open'" : "");
        // A rare status is found by its index and sorted, and a common one along the primary key.
        Tally tally = ledger.batches().tally(search.batch);
        long matching = tally.count(search.status);
        return matching * matching < tally.documents() * search.limit
                ? page(
                        ofStatus + " AND d.batch_id = ? AND d.id + 0 > ? ORDER BY d.id + 0",
                        search.batch,
                        after,
                        search.limit)
                : page(
                        ofStatus + " AND d.id > ? AND d.id <= ? ORDER BY d.id",
                        after,
                        Batch.lastDocument(search.batch),
                        search.limit);
    }

    /** In every batch, by part of a reference or a customer in any case: exact references first, then the newest batch. */
    public List<Entry> find(String text, int limit) {
        return Stream.concat(withReference(text.strip()).stream(), named(text, 0, 0, entry -> true, limit).stream())
                .distinct()
                .limit(limit)
                .toList();
    }

    private List<Entry> named(String text, long batch, long after, Predicate<Entry> wanted, int limit) {
        List<Entry> found = new ArrayList<>();
        for (Supplier<LongStream> block : ledger.names().find(text, batch)) {
            block.get()
                    .filter(id -> id > after)
                    .mapToObj(this::byId)
                    .flatMap(Optional::stream)
                    .filter(wanted)
                    .limit(limit - found.size())
                    .forEach(found::add);
            if (found.size() == limit) {
                break;
            }
        }
        return found;
    }

    private static boolean isOf(Entry entry, @Nullable String status) {
        return status == null
                || status.equals(
                        entry.attention() == null || entry.needsAttention()
                                ? entry.state().status()
                                : entry.attention());
    }

    private List<Entry> page(String condition, Object... values) {
        return ledger.read(sql -> sql.list(Entry.SELECT + "WHERE " + condition + " LIMIT ?", Entry::read, values));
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
