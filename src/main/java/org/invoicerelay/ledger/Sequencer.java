package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.corrections.Corrections;
import org.invoicerelay.ledger.internal.customers.DetailChanges;
import org.invoicerelay.ledger.internal.dispatch.LookAlikes;
import org.invoicerelay.ledger.internal.dispatch.Prerequisites;
import org.invoicerelay.ledger.internal.dispatch.Reversals;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;

/** Decides what becomes of waiting documents: repeats of another submission, and rows with prerequisites. */
public final class Sequencer {
    private static final int STEP = 500;

    private final Store store;
    private final Objections objections;

    /** A provider's check of a document against an object that it names. */
    @FunctionalInterface
    public interface Objections {
        /** @param reply what the provider answered to {@code linked} */
        Optional<String> of(Document document, String column, Identity linked, JsonNode reply);

        /** Whether an object at the provider is for the document's customer. */
        default boolean isForCustomer(Document document, Remote object) {
            return true;
        }

        /** The document with its customer's present details; a {@link Refusal} if its provider would not take it so. */
        default Document refill(Document document, KeptDetails details) {
            throw new Refusal("they have changed");
        }
    }

    Sequencer(Store store, Objections objections) {
        this.store = store;
        this.objections = objections;
    }

    /** Names what differs in a copy; empty if it is the same document. */
    public List<String> differences(Stored holder, Document copy) {
        return holder.differences(copy.content(), objections);
    }

    /** Moves on every document that no longer has to wait, and says whether there was one. */
    public boolean advance() {
        new Withdrawals(store).enforce();
        new Handover(store, Remit.ofServe(List.of())).takeOverFromStopped();
        boolean advanced = false;
        for (long batch : store.read(db -> db.tallies.batchesWith(State.WAITING, State.ECHO))) {
            List<Long> due = store.read(db -> db.queue.toSequence(batch));
            for (int from = 0; from < due.size(); from += STEP) {
                List<Long> step = due.subList(from, Math.min(due.size(), from + STEP));
                store.changeSerialised(tx ->
                        step.forEach(id -> tx.documents.stored(id).ifPresent(waiter -> decide(tx, waiter))));
                advanced = true;
            }
        }
        return advanced;
    }

    private void decide(Transaction tx, Stored waiter) {
        Entry entry = waiter.entry();
        if (entry.state() != State.WAITING && entry.state() != State.ECHO) {
            return;
        }
        Optional<Stored> rival = entry.holder() ? Optional.empty() : tx.identities.holderOf(entry.identity());
        DetailChanges details = new DetailChanges(tx);
        // A true copy of what was sent with the earlier details is still its duplicate, and erased details are no
        // change.
        if (entry.state() == State.WAITING
                && details.isStale(waiter)
                && rival.filter(first -> first.entry().isAtProvider()
                                && (first.isErased()
                                        || first.differences(waiter.content()).isEmpty()))
                        .isEmpty()) {
            details.follow(waiter, objections);
            tx.documents.stored(entry.id()).ifPresent(followed -> decide(tx, followed));
            return;
        }
        Change change;
        if (rival.isPresent()) {
            change = follow(tx, waiter, rival.get());
        } else if (entry.state() == State.ECHO) {
            change = Change.to(entry, State.FAILED)
                    .message("the copy that was in doubt was not delivered, and this one was never sent");
        } else {
            change = new Corrections(tx)
                    .withdrawalIfOutdated(waiter)
                    .or(() -> LookAlikes.obstacle(tx, waiter))
                    .orElseGet(() -> release(tx, waiter));
        }
        change.applyIn(tx);
    }

    private Change release(Transaction tx, Stored waiter) {
        if (!waiter.entry().holder()) {
            tx.documents.annotate(waiter.entry(), DocumentTable.HOLDER.is(1));
        }
        if (tx.documents.get(waiter.entry().id(), DocumentTable.UNCOUNTED).orElse(false)) {
            tx.batches.requireApprovalForConflicts(waiter.entry().batchId());
        }
        if (tx.documents.get(waiter.entry().id(), DocumentTable.MISSED_APPROVAL).orElse(false)) {
            tx.batches.requireApprovalAgain(
                    waiter.entry().batchId(), "it has documents that its approval did not cover");
        }
        return new Prerequisites(tx, waiter, objections).decide();
    }

    private Change follow(Transaction tx, Stored waiter, Stored holder) {
        Entry entry = waiter.entry();
        Entry first = holder.entry();
        String batch = tx.batches.nameOf(first.batchId());
        List<String> differences = holder.differences(waiter.content(), objections);
        if (first.isAtProvider()) {
            String caveat = holder.isOutline() && !holder.isErased() ? ", which does not know its lines" : "";
            return new Reversals(tx)
                    .conflictWith(first, differences, new Reversals(tx).following(entry.id()))
                    .map(conflict -> conflict.of(entry))
                    .orElseGet(() -> Change.to(entry, State.DUPLICATE)
                            .message("already delivered in " + batch + caveat
                                    + new Reversals(tx).noteOnDuplicate(first, entry.id()))
                            .set(DocumentTable.SAME_AS, first.id())
                            .receipt(first.receipt()));
        }
        if (entry.state() == State.WAITING && first.state() == State.IN_DOUBT && !first.isUnderWay()) {
            String other = differences.isEmpty() ? "" : " (with other " + String.join(", ", differences) + ")";
            return Change.to(entry, State.ECHO)
                    .waitFor(first)
                    .message("not sent again: it is in doubt in " + batch + other + "; ", Phrase.RESOLVE_EARLIER_COPY);
        }
        return Change.of(entry).unseen().waitFor(first);
    }
}
