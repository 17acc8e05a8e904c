package org.invoicerelay.sandbox;

/** The ways in which the sandbox can be made to fail. */
public enum Fault {
    /** Closes the connection without doing the work. */
    DROP(false),
    ERROR_BEFORE(false),
    /** 429, with a wait of one second in the provider's own way. */
    THROTTLE(false),
    /** 503 with Retry-After. */
    UNAVAILABLE(false),
    REFUSE_KEY(false),
    /** 403, which does not say whether it is about the key or the request. */
    FORBID(false),
    /** A validation error. */
    REJECT(false),
    /** Does the work, then closes the connection. */
    LOSE_REPLY(true),
    ERROR_AFTER(true),
    /** Does the work, then says nothing for longer than any sensible time-out. */
    STALL(true),
    /** Does the work, then answers 200 with a web page. */
    HTML(true),
    REDIRECT(true),
    /** Does the work, then sends a reply that never ends, as fast as it is read. */
    FLOOD(true),
    /** The same, a byte at a time. */
    TRICKLE(true);

    private final boolean afterTheWork;

    Fault(boolean afterTheWork) {
        this.afterTheWork = afterTheWork;
    }

    boolean strikesAfterTheWork() {
        return afterTheWork;
    }
}
