package org.invoicerelay.ledger;

import org.invoicerelay.support.Words;

/** The ledger cannot be read or written. Nothing is sent until it can. */
public final class LedgerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LedgerException(Throwable cause) {
        super(
                "the ledger cannot be used: "
                        + Words.oneLine(Words.cause(cause)).replaceAll("(?i)password=[^&;\\s]*", "password=[secret]"),
                cause);
    }

    public LedgerException(String problem) {
        super("the ledger cannot be used: " + problem);
    }
}
