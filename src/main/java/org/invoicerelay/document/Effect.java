package org.invoicerelay.document;

import java.util.Set;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What an operation does to money. Roles, approval, the audit log and receivables all ask this. */
public enum Effect implements Coded {
    /** Asks a customer for money now. */
    BILL,
    /** Lowers what a customer owes. */
    CREDIT,
    /** Starts a plan that bills every period. */
    SCHEDULE,
    /** Changes the amount of a plan or a template. */
    REPRICE,
    /** Voids, cancels or deletes an invoice or a plan. */
    VOID,
    /** Confirms that its target was paid. */
    PAYMENT,
    NONE;

    private static final Set<String> ASK_FOR_NOTHING = Set.of("customer", "receipt", "tax_invoice", "template");

    /** The effect that follows from an operation's name. */
    public static Effect ofOperation(String operation) {
        Identity named = new Identity("", operation, "");
        return switch (operation) {
            case Columns.DEFAULT_OPERATION, "recurring.bill_now" -> BILL;
            case Columns.CREDIT_OPERATION -> CREDIT;
            case "recurring.create" -> SCHEDULE;
            case "invoice.confirm_paid" -> PAYMENT;
            default ->
                named.verb().equals("update")
                        ? REPRICE
                        : named.ends() && !ASK_FOR_NOTHING.contains(named.resource()) ? VOID : NONE;
        };
    }

    /** The effect of one document with this total. An update that states no amount changes none. */
    public Effect forTotal(@Nullable Money total) {
        return this == REPRICE && total == null ? NONE : this;
    }

    /** Whether the amount is asked of a customer. */
    public boolean bills() {
        return switch (this) {
            case BILL, SCHEDULE -> true;
            case CREDIT, REPRICE, VOID, PAYMENT, NONE -> false;
        };
    }

    public boolean countsTowardsLimits() {
        return switch (this) {
            case BILL, CREDIT, SCHEDULE, REPRICE -> true;
            case VOID, PAYMENT, NONE -> false;
        };
    }

    /** Whether it gives up a claim on a customer, which a clerk may not do alone. */
    public boolean needsApprover() {
        return switch (this) {
            case CREDIT, VOID -> true;
            case BILL, SCHEDULE, REPRICE, PAYMENT, NONE -> false;
        };
    }

    /** Such as "bills 40 invoices" or "starts 2 plans". */
    public String describe(long count) {
        return switch (this) {
            case BILL -> "bills " + Words.count(count, "invoice");
            case CREDIT -> "issues " + Words.count(count, "credit note");
            case SCHEDULE -> "starts " + Words.count(count, "plan");
            case REPRICE -> "changes " + Words.count(count, "price");
            case VOID -> "voids " + Words.count(count, "document");
            case PAYMENT -> "confirms " + Words.count(count, "payment");
            case NONE -> "sends " + Words.count(count, "document") + " with no effect on money";
        };
    }
}
