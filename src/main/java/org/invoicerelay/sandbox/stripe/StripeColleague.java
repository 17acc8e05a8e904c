package org.invoicerelay.sandbox.stripe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;

/** Works in Stripe's dashboard. */
record StripeColleague(Books books) implements Colleague {
    @Override
    public String addCustomer(String name, String email) {
        return StripeStandIn.addCustomer(
                        "cus_" + books.nextId(), Json.object().put("name", name).put("email", email), books)
                .path("id")
                .asText();
    }

    @Override
    public String typeInvoice(String number, String customerId, BigDecimal amount, boolean draft) {
        StripeInvoices invoices = new StripeInvoices(books);
        Answer made = invoices.create(Json.object()
                .put("customer", customerId)
                .put("number", number)
                .put("currency", "gbp")
                .put("collection_method", "send_invoice")
                .put("days_until_due", "30"));
        String id = Json.read(made.body()).path("id").asText();
        books.find("invoice", id).ifPresent(invoice -> {
            invoices.addLine(invoice, Json.object().put("amount", pence(amount)).put("description", "Typed in"));
            if (!draft) {
                invoices.issue(invoice, Json.object());
            }
        });
        return id;
    }

    @Override
    public void pay(String invoiceId, BigDecimal amount) {
        open(invoiceId).ifPresent(invoice -> StripeInvoices.pay(invoice, upToDue(invoice, amount)));
    }

    @Override
    public void credit(String invoiceId, BigDecimal amount) {
        open(invoiceId).ifPresent(invoice -> {
            ObjectNode credit = Json.object().put("email_type", "none");
            credit.putArray("lines").addObject().put("quantity", 1).put("unit_amount", upToDue(invoice, amount));
            new StripeCredits(books).credit(invoice, credit);
        });
    }

    @Override
    public void voidInvoice(String id) {
        open(id).filter(StripeInvoices::isUntouched).ifPresent(invoice -> invoice.put("status", "void"));
    }

    @Override
    public void edit(String kind, String id) {
        books.find(kind, id).ifPresent(one -> one.withObjectProperty("metadata").put("checked", "yes"));
    }

    /** The company's past is old enough for a search to show it. */
    @Override
    public List<String> seed(int customers, int invoices) {
        List<String> ids = Colleague.super.seed(customers, invoices);
        long longAgo = books.now().minus(Duration.ofDays(60)).getEpochSecond();
        Stream.of("customer", "invoice").flatMap(books::all).forEach(one -> one.put("created", longAgo));
        return ids;
    }

    private Optional<ObjectNode> open(String id) {
        return books.find("invoice", id)
                .filter(invoice -> invoice.path("status").asText().equals("open"));
    }

    private static long upToDue(JsonNode invoice, BigDecimal amount) {
        return Math.min(pence(amount), invoice.path("amount_remaining").asLong());
    }

    private static long pence(BigDecimal amount) {
        return amount.movePointRight(2).longValue();
    }
}
