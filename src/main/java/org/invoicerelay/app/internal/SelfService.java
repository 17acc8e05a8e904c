package org.invoicerelay.app.internal;

import org.invoicerelay.ledger.Ledger;

/** What people do with their own access, whatever their role. */
public record SelfService(Ledger ledger, String actor) {
    /** @param how such as "from 10.0.0.7", for the audit log */
    public void recordSignIn(String how) {
        ledger.acts().record(actor, "signed in", how);
    }

    public void setPassword(String hash) {
        ledger.people().setPassword(actor, hash, actor);
    }

    public void setToken(String token) {
        ledger.people().setToken(actor, token, actor);
    }
}
