package org.invoicerelay.ledger.internal.events;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Listeners;
import org.invoicerelay.ledger.internal.storage.EventTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** What one transaction has to tell the routes that listen. Nothing is kept while there is none. */
public final class PendingEvents implements ChangeListener {
    private final Transaction tx;
    private final List<EventTable.Pending> events = new ArrayList<>();
    private @Nullable Boolean listened;
    private long admitted;

    public PendingEvents(Transaction tx) {
        this.tx = tx;
    }

    @Override
    public void applied(Change change) {
        Entry before = change.before();
        State state = change.state();
        if (!state.status().equals(before.state().status())) {
            Listeners.Type.of(state).ifPresent(type -> tell(before.id(), type));
        }
        // That a new invoice is open is no news. A duplicate shows its original's payment, which is told only once.
        PaymentStatus payment = change.receipt().paymentStatus();
        if (before.isAtProviderIn(state)
                && payment != null
                && payment != requireNonNullElse(before.receipt().paymentStatus(), PaymentStatus.OPEN)) {
            tell(before.id(), Listeners.Type.of(payment));
        }
        Balance was = before.balance();
        Balance is = before.balanceWith(change.receipt());
        if (before.isAtProviderIn(state)
                && was != null
                && is != null
                && is.due().signum() > 0
                && is.paid().compareTo(was.paid()) > 0) {
            tell(before.id(), Listeners.Type.PART_PAID);
        }
    }

    private void tell(long id, Listeners.Type type) {
        if (isListenedTo()) {
            Entry entry = tx.documents.byId(id).orElseThrow();
            events.add(new EventTable.Pending(type, entry.batchId(), id, entry.standing()));
        }
    }

    public void finished(long batch, JsonNode summary) {
        if (isListenedTo()) {
            events.add(new EventTable.Pending(Listeners.Type.BATCH_FINISHED, batch, null, summary));
        }
    }

    /** Its invalid documents are told of only now, since a batch that is half stored may yet be removed. */
    public void admitted(long batch) {
        admitted = isListenedTo() ? batch : 0;
    }

    @Override
    public boolean flush() {
        return !events.isEmpty() || admitted != 0;
    }

    @Override
    public void numbered(long progress) {
        tx.events.insert(progress, events);
        if (admitted != 0) {
            tx.events.insertInvalid(progress, events.size(), admitted);
        }
    }

    private boolean isListenedTo() {
        if (listened == null) {
            listened = tx.events.hasListener();
        }
        return listened;
    }
}
