package org.invoicerelay.sandbox.stripe;

import static org.invoicerelay.sandbox.stripe.StripeStandIn.INTEGER;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.invalid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;

/** Credit notes, each of which belongs to one invoice. */
record StripeCredits(Books books) {
    private static final Shape LINE = Shape.object()
            .needs(Shape.matching("custom_line_item"), "type")
            .needs(Shape.TEXT, "description")
            .needs(INTEGER, "quantity", "unit_amount")
            .allows(
                    Shape.listOf(Shape.object()
                            .needs(INTEGER, "amount", "taxable_amount")
                            .needs(Shape.TEXT, "tax_rate")),
                    "tax_amounts");
    private static final Shape CREDIT = Shape.object()
            .needs(Shape.TEXT, "invoice")
            .needs(Shape.listOf(LINE), "lines")
            .allows(Shape.matching("none|credit_note"), "email_type")
            .allows(INTEGER, "credit_amount", "effective_at")
            .allows(Shape.TEXT, "memo")
            .allows(StripeStandIn.METADATA, "metadata")
            .takes("expand out_of_band_amount reason refund_amount refunds shipping_cost");

    Answer create(Incoming request) {
        return StripeStandIn.guard(
                CREDIT,
                request,
                () -> books.find("invoice", request.body().path("invoice").asText())
                        .map(invoice -> credit(invoice, request.body()))
                        .orElse(StripeStandIn.missing(400, "invoice")));
    }

    Answer credit(ObjectNode invoice, JsonNode given) {
        long total = 0;
        for (JsonNode line : given.path("lines")) {
            total += line.path("quantity").asLong() * line.path("unit_amount").asLong();
            for (JsonNode tax : line.path("tax_amounts")) {
                ObjectNode rate = StripeInvoices.taxOf(
                                invoice, tax.path("tax_rate").asText())
                        .orElse(null);
                if (rate == null) {
                    return invalid("The tax rate is not on the invoice.");
                }
                total += rate.path("tax_behavior").asText().equals("inclusive")
                        ? 0
                        : tax.path("amount").asLong();
            }
        }
        long offDue = Math.min(total, invoice.path("amount_remaining").asLong());
        if (!invoice.path("status").asText().matches("open|paid")) {
            return invalid("Credit notes can only be issued for finalized invoices.");
        } else if (given.path("credit_amount").asLong() != total - offDue) {
            return invalid(
                    "The sum of credit_amount, out_of_band_amount and refund_amount must equal what is credited beyond the amount due.");
        }
        StripeInvoices.reduceRemaining(invoice, offDue);
        add(invoice, "pre_payment_credit_notes_amount", offDue);
        add(invoice, "post_payment_credit_notes_amount", total - offDue);
        add(books.find("customer", invoice.path("customer").asText()).orElse(Json.object()), "balance", offDue - total);
        String id = "cn_" + books.nextId();
        if (!given.path("email_type").asText().equals("none")) {
            books.add("email", books.nextId(), Json.object().put("about", id));
        }
        ObjectNode credit = Json.object()
                .put("id", id)
                .put("object", "credit_note")
                .put("status", "issued")
                .put("number", invoice.path("number").asText() + "-CN-" + id.substring(3))
                .put("invoice", invoice.path("id").asText())
                .put("customer", invoice.path("customer").asText())
                .put("currency", invoice.path("currency").asText())
                .put("total", total)
                .put("pre_payment_amount", offDue)
                .put("post_payment_amount", total - offDue)
                .put("created", books.now().getEpochSecond())
                .put("pdf", books.link("pdf/" + id));
        return Answer.json(
                200,
                books.add(
                        "credit_note",
                        id,
                        credit.set("metadata", given.has("metadata") ? given.path("metadata") : Json.object())));
    }

    private static void add(ObjectNode object, String field, long amount) {
        object.put(field, object.path(field).asLong() + amount);
    }
}
