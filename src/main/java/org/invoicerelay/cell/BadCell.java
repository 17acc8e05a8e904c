package org.invoicerelay.cell;

/** A cell that cannot be read. The message follows the quoted value: "is not a number". */
public final class BadCell extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadCell(String problem) {
        super(problem, null, false, false);
    }

    public String problem() {
        return String.valueOf(getMessage());
    }
}
