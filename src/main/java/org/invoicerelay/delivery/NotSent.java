package org.invoicerelay.delivery;

import java.io.IOException;
import org.invoicerelay.provider.Verdict;

/** The request surely did not leave: no connection or token could be had, or it was withheld at the last moment. */
public final class NotSent extends IOException {
    private static final long serialVersionUID = 1L;

    private final boolean accountRefused;

    NotSent(String message) {
        this(message, false);
    }

    NotSent(String message, boolean accountRefused) {
        super(message);
        this.accountRefused = accountRefused;
    }

    boolean isAccountRefused() {
        return accountRefused;
    }

    Verdict verdict(String cause) {
        return accountRefused ? new Verdict.AccountRefused(cause) : new Verdict.NotTaken(cause, null, false);
    }
}
