package org.invoicerelay.ledger;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.recovery.JournalLines;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Field;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Moves an account's documents to another name: a new one, or one that sets them aside. */
public final class AccountMoves {
    /** Stands in the name of books that an account has left, as in {@code acme~1}. No account's own name can hold it. */
    public static final String EARLIER = "~";

    /** The account of a rehearsal, all of whose figures are set aside with it. */
    public static final String REHEARSAL = "rehearsal";

    private final Store store;

    AccountMoves(Store store) {
        this.store = store;
    }

    public void rename(String old, String next, String actor) {
        withAccount(
                old,
                lock -> store.change(tx -> {
                    boolean taken = tx.tallies.hasDocuments(next);
                    if (!tx.tallies.hasDocuments(old) && tx.bindings.of(old).isEmpty()) {
                        throw new Refusal("the ledger has no account " + Words.quote(old)
                                + (taken ? "; its documents may be under " + next + " already" : ""));
                    } else if (taken) {
                        throw new Refusal(
                                next
                                        + " has documents of its own, and two accounts cannot be merged; keep both in relay.yaml");
                    }
                    move(tx, old, next);
                    tx.secrets.renameAccount(old, next);
                    tx.setup.rename(old, next);
                    tx.act(actor, "renamed to " + next, old);
                }));
    }

    /**
     * Sets an account's documents aside, withdrawing what has not left, and gives the name that they are then under.
     *
     * @param returningTo earlier books of this account, whose documents count again; null for new ones
     */
    public Optional<String> changeBooks(String account, Binding binding, @Nullable String returningTo, String actor) {
        List<String> setAside = new ArrayList<>();
        withAccount(account, lock -> {
            endClaims(account, lock);
            store.change(tx -> {
                if (tx.tallies.hasDocuments(account)) {
                    setAside.add(freeName(tx, account));
                    move(tx, account, setAside.get(0));
                }
                if (returningTo == null) {
                    Bindings.bind(tx, account, binding, Optional.empty());
                } else {
                    move(tx, returningTo, account);
                }
                // The same file is a new batch now, whatever became of it in the other company.
                tx.batches.forgetOrigins(BatchTable.SOURCE.is("send"));
                tx.act(actor, "moved account to another company", account);
            });
        });
        new Withdrawals(store).enforce();
        return setAside.stream().findFirst();
    }

    /** For an account that no process sends to any more. Does nothing if it has no documents. */
    public void setAside(String account, String actor) {
        store.database().tryLock("account:" + account).ifPresent(lock -> {
            try (lock) {
                endClaims(account, lock);
            }
        });
        store.change(tx -> {
            if (tx.tallies.hasDocuments(account)) {
                move(tx, account, freeName(tx, account), "its account is no longer in use");
                tx.act(actor, "set aside the documents of", account);
            }
        });
        new Withdrawals(store).enforce();
    }

    /** Nobody will take the account again to find what a killed process had claimed. */
    private void endClaims(String account, Lock lock) {
        Event stopped = Event.act(
                Event.Kind.UNKNOWN, store.now(), null, "the process stopped while this may have been on its way");
        new Outbox(store, account, ClaimRules.NONE).recover(lock, claim -> new Outcome.InDoubt(stopped, false, false));
    }

    private void withAccount(String account, Consumer<Lock> work) {
        try (Lock lock = store.database().tryLock("account:" + account).orElse(null)) {
            if (lock == null || new Attendance(store).isServing()) {
                throw new Refusal(
                        "another process is working with this ledger; stop serve and let commands end, then run this again");
            }
            work.accept(lock);
        }
    }

    static void move(Transaction tx, String from, String to) {
        move(tx, from, to, "its account was moved to another company");
    }

    /** @param reason why unsent documents are withdrawn, if they are set aside */
    private static void move(Transaction tx, String from, String to, String reason) {
        tx.listener(JournalLines.class).moved(from, to);
        if (to.contains(EARLIER)) {
            Field.Value account = DocumentTable.ACCOUNT.is(from);
            tx.recall(account, null, reason);
            tx.documents.updateAll(
                    DocumentTable.NEEDS_PERSON.is(true), account, DocumentTable.STATE.is(State.IN_DOUBT));
            tx.reports.newlyPaid(Integer.MAX_VALUE).stream()
                    .filter(paid -> paid.identity().account().equals(from))
                    .forEach(paid -> Payments.markFollowedUp(tx, paid));
            tx.sourceItems.deleteOfAccount(from);
        } else {
            tx.sourceItems.renameAccount(from, to);
        }
        tx.renameAccount(from, to);
    }

    private static String freeName(Tables db, String account) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> account + EARLIER + number)
                .filter(name -> !db.tallies.hasDocuments(name))
                .findFirst()
                .orElseThrow();
    }
}
