package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads batches, and tracks which of them have results to write, send back or announce. */
public final class Batches {

    private final Ledger ledger;

    Batches(Ledger ledger) {
        this.ledger = ledger;
    }

    public Optional<Batch> byId(long id) {
        return list("AND id = ?", id).stream().findFirst();
    }

    public Optional<Batch> byName(String name) {
        return list("AND name = ?", name).stream().findFirst();
    }

    public Batch named(String name) {
        return byName(name)
                .orElseThrow(() -> new Refusal("there is no batch " + Words.quote(name) + "; status lists them"));
    }

    public Optional<Batch> byOrigin(String source, String origin) {
        return list("AND source = ? AND origin = ?", source, origin).stream().findFirst();
    }

    /** @param before the id of the last batch of the page before */
    public List<Batch> newest(long before, int limit) {
        return list("AND id < ? ORDER BY id DESC LIMIT ?", before, limit);
    }

    /** The origins of the batches that a source has not let go of yet. */
    public List<String> origins(String source) {
        return ledger.read(sql -> sql.list(
                "SELECT origin FROM batch WHERE source = ? AND origin IS NOT NULL AND reader IS NULL",
                row -> row.getString(1),
                source));
    }

    /** From now on the same file counts as a new submission. */
    public void forgetOrigin(String source, String origin) {
        ledger.change(transaction -> transaction
                .sql()
                .update("UPDATE batch SET origin = NULL WHERE source = ? AND origin = ?", source, origin));
    }

    public void forgetOrigin(Batch batch) {
        ledger.change(
                transaction -> transaction.sql().update("UPDATE batch SET origin = NULL WHERE id = ?", batch.id()));
    }

    /** The batches whose result files are out of date. */
    public List<Batch> unpublished() {
        return list("AND revision > published ORDER BY id");
    }

    /** @param summary null unless the batch has ended */
    public void markPublished(Batch batch, @Nullable JsonNode summary) {
        ledger.change(transaction -> {
            transaction
                    .sql()
                    .update(
                            "UPDATE batch SET published = ?, finished_at = ? WHERE id = ?",
                            batch.revision(),
                            summary == null ? null : requireNonNullElse(batch.finishedAt(), transaction.now()),
                            batch.id());
            if (summary != null && batch.finishedAt() == null) {
                transaction.happenings().ofFinished(batch.id(), summary);
            }
        });
    }

    /** The batches of a source that have changed since it was last told. */
    public List<Batch> unexported(String source) {
        return list("AND source = ? AND revision > exported ORDER BY id", source);
    }

    public void markExported(Batch batch) {
        ledger.change(transaction ->
                transaction.sql().update("UPDATE batch SET exported = ? WHERE id = ?", batch.revision(), batch.id()));
    }

    public List<Batch> unannounced(Instant finishedAfter) {
        return list("AND announced = 0 AND finished_at > ? ORDER BY id", finishedAfter);
    }

    public void markAnnounced(long batch) {
        ledger.change(transaction -> transaction.sql().update("UPDATE batch SET announced = 1 WHERE id = ?", batch));
    }

    /** The rows of its file that the profile passed over. */
    public long skippedRows(long batch) {
        return ledger.read(sql -> sql.first("SELECT skipped_rows FROM batch WHERE id = ?", row -> row.getLong(1), batch)
                .orElse(0L));
    }

    public Tally tally(long batch) {
        return ledger.read(sql -> Tally.read(sql, "AND t.batch_id = ?", batch));
    }

    public Set<String> accountsDeliveredTo(long batch) {
        return Set.copyOf(ledger.<List<String>>read(sql -> sql.list(
                "SELECT account FROM tally WHERE batch_id = ? AND state = 'delivered'",
                row -> row.getString(1),
                batch)));
    }

    /** The accounts for which a batch still has something to send or to settle. */
    public Set<String> busyAccounts(long batch) {
        // One statement, so that a document on its way from doubt back to the queue is seen in one or the other.
        return Set.copyOf(ledger.<List<String>>read(sql -> sql.list("""
                SELECT account FROM tally WHERE batch_id = ? AND state IN ('waiting', 'queued', 'sending')
                UNION SELECT account FROM document WHERE batch_id = ? AND state = 'in_doubt' AND needs_person = 0""", row -> row.getString(1), batch, batch)));
    }

    /** The same, of the batch's documents that a remit covers. */
    public Set<String> busyAccounts(long batch, Remit remit) {
        return remit.errand() == null
                ? busyAccounts(batch)
                : Set.copyOf(ledger.<List<String>>read(
                        sql -> sql.list("""
                SELECT t.account FROM tally t WHERE t.batch_id = ? AND t.state IN ('waiting', 'queued', 'sending', 'in_doubt')
                AND (SELECT 1 FROM document d WHERE d.errand = ? AND d.account = t.account AND d.state = t.state AND d.batch_id = t.batch_id
                  AND (d.state <> 'in_doubt' OR d.needs_person = 0) LIMIT 1) = 1""", row -> row.getString(1), batch, remit.errand())));
    }

    /** The batches that a remit names, or has documents in. */
    public SortedSet<Long> of(Remit remit) {
        SortedSet<Long> batches = new TreeSet<>(remit.batches());
        batches.addAll(ledger.read(sql -> remit.batchesWhere(sql, "t.documents > 0")));
        return batches;
    }

    /** From now on only a command that names them sends these batches. */
    public void stop(Collection<Long> batches, String actor) {
        setStopper(batches, actor, "stopped_by IS NULL", actor, "stopped");
    }

    public void resume(Collection<Long> batches, String actor) {
        setStopper(batches, null, "stopped_by IS NOT NULL", actor, "resumed");
    }

    private void setStopper(
            Collection<Long> batches, @Nullable String stopper, String condition, String actor, String act) {
        ledger.change(transaction -> batches.forEach(batch -> {
            if (transaction
                            .sql()
                            .update("UPDATE batch SET stopped_by = ? WHERE id = ? AND " + condition, stopper, batch)
                    > 0) {
                transaction.act(actor, act, nameOf(transaction.sql(), batch));
                transaction.touch(batch);
            }
        }));
    }

    /** A stop that holds nothing back any more must not hold back what a person lines up next. */
    static void liftSpentStop(Sql sql, long batch) {
        sql.update(
                "UPDATE batch SET stopped_by = NULL WHERE id = ? AND stopped_by IS NOT NULL AND NOT EXISTS (SELECT 1 FROM tally t WHERE t.batch_id = batch.id AND t.state IN ('waiting', 'queued', 'sending'))",
                batch);
    }

    /** Drops the requests and replies of old batches. Identities, contents and verdicts stay for ever. */
    public int prune(Instant finishedBefore) {
        List<Batch> old = list("""
                AND pruned_at IS NULL AND finished_at < ? AND NOT EXISTS
                (SELECT 1 FROM tally t WHERE t.batch_id = batch.id AND t.state IN ('waiting', 'queued', 'sending', 'in_doubt'))""", finishedBefore);
        for (Batch batch : old) {
            long last = Batch.firstDocument(batch.id()) + tally(batch.id()).documents();
            for (long from = Batch.firstDocument(batch.id()); from <= last; from += 10_000) {
                long start = from;
                ledger.change(transaction -> transaction
                        .sql()
                        .update(
                                "UPDATE history SET request = NULL, reply = NULL WHERE document_id BETWEEN ? AND ?",
                                start,
                                Math.min(last, start + 9_999)));
            }
            ledger.change(transaction -> transaction
                    .sql()
                    .update("UPDATE batch SET pruned_at = ? WHERE id = ?", transaction.now(), batch.id()));
        }
        return old.size();
    }

    static String nameOf(Sql sql, long batch) {
        return sql.first("SELECT COALESCE(name, file_name) FROM batch WHERE id = ?", row -> row.getString(1), batch)
                .orElse("");
    }

    List<Batch> list(String condition, Object... values) {
        return ledger.read(sql -> sql.list(Batch.SELECT + condition, Batch::read, values));
    }
}
