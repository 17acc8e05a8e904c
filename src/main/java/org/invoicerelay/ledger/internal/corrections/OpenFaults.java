package org.invoicerelay.ledger.internal.corrections;

import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;

/** Marks a new dead letter or conflict as needing a person, unless it has been submitted again already. */
public record OpenFaults(Transaction tx) implements ChangeListener {
    @Override
    public void prepare(Change change) {
        Entry entry = change.before();
        State state = change.state();
        if (state != entry.state() && (state.isDeadLetter() || state == State.CONFLICT)) {
            boolean copied = tx.identities.hasLaterCopy(entry.id());
            change.set(DocumentTable.ATTENTION, copied ? Attention.Status.CORRECTED : Attention.Status.OPEN);
        } else if (state != entry.state() && entry.attention() != null && !change.sets(DocumentTable.ATTENTION)) {
            change.clear(DocumentTable.ATTENTION);
        }
    }
}
