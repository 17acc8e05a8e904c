package org.invoicerelay.ledger;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.corrections.Corrections;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.RecallTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;

/**
 * Takes documents back. A recall is one insert, and from then on the document is never claimed. It is withdrawn as soon
 * as it is surely unsent: at once, or when a request that was sent turns out to have had no effect.
 */
public final class Withdrawals {
    private static final int STEP = 1000;

    private final Store store;

    Withdrawals(Store store) {
        this.store = store;
    }

    /** Stops all of a batch that is not yet sent, its failed documents included. */
    public void cancelBatch(Batch batch, String actor) {
        store.change(tx -> tx.recall(DocumentTable.BATCH.is(batch.id()), actor, "cancelled by " + actor));
        enforce();
    }

    public void cancel(Collection<Long> documents, String actor) {
        store.change(tx -> documents.forEach(id -> tx.recall(DocumentTable.ID.is(id), actor, "cancelled by " + actor)));
        enforce();
    }

    /** The ids of a batch's withdrawn documents that still have their rows, and of which no copy or correction has come since. */
    public Set<Long> notSubmittedSince(Batch batch) {
        return store.read(db -> new HashSet<>(db.identities.withdrawnWithoutLaterCopy(batch.id())));
    }

    public boolean isOfGrownFile(Batch batch) {
        return store.read(db -> db.batches.get(batch.id(), BatchTable.GROWN_AT)).isPresent();
    }

    /** Withdraws every recalled document that is not, and cannot be, at the provider. */
    void enforce() {
        for (List<RecallTable.Recall> due = due(); !due.isEmpty(); due = due()) {
            List<RecallTable.Recall> step = due;
            store.changeSerialised(tx -> step.forEach(
                    recall -> tx.documents.byId(recall.document()).ifPresent(entry -> enforce(tx, recall, entry))));
        }
    }

    private List<RecallTable.Recall> due() {
        return store.read(db -> db.recalls.due(STEP));
    }

    private static void enforce(Transaction tx, RecallTable.Recall recall, Entry entry) {
        if (entry.state() == State.SENDING || entry.state() == State.IN_DOUBT) {
            return;
        }
        if (entry.state().canBecome(State.WITHDRAWN)) {
            Change withdrawal = recall.byDocument() == 0
                    ? Change.withdraw(entry, recall.reason(), recall.actor(), tx.now())
                    : new Corrections(tx).replacement(entry, recall.byDocument());
            if (!withdrawal.applyIn(tx) || entry.mayHaveActed()) {
                return;
            }
        }
        if (entry.holder() && entry.state().isPending()) {
            // The correction of a doubt has waited as an echo, and now takes its place.
            tx.documents
                    .byId(recall.byDocument())
                    .filter(newer -> newer.state() == State.ECHO)
                    .ifPresent(newer -> {
                        Long errand = tx.documents
                                .get(entry.id(), DocumentTable.ERRAND)
                                .orElse(null);
                        Change.lineUp(newer)
                                .set(DocumentTable.ERRAND, errand)
                                .message("")
                                .applyIn(tx);
                    });
        }
        tx.recalls.delete(recall);
    }
}
