package org.invoicerelay.document;

import org.invoicerelay.support.Coded;

/** Whether an invoice or a plan still asks for money. */
public enum PaymentStatus implements Coded {
    OPEN,
    PAID,
    CANCELLED;

    /** A reply template may give any word. What is neither paid nor cancelled is still owed. */
    public static PaymentStatus of(String word) {
        return word.equals(PAID.code()) ? PAID : word.equals(CANCELLED.code()) ? CANCELLED : OPEN;
    }
}
