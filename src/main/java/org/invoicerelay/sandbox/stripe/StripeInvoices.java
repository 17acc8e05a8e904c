package org.invoicerelay.sandbox.stripe;

import static org.invoicerelay.sandbox.stripe.StripeStandIn.BOOLEAN;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.INTEGER;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.guard;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.invalid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;

/** An invoice's way from an empty draft to open, paid or void. */
record StripeInvoices(Books books) {
    private static final Shape DRAFT = Shape.object()
            .needs(Shape.TEXT, "customer")
            .allows(Shape.matching("[a-z]{3}"), "currency")
            .allows(Shape.text(1, 26), "number")
            .allows(Shape.TEXT, "description", "footer")
            .allows(Shape.matching("send_invoice|charge_automatically"), "collection_method")
            .allows(Shape.matching("include|exclude"), "pending_invoice_items_behavior")
            .allows(INTEGER, "effective_at", "due_date", "days_until_due")
            .allows(BOOLEAN, "auto_advance")
            .allows(Shape.ANY, "metadata");
    private static final Shape TAX = Shape.object()
            .needs(INTEGER, "amount", "taxable_amount")
            .needs(
                    Shape.object()
                            .needs(Shape.TEXT, "display_name", "percentage")
                            .needs(BOOLEAN, "inclusive"),
                    "tax_rate_data");
    private static final Shape LINES = Shape.object()
            .needs(
                    Shape.listOf(Shape.object()
                            .needs(INTEGER, "amount")
                            .allows(Shape.TEXT, "description")
                            .allows(Shape.listOf(TAX), "tax_amounts")),
                    "lines");

    Answer create(Incoming request) {
        return guard(DRAFT, request, () -> {
            JsonNode given = request.body();
            ObjectNode customer =
                    books.find("customer", given.path("customer").asText()).orElse(null);
            boolean byInvoice = given.path("collection_method").asText().equals("send_invoice");
            long now = books.now().getEpochSecond();
            if (customer == null) {
                return StripeStandIn.missing(400, "customer");
            } else if (byInvoice && !customer.has("email")) {
                return invalid(
                        "Missing email. In order to create invoices that are sent to the customer, the customer must have a valid email.");
            } else if (byInvoice != (given.has("due_date") || given.has("days_until_due"))
                    || given.path("due_date").asLong(now) < now) {
                return invalid(
                        "An invoice that is sent needs a due date in the future, and one that is charged takes none.");
            } else if (books.all("invoice")
                    .anyMatch(
                            other -> given.has("number") && other.path("number").equals(given.path("number")))) {
                return invalid("Invoice number is already set on another invoice.");
            }
            String id = "in_" + books.nextId();
            ObjectNode invoice = Json.object()
                    .put("id", id)
                    .put("object", "invoice")
                    .put("status", "draft")
                    .put("created", now)
                    .put("customer", given.path("customer").asText())
                    .put("customer_name", Json.text(customer.path("name")))
                    .put("customer_email", Json.text(customer.path("email")))
                    .put("currency", given.path("currency").asText("usd"))
                    .put("number", Json.text(given.path("number")))
                    .put("description", Json.text(given.path("description")))
                    .put("collection_method", byInvoice ? "send_invoice" : "charge_automatically")
                    .put("billing_reason", "manual")
                    .put("auto_advance", given.path("auto_advance").asBoolean())
                    .put("effective_at", given.path("effective_at").asLong(now))
                    .put("total", 0)
                    .put("amount_paid", 0)
                    .put("amount_remaining", 0);
            if (byInvoice) {
                invoice.put(
                        "due_date",
                        given.path("due_date")
                                .asLong(now
                                        + 86_400 * given.path("days_until_due").asLong()));
            }
            invoice.set("metadata", given.has("metadata") ? given.path("metadata") : Json.object());
            invoice.putObject("lines").put("object", "list").putArray("data");
            invoice.putArray("total_taxes");
            return Answer.json(200, books.add("invoice", id, invoice));
        });
    }

    Answer change(ObjectNode invoice, Incoming request) {
        String status = invoice.path("status").asText();
        String id = invoice.path("id").asText();
        if (request.is("POST v1/invoices/*/add_lines") && status.equals("draft")) {
            return guard(LINES, request, () -> {
                request.body().path("lines").forEach(line -> addLine(invoice, line));
                return Answer.json(200, invoice);
            });
        } else if (request.is("POST v1/invoices/*/finalize") && status.equals("draft")) {
            return guard(Shape.object().allows(BOOLEAN, "auto_advance"), request, () -> issue(invoice, request.body()));
        } else if (request.is("POST v1/invoices/*/send") && status.matches("open|paid")) {
            books.add("email", books.nextId(), Json.object().put("about", id));
        } else if (request.is("POST v1/invoices/*/void")
                && status.equals("open")
                && invoice.path("amount_remaining").equals(invoice.path("total"))) {
            invoice.put("status", "void");
        } else if (request.is("DELETE v1/invoices/*") && status.equals("draft")) {
            books.remove("invoice", id);
        } else {
            return invalid("This cannot be done to an invoice that is " + status
                    + (status.equals("open") ? " and partly settled." : "."));
        }
        return Answer.json(200, invoice);
    }

    private Answer issue(ObjectNode invoice, JsonNode given) {
        String id = invoice.path("id").asText();
        invoice.put("status", "open")
                .put("hosted_invoice_url", books.link("i/" + id))
                .put("invoice_pdf", books.link("pdf/" + id));
        if (given.path("auto_advance").asBoolean(invoice.path("auto_advance").asBoolean())) {
            String kind = invoice.path("collection_method").asText().equals("send_invoice") ? "email" : "charge";
            books.add(kind, books.nextId(), Json.object().put("about", id));
        }
        reduceRemaining(invoice, 0);
        return Answer.json(200, invoice);
    }

    private void addLine(ObjectNode invoice, JsonNode line) {
        long total = invoice.path("total").asLong() + line.path("amount").asLong();
        for (JsonNode tax : line.path("tax_amounts")) {
            boolean inclusive = tax.at("/tax_rate_data/inclusive").asBoolean();
            String rate =
                    "txr_" + Digests.of(tax.path("tax_rate_data").toString()).substring(0, 8);
            ObjectNode sum = taxOf(invoice, rate).orElseGet(() -> {
                ObjectNode first = invoice.withArrayProperty("total_taxes")
                        .addObject()
                        .put("type", "tax_rate_details")
                        .put("tax_behavior", inclusive ? "inclusive" : "exclusive");
                first.putObject("tax_rate_details").put("tax_rate", rate);
                return first;
            });
            Stream.of("amount", "taxable_amount")
                    .forEach(field -> sum.put(
                            field, sum.path(field).asLong() + tax.path(field).asLong()));
            total += inclusive ? 0 : tax.path("amount").asLong();
        }
        invoice.put("total", total)
                .put("amount_remaining", total)
                .withArray("/lines/data")
                .addObject()
                .put("id", "il_" + books.nextId())
                .put("object", "line_item")
                .put("amount", line.path("amount").asLong())
                .put("description", Json.text(line.path("description")));
    }

    static Optional<ObjectNode> taxOf(JsonNode invoice, String rate) {
        return invoice.path("total_taxes")
                .valueStream()
                .filter(tax -> tax.at("/tax_rate_details/tax_rate").asText().equals(rate))
                .map(ObjectNode.class::cast)
                .findFirst();
    }

    static void reduceRemaining(ObjectNode invoice, long amount) {
        long remaining = invoice.path("amount_remaining").asLong() - amount;
        invoice.put("amount_remaining", remaining);
        if (remaining == 0 && invoice.path("status").asText().equals("open")) {
            invoice.put("status", "paid")
                    .putObject("status_transitions")
                    .put("paid_at", Instant.now().getEpochSecond());
        }
    }
}
