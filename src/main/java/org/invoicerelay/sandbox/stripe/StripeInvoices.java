package org.invoicerelay.sandbox.stripe;

import static org.invoicerelay.sandbox.stripe.StripeStandIn.BOOLEAN;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.INTEGER;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.guard;
import static org.invoicerelay.sandbox.stripe.StripeStandIn.invalid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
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
    private static final long SMALLEST_CHARGE = 30;

    static final Shape DRAFT = Shape.object()
            .needs(Shape.TEXT, "customer")
            .allows(Shape.matching("[a-z]{3}"), "currency")
            .allows(Shape.text(1, 26), "number")
            .allows(Shape.text(1, 1500), "description")
            .allows(Shape.TEXT, "footer")
            .allows(Shape.matching("send_invoice|charge_automatically"), "collection_method")
            .allows(Shape.matching("include|exclude"), "pending_invoice_items_behavior")
            .allows(INTEGER, "effective_at", "due_date", "days_until_due")
            .allows(BOOLEAN, "auto_advance")
            .allows(StripeStandIn.METADATA, "metadata")
            .allows(
                    Shape.listOf(Shape.object().needs(Shape.text(1, 40), "name").needs(Shape.text(1, 140), "value")),
                    "custom_fields")
            .takes("""
account_tax_ids application_fee_amount automatic_tax automatically_finalizes_at default_payment_method default_source
default_tax_rates discounts expand from_invoice issuer on_behalf_of payment_settings rendering shipping_cost
shipping_details statement_descriptor subscription transfer_data""");
    private static final Shape TAX = Shape.object()
            .needs(INTEGER, "amount", "taxable_amount")
            .needs(
                    Shape.object()
                            .needs(Shape.TEXT, "display_name", "percentage")
                            .needs(BOOLEAN, "inclusive")
                            .takes("country description jurisdiction jurisdiction_level state tax_type"),
                    "tax_rate_data");
    private static final Shape PRICE_DATA = Shape.object()
            .needs(Shape.matching("[a-z]{3}"), "currency")
            .allows(Shape.matching("\\d{1,12}"), "unit_amount")
            .allows(Shape.matching("\\d{1,12}(\\.\\d{1,12})?"), "unit_amount_decimal")
            .takes("product product_data tax_behavior");
    private static final Shape LINE = Shape.object()
            .allows(INTEGER, "amount")
            .allows(Shape.matching("\\d{1,9}"), "quantity")
            .allows(PRICE_DATA, "price_data")
            .allows(Shape.object().needs(Shape.TEXT, "price"), "pricing")
            .allows(Shape.text(1, 500), "description")
            .allows(Shape.listOf(TAX), "tax_amounts")
            .allows(Shape.object().needs(INTEGER, "start", "end"), "period")
            .allows(StripeStandIn.METADATA, "metadata")
            .takes("discountable discounts invoice_item tax_rates")
            .and(Shape.when(
                    line -> Stream.of("amount", "price_data", "pricing")
                                            .filter(line::has)
                                            .count()
                                    == 1
                            && !(line.has("amount") && line.has("quantity")),
                    "needs either amount, or a price with its quantity"));
    private static final Shape LINES =
            Shape.object().needs(Shape.listOf(LINE), "lines").takes("expand invoice_metadata");

    Answer create(JsonNode given) {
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
        } else if (books.find("invoice number", given.path("number").asText())
                .flatMap(other -> books.find("invoice", other.path("id").asText()))
                .isPresent()) {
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
                .put("footer", Json.text(given.path("footer")))
                .put("starting_balance", customer.path("balance").asLong())
                .put("total", 0)
                .put("amount_paid", 0)
                .put("amount_remaining", 0);
        if (byInvoice) {
            invoice.put(
                    "due_date",
                    given.path("due_date")
                            .asLong(now + 86_400 * given.path("days_until_due").asLong()));
        }
        invoice.set("metadata", given.has("metadata") ? given.path("metadata") : Json.object());
        invoice.set("custom_fields", given.get("custom_fields"));
        invoice.putObject("lines").put("object", "list").putArray("data");
        invoice.putArray("total_taxes");
        if (customer.has("discount") && !given.has("discounts")) {
            invoice.putArray("discounts").add(customer.path("discount"));
        }
        if (given.has("number")) {
            books.seed("invoice number", given.path("number").asText(), invoice);
        }
        return Answer.json(200, books.add("invoice", id, invoice));
    }

    Answer change(ObjectNode invoice, Incoming request) {
        String status = invoice.path("status").asText();
        String id = invoice.path("id").asText();
        if (request.is("POST v1/invoices/*/add_lines") && status.equals("draft")) {
            return guard(LINES, request, () -> {
                if (!request.body().path("lines").valueStream().allMatch(line -> isSellable(line, invoice))) {
                    return invalid(
                            "A line needs an active product, or an active one-time price, in the invoice's currency.");
                }
                request.body().path("lines").forEach(line -> addLine(invoice, line));
                return Answer.json(200, invoice);
            });
        } else if (request.is("POST v1/invoices/*/finalize") && status.equals("draft")) {
            return guard(Shape.object().allows(BOOLEAN, "auto_advance"), request, () -> issue(invoice, request.body()));
        } else if (request.is("POST v1/invoices/*/send") && status.matches("open|paid")) {
            books.add("email", books.nextId(), Json.object().put("about", id));
        } else if (request.is("POST v1/invoices/*/void") && status.equals("open") && isUntouched(invoice)) {
            invoice.put("status", "void");
        } else if (request.is("DELETE v1/invoices/*") && status.equals("draft")) {
            books.remove("invoice", id);
        } else {
            return invalid("This cannot be done to an invoice that is " + status
                    + (status.equals("open") ? " and partly settled." : "."));
        }
        return Answer.json(200, invoice);
    }

    static boolean isUntouched(JsonNode invoice) {
        return invoice.path("amount_remaining").asLong()
                == invoice.path("amount_due").asLong();
    }

    Answer issue(ObjectNode invoice, JsonNode given) {
        String id = invoice.path("id").asText();
        invoice.put("status", "open")
                .put("hosted_invoice_url", books.link("i/" + id))
                .put("invoice_pdf", books.link("pdf/" + id));
        if (given.path("auto_advance").asBoolean(invoice.path("auto_advance").asBoolean())) {
            String kind = invoice.path("collection_method").asText().equals("send_invoice") ? "email" : "charge";
            books.add(kind, books.nextId(), Json.object().put("about", id));
        }
        // What the customer owed before is added to what is due. A sum too small to charge waits for the next invoice.
        ObjectNode customer =
                books.find("customer", invoice.path("customer").asText()).orElse(Json.object());
        long balance = customer.path("balance").asLong();
        long owed = invoice.path("total").asLong() + balance;
        long due = owed < SMALLEST_CHARGE ? 0 : owed;
        customer.put("balance", owed - due);
        invoice.put("starting_balance", balance)
                .put("ending_balance", owed - due)
                .put("amount_due", due)
                .put("amount_remaining", due);
        reduceRemaining(invoice, 0);
        return Answer.json(200, invoice);
    }

    private JsonNode priceOf(JsonNode line) {
        return line.has("pricing")
                ? books.find("price", line.at("/pricing/price").asText()).orElse(Json.object())
                : line.path("price_data");
    }

    private boolean isSellable(JsonNode line, JsonNode invoice) {
        JsonNode price = priceOf(line);
        return line.has("amount")
                || (price.path("currency").equals(invoice.path("currency"))
                        && price.path("active").asBoolean(true)
                        && price.path("type").asText("one_time").equals("one_time")
                        && (price.has("product_data")
                                || books.find("product", price.path("product").asText())
                                        .filter(product ->
                                                product.path("active").asBoolean())
                                        .isPresent()));
    }

    void addLine(ObjectNode invoice, JsonNode line) {
        JsonNode price = priceOf(line);
        long quantity = line.path("quantity").asLong(1);
        BigDecimal unit = new BigDecimal(line.path("amount")
                .asText(price.path("unit_amount_decimal")
                        .asText(price.path("unit_amount").asText("0"))));
        long amount = unit.multiply(BigDecimal.valueOf(quantity))
                .setScale(0, RoundingMode.HALF_UP)
                .longValueExact();
        long total = invoice.path("total").asLong()
                + amount
                - amount * invoice.at("/discounts/0/percent_off").asLong() / 100;
        ArrayNode taxes = Json.array();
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
            taxes.addObject()
                    .put("amount", tax.path("amount").asLong())
                    .put("taxable_amount", tax.path("taxable_amount").asLong());
            total += inclusive ? 0 : tax.path("amount").asLong();
        }
        ObjectNode added = invoice.put("total", total)
                .put("amount_remaining", total)
                .withArray("/lines/data")
                .addObject()
                .put("id", "il_" + books.nextId())
                .put("object", "line_item")
                .put("amount", amount)
                .put("quantity", quantity)
                .put("description", Json.text(line.path("description")))
                .set("taxes", taxes);
        added.setAll(line.<ObjectNode>deepCopy().retain("metadata", "period"));
        if (price.has("product")) {
            added.putObject("pricing")
                    .put("type", "price_details")
                    .put("unit_amount_decimal", unit.toPlainString())
                    .putObject("price_details")
                    .put("price", price.path("id").asText("price_inline"))
                    .set("product", price.path("product"));
        }
    }

    static Optional<ObjectNode> taxOf(JsonNode invoice, String rate) {
        return invoice.path("total_taxes")
                .valueStream()
                .filter(tax -> tax.at("/tax_rate_details/tax_rate").asText().equals(rate))
                .map(ObjectNode.class::cast)
                .findFirst();
    }

    static void pay(ObjectNode invoice, long amount) {
        reduceRemaining(invoice.put("amount_paid", invoice.path("amount_paid").asLong() + amount), amount);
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
