package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/**
 * Takes documents back. A recall is one insert, and from then on the document is never claimed. It is withdrawn as soon
 * as it is surely unsent: at once, or when a request that has left turns out to have had no effect.
 */
public final class Withdrawals {
    static final String UNFINISHED = "('waiting', 'echo', 'queued', 'sending', 'in_doubt')";
    private static final String STOPPABLE = "(state IN " + UNFINISHED + " OR state = 'failed')";
    private static final int STEP = 1000;
    private static final String DUE = """
            SELECT document_id, by_document, actor, reason FROM recall r
            WHERE (SELECT state FROM document WHERE id = r.document_id) NOT IN ('sending', 'in_doubt')
            AND (SELECT reader FROM batch WHERE id = r.by_document / 100000000) IS NULL ORDER BY 1, 2 LIMIT\s""" + STEP;

    private final Ledger ledger;

    private record Recall(
            long document, long byDocument, @Nullable String actor, String reason) {}

    Withdrawals(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Stops all of a batch that has not left, its failed documents included. */
    public void cancelBatch(Batch batch, String actor) {
        ledger.change(transaction -> {
            recall(transaction, actor, "cancelled by " + actor, "batch_id = ?", batch.id());
            transaction.act(actor, "cancelled", batch.name());
        });
        enforce();
    }

    public void cancel(Collection<Long> documents, String actor) {
        ledger.change(transaction -> documents.forEach(id -> {
            recall(transaction, actor, "cancelled by " + actor, "id = ?", id);
            transaction
                    .entry(id)
                    .ifPresent(entry -> transaction.act(
                            actor,
                            "cancelled",
                            entry.identity().account() + " " + entry.identity().reference()));
        }));
        enforce();
    }

    static void recall(Transaction transaction, @Nullable String actor, String reason, String condition, Object value) {
        transaction.noteDecision();
        transaction
                .sql()
                .update(
                        "INSERT INTO recall SELECT id, 0, ?, ? FROM document WHERE " + condition + " AND " + STOPPABLE
                                + " ON CONFLICT DO NOTHING",
                        actor,
                        reason,
                        value);
    }

    static void recallFor(Sql sql, long document, long newerCopy) {
        sql.update("INSERT INTO recall VALUES (?, ?, NULL, '') ON CONFLICT DO NOTHING", document, newerCopy);
    }

    /** Withdraws every recalled document that is not, and cannot be, at the provider. */
    void enforce() {
        for (List<Recall> due = due(); !due.isEmpty(); due = due()) {
            List<Recall> step = due;
            ledger.change(transaction -> {
                ledger.database().serialiseAdmission(transaction.sql());
                step.forEach(recall ->
                        transaction.entry(recall.document).ifPresent(entry -> enforce(transaction, recall, entry)));
            });
        }
    }

    private List<Recall> due() {
        return ledger.read(sql ->
                sql.list(DUE, row -> new Recall(row.getLong(1), row.getLong(2), row.getString(3), row.getString(4))));
    }

    private static void enforce(Transaction transaction, Recall recall, Entry entry) {
        Sql sql = transaction.sql();
        if (entry.state() == State.SENDING || entry.state() == State.IN_DOUBT) {
            return;
        }
        if (entry.state().canBecome(State.WITHDRAWN)) {
            String reason = recall.byDocument == 0 ? recall.reason : Corrections.replacedBy(sql, recall.byDocument);
            if (!withdraw(entry, reason, recall.actor, transaction.now()).applyIn(transaction)
                    || entry.mayHaveActed()) {
                return;
            }
        }
        if (entry.holder() && entry.state().isPending()) {
            // The correction of a doubt has waited as an echo, and now takes its place.
            transaction
                    .entry(recall.byDocument)
                    .filter(newer -> newer.state() == State.ECHO)
                    .ifPresent(newer -> Change.lineUp(newer)
                            .set(
                                    "errand",
                                    sql.first(
                                                    "SELECT errand FROM document WHERE id = ? AND errand IS NOT NULL",
                                                    row -> row.getLong(1),
                                                    entry.id())
                                            .orElse(null))
                            .message("")
                            .applyIn(transaction));
        }
        sql.update("DELETE FROM recall WHERE document_id = ? AND by_document = ?", recall.document, recall.byDocument);
    }

    static Change withdraw(Entry entry, String reason, @Nullable String actor, Instant now) {
        return Change.giveUp(entry, State.WITHDRAWN, reason).because(Event.act("withdrawn", now, actor, reason));
    }
}
