package org.invoicerelay.ledger;

import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Words;

/** Finds a bill that another batch holds on the same books, for the same customer and total, under a reference spelt a little otherwise. */
final class LookAlikes {
    /** How the message of such a conflict begins. */
    static final String OPENING = "looks like ";

    private static final String LIKE_D = """
            e.plain_reference = d.plain_reference AND e.operation = d.operation AND e.total_minor = d.total_minor
            AND e.holder + 0 = 1 AND e.batch_id <> d.batch_id""";

    private LookAlikes() {}

    /** Has the sequencer look at those of some new documents that may have one. */
    static void holdBackSuspects(Transaction transaction, long firstDocument, long lastDocument) {
        Sql sql = transaction.sql();
        boolean sharedBooks = sql.number("SELECT count(*) - count(DISTINCT books_id) FROM binding") > 0;
        String sameBooks = sharedBooks
                ? "e.account IN (SELECT d.account UNION SELECT other.account FROM binding own JOIN binding other ON other.books_id = own.books_id WHERE own.account = d.account)"
                : "e.account = d.account";
        sql.list(
                        Entry.SELECT
                                + "WHERE d.id BETWEEN ? AND ? AND d.holder + 0 = 1 AND (SELECT 1 FROM document e WHERE "
                                + LIKE_D + " AND " + sameBooks + " LIMIT 1) = 1",
                        Entry::read,
                        firstDocument,
                        lastDocument)
                .forEach(suspect -> (suspect.state() == State.WAITING ? Change.of(suspect) : Change.lineUp(suspect))
                        .set("holder", null)
                        .unseen()
                        .applyIn(transaction));
    }

    /** @param batch the one that the document is in; 0 if it is in none yet */
    static Optional<Entry> of(Sql sql, Document document, long batch) {
        Identity identity = document.identity();
        Money total = document.total();
        if (total == null || !identity.operation().endsWith(".create")) {
            return Optional.empty();
        }
        return Bindings.namesOnBooksOf(sql, identity.account()).stream()
                .flatMap(account -> sql
                        .list(
                                Stored.SELECT
                                        + "WHERE d.plain_reference = ? AND d.account = ? AND d.operation = ? AND d.total_minor = ? AND d.currency = ? AND d.holder + 0 = 1 AND d.batch_id <> ? ORDER BY d.id",
                                Stored::read,
                                identity.plainReference(),
                                account,
                                identity.operation(),
                                total.minorUnits(),
                                total.currency(),
                                batch)
                        .stream())
                .filter(other -> !other.entry().identity().equals(identity)
                        && other.document().isForSameCustomer(document))
                .map(Stored::entry)
                .findFirst();
    }

    static String describe(Sql sql, Entry other) {
        return OPENING + other.identity().account() + " "
                + Words.quote(other.identity().reference()) + ", which is "
                + other.state().status() + " in " + Batches.nameOf(sql, other.batchId())
                + " for the same customer and total";
    }

    /** What keeps a waiting document from being sent, if a look-alike does. */
    static Optional<Change> obstacle(Sql sql, Stored waiter) {
        Entry entry = waiter.entry();
        if (entry.holder() || sql.number("SELECT allows_look_alikes FROM batch WHERE id = ?", entry.batchId()) == 1) {
            return Optional.empty();
        }
        return of(sql, waiter.document(), entry.batchId())
                .map(other -> Prerequisites.isUnderWay(other)
                        ? Sequencer.waitFor(Change.of(entry).unseen(), other)
                                .message("waiting for its look-alike "
                                        + other.identity().reference())
                        : Change.to(entry, State.CONFLICT)
                                .message(describe(sql, other) + "; if it is another bill, run replay "
                                        + Batches.nameOf(sql, entry.batchId()) + " --allow-look-alikes"));
    }
}
