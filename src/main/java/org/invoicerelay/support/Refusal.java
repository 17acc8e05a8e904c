package org.invoicerelay.support;

/** A file, setting or call that cannot be accepted. Its message is for the user and needs no stack trace. */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Refusal(String message) {
        super(message);
    }

    public Refusal(String message, Throwable cause) {
        super(message, cause);
    }
}
