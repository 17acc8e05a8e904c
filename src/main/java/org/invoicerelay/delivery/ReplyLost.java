package org.invoicerelay.delivery;

import java.io.IOException;

/** The request may have left, and no whole reply came. */
public final class ReplyLost extends IOException {
    private static final long serialVersionUID = 1L;

    ReplyLost(String message) {
        super(message);
    }
}
