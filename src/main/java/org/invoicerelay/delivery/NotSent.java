package org.invoicerelay.delivery;

import java.io.IOException;
import org.invoicerelay.provider.Verdict;

/** The request surely did not leave: no connection or token could be had, or it was withheld at the last moment. */
public final class NotSent extends IOException {
    private static final long serialVersionUID = 1L;

    private final boolean accountRefused;
    private final boolean grantRefused;

    public NotSent(String message) {
        this(message, false);
    }

    public NotSent(String message, boolean accountRefused) {
        this(message, accountRefused, false);
    }

    /** @param grantRefused whether a token server answered {@code invalid_grant} */
    public NotSent(String message, boolean accountRefused, boolean grantRefused) {
        super(message);
        this.accountRefused = accountRefused;
        this.grantRefused = grantRefused;
    }

    public boolean isGrantRefused() {
        return grantRefused;
    }

    public boolean isAccountRefused() {
        return accountRefused;
    }

    public Verdict verdict(String cause) {
        return accountRefused ? new Verdict.AccountRefused(cause) : new Verdict.NotTaken(cause, null, false);
    }
}
