package org.invoicerelay.support;

import org.jspecify.annotations.Nullable;

/** A file, setting or call that cannot be accepted. Its message is for the user and needs no stack trace. */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable UserMessage coded;

    public Refusal(String message) {
        super(message);
        this.coded = null;
    }

    public Refusal(String message, Throwable cause) {
        super(message, cause);
        this.coded = null;
    }

    public Refusal(UserMessage message) {
        super(message.text());
        this.coded = message;
    }

    public Refusal(UserMessage message, Throwable cause) {
        super(message.text(), cause);
        this.coded = message;
    }

    public UserMessage message() {
        return coded == null ? UserMessage.of(String.valueOf(getMessage())) : coded;
    }
}
