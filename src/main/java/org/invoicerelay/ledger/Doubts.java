package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Words;

/** The documents in doubt, and what settling does with them. */
public final class Doubts {
    private static final String IN_DOUBT = "WHERE d.state = 'in_doubt' ";

    private final Ledger ledger;

    Doubts(Ledger ledger) {
        this.ledger = ledger;
    }

    /** All of an account's doubts that can be looked up. They are settled together, since they may look alike. */
    public List<Stored> toLookUp(String account) {
        return ledger.read(sql -> sql.list(
                Stored.SELECT + IN_DOUBT + "AND d.account = ? AND d.due_at IS NOT NULL ORDER BY d.id",
                Stored::read,
                account));
    }

    public List<Entry> all(int limit) {
        return ledger.read(sql -> sql.list(
                Entry.SELECT + IN_DOUBT + "AND d.account NOT LIKE '%~%' ORDER BY d.account, d.id LIMIT ?",
                Entry::read,
                limit));
    }

    /** Asks about every doubt again, as is done after each start. */
    public void lookAgain(Collection<String> accounts) {
        ledger.change(transaction -> accounts.forEach(account -> transaction
                .sql()
                .update(
                        "UPDATE document SET due_at = 0 WHERE state = 'in_doubt' AND account = ? AND due_at IS NOT NULL",
                        account)));
    }

    /** Whether a document in the ledger already stands for this object. */
    public boolean isKnown(Identity doubt, String providerId) {
        return ledger.read(sql -> Documents.ownerOf(sql, doubt.account(), doubt.operation(), providerId)
                .isPresent());
    }

    /** Delivers a doubt as the object that was found, unless another document has taken that object meanwhile. */
    public void adopt(Entry doubt, Remote found, Event lookUp, Lock lock) {
        settle(lock, transaction -> {
            ledger.database().serialiseAdmission(transaction.sql());
            Identity identity = doubt.identity();
            if (!identity.operation().endsWith(".create")
                    || Documents.ownerOf(transaction.sql(), identity.account(), identity.operation(), found.id())
                            .isEmpty()) {
                Change.delivered(doubt, found, lookUp.message()).because(lookUp).applyIn(transaction);
            }
        });
    }

    /** The provider surely does not have it. */
    public void release(Entry doubt, Event lookUp, boolean attemptsLeft, Lock lock) {
        Change change = attemptsLeft
                ? Change.lineUp(doubt).message(lookUp.message())
                : Change.to(doubt, State.FAILED)
                        .message("gave up after " + Words.count(doubt.progress().attempts(), "attempt") + ": "
                                + lookUp.message());
        settle(lock, change.because(lookUp)::applyIn);
    }

    public void keep(Entry doubt, Event lookUp, Instant nextLook, boolean needsPerson, Lock lock) {
        Change change = Change.of(doubt)
                .set("due_at", nextLook)
                .set("looks", doubt.progress().looks() + 1)
                .needsPerson(needsPerson);
        // The same finding is not written into the history again and again.
        boolean news = !lookUp.message().equals(doubt.message());
        settle(
                lock,
                (news
                                ? change.message(lookUp.message()).because(lookUp)
                                : needsPerson == doubt.progress().needsPerson() ? change.unseen() : change)::applyIn);
    }

    private void settle(Lock lock, Consumer<Transaction> work) {
        ledger.change(transaction -> {
            lock.verify(transaction.sql());
            work.accept(transaction);
        });
    }
}
