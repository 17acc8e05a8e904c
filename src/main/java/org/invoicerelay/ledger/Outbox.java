package org.invoicerelay.ledger;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.customers.DetailChanges;
import org.invoicerelay.ledger.internal.dispatch.Conflict;
import org.invoicerelay.ledger.internal.dispatch.OutcomeRecorder;
import org.invoicerelay.ledger.internal.recovery.JournalLines;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** One account's queue. Outcomes are recorded and the next intents written in one commit: that is the group commit. */
public final class Outbox {
    private final Store store;
    private final String account;
    private final ClaimRules rules;
    private int turn;

    public record Finished(Entry claim, Outcome outcome) {}

    Outbox(Store store, String account, ClaimRules rules) {
        this.store = store;
        this.account = account;
        this.rules = rules;
    }

    /**
     * Records outcomes, then claims documents that are due. A claim that this returns is on disk.
     *
     * @param wanted in calls, of which each may have several documents
     */
    public List<Stored> recordAndClaim(List<Finished> finished, int wanted, Remit remit, Lock lock) {
        return store.writeWithOthers(tx -> {
            tx.verify(lock);
            finished.forEach(one -> OutcomeRecorder.record(tx, one.claim, one.outcome));
            return wanted == 0 ? List.of() : claim(tx, wanted, remit);
        });
    }

    /** What was learnt from a provider is recorded even by a node that has lost the account meanwhile. */
    public void record(List<Finished> finished) {
        store.change(tx -> finished.forEach(one -> OutcomeRecorder.record(tx, one.claim, one.outcome)));
    }

    public int recover(Lock lock, Function<Stored, Outcome> outcomeOfAbandoned) {
        return recover(lock, outcomeOfAbandoned, null);
    }

    /**
     * Turns into doubts whatever an earlier owner of the account left claimed, and says how many that was.
     *
     * @param caveat why a look-up that sees nothing will prove nothing; null if it will
     */
    public int recover(Lock lock, Function<Stored, Outcome> outcomeOfAbandoned, @Nullable String caveat) {
        if (!store.read(db -> db.tallies.hasClaims(account))
                && !store.database().isShared()) {
            return 0;
        }
        return store.write(tx -> {
            tx.verify(lock);
            List<Stored> claims = tx.queue.ofAccount(account, State.SENDING);
            for (Stored claim : claims) {
                OutcomeRecorder.record(tx, claim.entry(), outcomeOfAbandoned.apply(claim));
                if (caveat != null) {
                    tx.documents.updateAll(
                            DocumentTable.CAVEAT.is(caveat),
                            DocumentTable.ID.is(claim.entry().id()),
                            DocumentTable.STATE.is(State.IN_DOUBT));
                }
            }
            return claims.size();
        });
    }

    /** The documents of a batch that would be claimed next. */
    public List<Stored> due(long batch, Remit remit, int limit) {
        return store.read(db -> db.queue.due(batch, account, remit, store.now(), false, limit));
    }

    /** Empty if it has changed since. */
    public Optional<Stored> stored(Entry entry) {
        return store.read(db -> db.documents.stored(entry.id()))
                .filter(now -> now.entry().equals(entry));
    }

    /** Records what was learnt for queued documents. One that has changed meanwhile is left as it is. */
    public void recordPrepared(List<Finished> prepared, Lock lock) {
        if (!prepared.isEmpty()) {
            store.change(tx -> {
                tx.verify(lock);
                prepared.forEach(
                        one -> OutcomeRecorder.change(one.claim, one.outcome).applyIn(tx));
            });
        }
    }

    /** Ends a queued document that the provider has already. It keeps its identity, and stands for that object from now on. */
    public void markFound(Entry queued, Remote object, Event lookUp, Lock lock) {
        store.changeSerialised(tx -> {
            tx.verify(lock);
            if (tx.identities.ownerOnBooks(queued.identity(), object.id()).isEmpty()) {
                Change.foundAtProvider(queued, State.DUPLICATE, object)
                        .set(DocumentTable.RECEIPT_VERSION, queued.version() + 1)
                        .set(DocumentTable.SENT_AT, lookUp.startedAt())
                        .message(lookUp.message())
                        .because(lookUp)
                        .applyIn(tx);
            }
        });
    }

    /** Ends a queued document whose reference the provider has for something else. */
    public void markConflict(Entry queued, Reason reason, Event lookUp, Lock lock) {
        store.change(tx -> {
            tx.verify(lock);
            new Conflict(reason, lookUp.message())
                    .of(queued)
                    .holder(false)
                    .because(lookUp)
                    .applyIn(tx);
        });
    }

    /** Batches take turns, so that a small one does not wait behind a million invoices. */
    private List<Stored> claim(Transaction tx, int wanted, Remit remit) {
        List<Long> batches = tx.tallies.queuedBatches(remit, account);
        List<Stored> claims = new ArrayList<>();
        CallGroups<Stored> calls = new CallGroups<>(rules.isInOrder() ? 1 : wanted);
        int most = rules.mostPerCall();
        if (!rules.isInOrder()) {
            Collections.rotate(batches, -turn++);
            for (int i = 0; i < batches.size() && !calls.isFull(); i++) {
                // One call's worth more, since those at other steps may stand between the documents of a call.
                int page = most == 1 ? wanted - claims.size() : (wanted + 1) * most;
                tx.queue
                        .due(batches.get(i), account, remit, tx.now(), false, page)
                        .forEach(due -> claimIfItFits(tx, due, calls, claims));
            }
        } else if (!batches.isEmpty() && !tx.queue.hasOneUnderWay(batches.get(0), account, remit)) {
            boolean retryFirst = tx.queue.hasRetry(batches.get(0), account, remit);
            for (Stored due : tx.queue.due(batches.get(0), account, remit, tx.now(), retryFirst, most)) {
                if (!claimIfItFits(tx, due, calls, claims)) {
                    break;
                }
            }
        }
        claims.forEach(tx.listener(JournalLines.class)::claimed);
        return claims;
    }

    private boolean claimIfItFits(Transaction tx, Stored due, CallGroups<Stored> calls, List<Stored> claims) {
        int size = rules.mostWith(due.entry());
        Stored claim = calls.hasRoomFor(due.entry(), size) ? claim(tx, due) : null;
        if (claim != null) {
            calls.add(due.entry(), size, claim);
            claims.add(claim);
        }
        return claim != null;
    }

    private @Nullable Stored claim(Transaction tx, Stored due) {
        Entry entry = due.entry();
        if (new DetailChanges(tx).isStale(due)) {
            Change.lineUp(entry).applyIn(tx);
            return null;
        } else if (rules.holdsBack(entry)) {
            return null;
        }
        Optional<CallState> earlier = rules.readsToRepeat(entry, tx.now());
        if (earlier.isPresent()) {
            Change.of(entry).calls(earlier.get()).unseen().applyIn(tx);
            return null;
        }
        Optional<Outcome.InDoubt> doubt =
                entry.progress().unsure() ? rules.objectionToRepeat(entry, tx.now()) : Optional.empty();
        if (doubt.isPresent()) {
            OutcomeRecorder.change(entry, doubt.get()).applyIn(tx);
            return null;
        }
        Entry claimed = entry.claimed(tx.now(), rules.prepare(due, tx.now()));
        if (Change.to(entry, State.SENDING)
                .set(DocumentTable.ATTEMPTS, claimed.progress().attempts())
                .set(DocumentTable.SENT_AT, tx.now())
                .calls(claimed.calls())
                .unseen()
                .applyIn(tx)) {

            return new Stored(claimed, due.content(), due.receivedOn());
        }
        return null;
    }
}
