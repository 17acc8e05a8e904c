package org.invoicerelay.ledger.internal.events;

import org.invoicerelay.document.Identity;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;

/** Copies a person's decision on one document from its history into the audit log. */
public record AuditLog(Transaction tx) implements ChangeListener {
    @Override
    public void applied(Change change) {
        Event cause = change.cause();
        if (cause != null && cause.actor() != null && isDecisionOnOne(cause.type())) {
            Identity identity = change.before().identity();
            tx.act(
                    cause.actor(),
                    cause.kind(),
                    identity.account() + " " + identity.reference() + ": " + cause.message());
        }
    }

    private static boolean isDecisionOnOne(Event.Kind kind) {
        return switch (kind) {
            case RESOLVED, CONTINUED, RESENT, DROPPED, UNDONE, CORRECTED, DISMISSED -> true;
            // The command that causes these is logged once, for all of its documents.
            case REPLAYED, WITHDRAWN, RECOVERED -> false;
            case ACCEPTED, NOT_TAKEN, REJECTED, ACCOUNT_REFUSED, UNKNOWN, FOUND, ABSENT, UNPROVEN -> false;
        };
    }
}
