package org.invoicerelay.sandbox.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Somebody who works in a provider's own pages. What the provider would not allow is left undone.
 * While requests may arrive, hold the monitor of the company's records.
 */
public interface Colleague {
    /** Gives the customer's id. */
    String addCustomer(String name, String email);

    /** Gives the invoice's id, or an empty text if the provider refuses its number. It is in pounds, without tax. */
    String typeInvoice(String number, String customerId, BigDecimal amount, boolean draft);

    /** Enters a payment of this much, or of what is due if that is less. */
    void pay(String invoiceId, BigDecimal amount);

    /** The same with a credit note. */
    void credit(String invoiceId, BigDecimal amount);

    void voidInvoice(String id);

    /** Changes nothing that matters in an {@code invoice} or a {@code customer}, which is then the last to have changed. */
    void edit(String kind, String id);

    /** Adds the customers "Client 0" and so on, and shares the invoices "OLD-0" and so on among them. Gives the customers' ids. */
    default List<String> seed(int customers, int invoices) {
        List<String> ids = IntStream.range(0, customers)
                .mapToObj(i -> addCustomer("Client " + i, "client" + i + "@example.com"))
                .toList();
        IntStream.range(0, ids.isEmpty() ? 0 : invoices)
                .forEach(i -> typeInvoice("OLD-" + i, ids.get(i % customers), BigDecimal.valueOf(50 + i % 40), false));
        return ids;
    }
}
