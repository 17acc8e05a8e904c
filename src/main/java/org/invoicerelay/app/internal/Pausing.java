package org.invoicerelay.app.internal;

import org.invoicerelay.app.Relay;

/** Pauses the sending to an account, and resumes it. */
public record Pausing(Relay relay, String actor) {
    public void pause(String account) {
        relay.ledger().conditions().hold(relay.accounts().named(account).name(), actor);
    }

    public void resume(String account) {
        relay.ledger().conditions().resume(relay.accounts().named(account).name(), actor);
    }
}
