package org.invoicerelay.document;

import org.invoicerelay.support.Coded;

/** What an operation does to money. */
public enum Effect implements Coded {
    /** Asks a customer for money now. */
    BILL,
    /** Lowers what a customer owes. */
    CREDIT,
    /** Starts a plan that bills every period. */
    SCHEDULE,
    /** Changes the amount of a plan or a template. */
    REPRICE,
    /** Voids, cancels or deletes its target. */
    VOID,
    /** Confirms that its target was paid. */
    PAYMENT,
    NONE;

    /** The effect that follows from an operation's name. */
    public static Effect ofOperation(String operation) {
        return switch (operation) {
            case Columns.DEFAULT_OPERATION -> BILL;
            case "credit_note.create" -> CREDIT;
            case "recurring.create" -> SCHEDULE;
            case "recurring.update", "template.update" -> REPRICE;
            case "invoice.confirm_paid" -> PAYMENT;
            default ->
                switch (operation.substring(operation.indexOf('.') + 1)) {
                    case "void", "delete", "cancel" -> VOID;
                    default -> NONE;
                };
        };
    }

    /** Whether the document's total is asked of a customer. */
    public boolean bills() {
        return switch (this) {
            case BILL, SCHEDULE -> true;
            case CREDIT, REPRICE, VOID, PAYMENT, NONE -> false;
        };
    }
}
