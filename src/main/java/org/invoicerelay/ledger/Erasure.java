package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Clears personal data from documents that have ended. Each keeps its identity, dates, total, status and provider's id, and a
 * digest of its content. The batch is marked in the same commit, so that every home folder can follow.
 */
public final class Erasure {
    static final String NAME = "(erased)";

    private static final int STEP = 500;

    private final Ledger ledger;

    /** @param at when some of its documents were last erased; no two erasures have the same time */
    public record Erased(Batch batch, long at) {}

    Erasure(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Whether its content may yet be needed, to send it or to look it up. */
    public static boolean isUnfinished(Entry entry) {
        return entry.state().isPending() || entry.state() == State.IN_DOUBT || entry.state() == State.ECHO;
    }

    public void erase(CustomerSearch customer, String actor) {
        List<Long> ids = customer.documents().stream().map(Entry::id).toList();
        // From the last to the first, so that a run that is cut short leaves the invoice by which its receipt is found.
        for (int end = ids.size(); end > 0; end -= STEP) {
            List<Long> step = ids.subList(Math.max(0, end - STEP), end);
            ledger.change(transaction -> erase(transaction, step));
        }
        ledger.change(transaction -> {
            customer.kept().forEach(kept -> forgetDetails(transaction.sql(), kept.account(), kept.name()));
            transaction.act(actor, "erased a customer", Words.count(ids.size(), "document"));
        });
    }

    /** Whole batches, with the kept details of customers who have no later bill. */
    public void eraseEndedBefore(Instant moment) {
        for (Batch batch : ledger.batches()
                .list(
                        "AND all_erased = 0 AND finished_at < ? AND NOT EXISTS (SELECT 1 FROM tally t WHERE t.batch_id = batch.id AND t.state IN "
                                + Withdrawals.UNFINISHED + ") ORDER BY id",
                        moment)) {
            long first = Batch.firstDocument(batch.id()) + 1;
            long end = first + ledger.batches().tally(batch.id()).documents();
            for (long from = first; from < end; from += STEP) {
                List<Long> step = LongStream.range(from, Math.min(end, from + STEP))
                        .boxed()
                        .toList();
                ledger.change(transaction -> {
                    List<Entry> erased = erase(transaction, step);
                    transaction.storeReceivables();
                    erased.stream()
                            .filter(entry -> entry.customer() != null
                                    && transaction
                                                    .sql()
                                                    .number(
                                                            "SELECT 1 FROM receivable WHERE customer_key = ? AND account = ? LIMIT 1",
                                                            ReceivableSums.Bill.of(entry)
                                                                    .customerKey(),
                                                            entry.identity().account())
                                            == 0)
                            .forEach(entry -> forgetDetails(
                                    transaction.sql(), entry.identity().account(), requireNonNull(entry.customer())));
                });
            }
            ledger.change(transaction -> {
                transaction.sql().update("UPDATE batch SET all_erased = 1 WHERE id = ?", batch.id());
                transaction.act("erase-after", "erased", batch.name());
            });
        }
    }

    private static void forgetDetails(Sql sql, String account, String name) {
        String key = Customers.keyOf(name);
        if (sql.update("DELETE FROM customer WHERE customer_key = ? AND account = ?", key, account) > 0) {
            sql.list("SELECT DISTINCT subject FROM act WHERE act = ?", row -> row.getString(1), Customers.ACT).stream()
                    .filter(subject -> Words.fold(subject).startsWith(account + " " + key + ":"))
                    .forEach(subject -> sql.update(
                            "UPDATE act SET subject = ? WHERE act = ? AND subject = ?",
                            account + " " + NAME,
                            Customers.ACT,
                            subject));
        }
    }

    /** Gives them as they were. */
    private List<Entry> erase(Transaction transaction, List<Long> ids) {
        Sql sql = transaction.sql();
        ledger.database().serialiseAdmission(sql);
        transaction.noteDecision();
        List<Entry> entries =
                ids.stream().flatMap(id -> transaction.entry(id).stream()).toList();
        entries.forEach(entry -> erase(transaction, entry));
        Set<Long> erased = Set.copyOf(ids);
        for (long batch : entries.stream().map(Entry::batchId).distinct().toList()) {
            clearEvents(sql, batch, erased);
            ObjectNode profile = (ObjectNode)
                    Json.read(sql.first("SELECT profile FROM batch WHERE id = ?", row -> row.getString(1), batch)
                            .orElseThrow());
            if (profile.get("defaults") instanceof ObjectNode defaults) {
                defaults.properties().removeIf(column -> Columns.isOfCustomer(column.getKey()));
            }
            sql.update(
                    "UPDATE batch SET profile = ?, taken_as = NULL, erased_at = ? WHERE id = ?",
                    Json.write(profile),
                    Math.max(
                            transaction.now().toEpochMilli(),
                            sql.number("SELECT max(erased_at) FROM batch WHERE erased_at IS NOT NULL") + 1),
                    batch);
        }
        return entries;
    }

    private static void clearEvents(Sql sql, long batch, Set<Long> erased) {
        record Told(long progress, int position, String fields) {}
        List<Told> events = new ArrayList<>();
        sql.each(
                "SELECT document_id, progress, position, fields FROM event WHERE batch_id = ? AND fields <> '{}'",
                row -> {
                    if (erased.contains(row.getLong(1))) {
                        events.add(new Told(row.getLong(2), row.getInt(3), row.getString(4)));
                    }
                },
                batch);
        events.forEach(event -> sql.update(
                "UPDATE event SET fields = ? WHERE progress = ? AND position = ?",
                Json.write(((ObjectNode) Json.read(event.fields)).put("message", "")),
                event.progress,
                event.position));
    }

    private static void erase(Transaction transaction, Entry entry) {
        Sql sql = transaction.sql();
        // These are worded here, and hold no cell and none of the provider's words.
        boolean ownWords = List.of(State.DUPLICATE, State.CONFLICT).contains(entry.state())
                || entry.message().startsWith(Resolving.CONFIRMED)
                || entry.message().isEmpty();
        if (isUnfinished(entry)
                || sql.update(
                                "UPDATE document SET version = version + 1, customer = ?, customer_key = CASE WHEN billing IS NOT NULL THEN ? END, message = ?, step_replies = NULL, newly_paid = CASE WHEN newly_paid IS NOT NULL THEN '{}' END, attention = CASE attention WHEN 'open' THEN 'dismissed' ELSE attention END WHERE id = ? AND version = ?",
                                NAME,
                                NAME,
                                ownWords ? entry.message() : NAME,
                                entry.id(),
                                entry.version())
                        == 0) {
            throw new Refusal(Words.quote(entry.identity().reference())
                    + " has just changed, so not all is erased; run this again");
        }
        sql.update(
                "UPDATE source_item SET written_version = written_version + 1 WHERE document_id = ? AND written_version = ?",
                entry.id(),
                entry.version());
        sql.update(
                "UPDATE history SET request = NULL, reply = NULL, message = CASE WHEN kind IN ('corrected', 'resolved') THEN message ELSE '' END WHERE document_id = ?",
                entry.id());
        record Source(@Nullable String content, String rows) {}
        Source source = sql.first(
                        "SELECT content, source_rows FROM document_source WHERE id = ?",
                        row -> new Source(row.getString(1), row.getString(2)),
                        entry.id())
                .orElseThrow();
        sql.update(
                "UPDATE document_source SET content = ?, source_rows = ? WHERE id = ?",
                source.content == null ? null : Stored.erased(entry.total(), Stored.fingerprintOf(source.content)),
                SourceRow.toJson(SourceRow.fromJson(source.rows).stream()
                        .map(row -> new SourceRow(row.number(), List.of()))
                        .toList()),
                entry.id());
        String billing = ReceivableSums.billingOf(
                entry.identity(), entry.state(), entry.receipt().paymentStatus());
        ReceivableSums.Bill bill = ReceivableSums.Bill.of(entry);
        transaction.receivables().add(bill, billing, -1);
        transaction
                .receivables()
                .add(
                        new ReceivableSums.Bill(bill.account(), NAME, bill.total(), bill.issued(), bill.due()),
                        billing,
                        1);
    }

    /** Oldest first. */
    public List<Erased> since(long at) {
        return ledger
                .<List<long[]>>read(sql -> sql.list(
                        "SELECT id, erased_at FROM batch WHERE erased_at > ? ORDER BY erased_at",
                        row -> new long[] {row.getLong(1), row.getLong(2)},
                        at))
                .stream()
                .flatMap(one -> ledger.batches().byId(one[0]).map(batch -> new Erased(batch, one[1])).stream())
                .toList();
    }

    /** Has this home's journal follow, for the requests of these batches. */
    public void clearJournal(Set<Long> batches) {
        Set<Long> recovered = new HashSet<>();
        batches.forEach(batch -> recovered.addAll(ledger.read(sql -> sql.list(
                "SELECT recovered_from FROM document WHERE id BETWEEN ? AND ? AND recovered_from IS NOT NULL AND customer = ?",
                row -> row.getLong(1),
                Batch.firstDocument(batch),
                Batch.lastDocument(batch),
                NAME))));
        ledger.journal()
                .erase(id -> recovered.contains(id)
                        || (batches.contains(Entry.batchOf(id))
                                && ledger.read(sql -> sql.number(
                                                "SELECT 1 FROM document WHERE id = ? AND customer = ?", id, NAME))
                                        == 1));
    }

    /** Rewrites a SQLite file, whose free space still holds what was deleted. */
    public void compact() {
        ledger.database().compact();
    }
}
