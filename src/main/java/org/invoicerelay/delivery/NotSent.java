package org.invoicerelay.delivery;

import java.io.IOException;

/** The request surely did not leave: no connection could be made, or it was withheld at the last moment. */
public final class NotSent extends IOException {
    private static final long serialVersionUID = 1L;

    NotSent(String message) {
        super(message);
    }
}
