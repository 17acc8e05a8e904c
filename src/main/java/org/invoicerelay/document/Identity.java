package org.invoicerelay.document;

/** What makes two documents the same one: the account (the {@code provider} column), operation and reference. */
public record Identity(String account, String operation, String reference) {

    /** Whether it asks a customer for money. */
    public boolean bills() {
        return operation.equals(Columns.DEFAULT_OPERATION) || operation.equals("recurring.create");
    }

    /** The kind of object the operation is about: {@code invoice} in {@code invoice.create}. */
    public String resource() {
        int dot = operation.indexOf('.');
        return dot < 0 ? operation : operation.substring(0, dot);
    }
}
