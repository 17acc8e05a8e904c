package org.invoicerelay.ledger.internal.dispatch;

import org.invoicerelay.document.Reason;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.support.UserMessage;

/** Why a document is not sent, although it is no duplicate. */
public record Conflict(Reason reason, UserMessage message) {
    public Change of(Entry entry) {
        return Change.to(entry, State.CONFLICT).message(message).reason(reason);
    }
}
