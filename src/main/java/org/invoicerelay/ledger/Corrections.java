package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Recognises a newer, different copy of a document for the same customer. Such a copy replaces one that has not left. */
final class Corrections {
    private static final String COPIES = """
            SELECT d.id, d.customer, s.content FROM document d JOIN document_source s ON s.id = d.id
            WHERE d.reference = ? AND d.account = ? AND d.operation = ?\s""";

    /** @param content null if it was invalid */
    private record Copy(
            long id, @Nullable String customer, @Nullable String content) {
        static Copy read(ResultSet row) throws SQLException {
            return new Copy(row.getLong(1), row.getString(2), row.getString(3));
        }
    }

    private Corrections() {}

    /** Recalls the unfinished documents that these new ones correct. */
    static void recallCorrectedBy(Sql sql, long firstDocument, long lastDocument) {
        // A scalar subquery, unlike a join, is always answered from the index.
        for (Entry entry : sql.list(
                Entry.SELECT + """
                WHERE d.id BETWEEN ? AND ? AND d.holder IS NULL AND d.reference <> '' AND (SELECT 1 FROM document e
                WHERE e.reference = d.reference AND e.account = d.account AND e.operation = d.operation AND e.batch_id < d.batch_id
                AND e.state IN\s""" + Withdrawals.UNFINISHED + " LIMIT 1) = 1",
                Entry::read,
                firstDocument,
                lastDocument)) {
            Identity identity = entry.identity();
            Copy newer = copies(sql, identity, "AND d.id = ?", entry.id()).get(0);
            copies(sql, identity, "AND d.batch_id < ? AND d.state IN " + Withdrawals.UNFINISHED, entry.batchId())
                    .stream()
                    .filter(older -> isForSameCustomer(identity, newer, older) && differ(newer, older))
                    .forEach(older -> Withdrawals.recallFor(sql, older.id, newer.id));
        }
    }

    /** Why a document that is lined up again is no longer the last word; empty if it still is. */
    static Optional<String> of(Sql sql, Stored stored) {
        if (stored.isOutline()) {
            return Optional.of(
                    "its content was " + (stored.isErased() ? "erased" : "lost with the ledger") + "; submit it again");
        }
        Entry entry = stored.entry();
        Copy own = new Copy(entry.id(), entry.customer(), stored.content());
        return inConsole(sql, entry.id())
                .or(() -> copies(
                                sql,
                                entry.identity(),
                                "AND d.batch_id > ? AND (SELECT reader FROM batch WHERE id = d.batch_id) IS NULL ORDER BY d.id DESC",
                                entry.batchId())
                        .stream()
                        .filter(newer -> isForSameCustomer(entry.identity(), newer, own))
                        .findFirst()
                        .filter(newest -> differ(newest, own))
                        .map(newest -> replacedBy(sql, newest.id)));
    }

    /** Marks a dead letter as corrected by a new batch, or refuses that batch: two corrections could be two bills. */
    static void note(Transaction transaction, long document, @Nullable String actor, String batch) {
        Entry entry = transaction.entry(document).orElseThrow();
        inConsole(transaction.sql(), document).ifPresent(earlier -> {
            throw new Refusal("It was already " + earlier + ".");
        });
        String note = "submitted again as " + batch;
        Change change = entry.state() == State.FAILED
                ? Change.to(entry, State.WITHDRAWN).message("corrected and " + note)
                : Change.of(entry)
                        .set("attention", entry.attention() == null ? null : Attention.CORRECTED)
                        .unseen();
        if (!entry.state().isUnsent()
                || !change.because(Event.act("corrected", transaction.now(), actor, note))
                        .applyIn(transaction)) {
            throw new Refusal("It has just changed; look at its status again.");
        }
    }

    /** A correction in the console may have another reference, so only the history knows of it. */
    static Optional<String> inConsole(Sql sql, long document) {
        return sql.first(
                "SELECT message FROM history WHERE document_id = ? AND kind = 'corrected'",
                row -> "corrected and " + row.getString(1),
                document);
    }

    static String replacedBy(Sql sql, long newer) {
        return "replaced by a newer copy in " + Batches.nameOf(sql, newer / Entry.PER_BATCH);
    }

    private static List<Copy> copies(Sql sql, Identity identity, String condition, long value) {
        return sql.list(
                COPIES + condition, Copy::read, identity.reference(), identity.account(), identity.operation(), value);
    }

    /** A correction with a slip in it still says that the older copy is wrong. */
    private static boolean differ(Copy newer, Copy older) {
        return newer.content == null
                || older.content == null
                || !Document.differences(older.content, newer.content).isEmpty();
    }

    private static boolean isForSameCustomer(Identity identity, Copy newer, Copy older) {
        return (newer.content == null || older.content == null)
                ? requireNonNullElse(newer.customer, "").equalsIgnoreCase(requireNonNullElse(older.customer, ""))
                : Document.fromContent(identity, newer.content, LocalDate.EPOCH)
                        .isForSameCustomer(Document.fromContent(identity, older.content, LocalDate.EPOCH));
    }
}
