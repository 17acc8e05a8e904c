package org.invoicerelay.sandbox.wisecp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** WISECP: errors come with HTTP 200, an item is billed at its amount alone, and sums are binary fractions. */
public final class WisecpStandIn implements StandIn {
    private static final Shape ITEM = Shape.object()
            .needs(Shape.WHOLE, "sequence")
            .needs(Shape.TEXT, "description")
            .needs(Shape.between("0.01", "999999999999"), "amount")
            .allows(Shape.WHOLE, "quantity", "order_id")
            .allows(Shape.NUMBER, "total")
            .allows(Shape.DATE_TIME.orNull(), "due_date")
            .allows(Shape.ANY, "attributes");
    private static final Shape DISCOUNT = Shape.object()
            .needs(Shape.matching("promotion|coupon|dealership"), "type")
            .needs(Shape.WHOLE, "sequence")
            .needs(Shape.NUMBER, "amount")
            .needs(Shape.TEXT, "description")
            .allows(Shape.NUMBER, "rate")
            .allows(Shape.TEXT, "dkey");
    private static final Shape INVOICE = Shape.object()
            .needs(Shape.WHOLE, "user_id")
            .needs(Shape.DATE_TIME, "due_date", "created_at")
            .needs(Shape.matching("[A-Z]{3}"), "currency")
            .needs(Shape.listOf(ITEM), "items")
            .allows(Shape.listOf(DISCOUNT), "discounts")
            .allows(Shape.matching("unpaid|pending|paid|refunded|cancelled"), "status")
            .allows(Shape.FLAG, "notification", "formalize")
            .allows(Shape.TEXT.orNull(), "notes", "formalize_file", "payment_method")
            .allows(Shape.DATE_TIME.orNull(), "payment_date", "refund_date")
            .allows(
                    Shape.NUMBER.orNull(),
                    "payment_method_commission",
                    "payment_method_commission_rate",
                    "send_bill_to_address",
                    "exchange")
            .allows(Shape.ANY, "payment_method_data")
            .and(Shape.when(
                    body -> !body.path("status").asText().matches("paid|pending") || body.hasNonNull("payment_date"),
                    "needs payment_date"))
            .and(Shape.when(
                    body -> !body.path("status").asText().equals("refunded") || body.hasNonNull("refund_date"),
                    "needs refund_date"))
            .and(Shape.when(
                    body -> body.path("items")
                            .findValues("sequence")
                            .containsAll(body.path("discounts").findValues("sequence")),
                    "has a discount for no item"));

    @Override
    public String type() {
        return "wisecp";
    }

    @Override
    public String keyOf(Incoming request) {
        return request.header("Apikey");
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (request.is("GET Billing/GetInvoices") && books.setting("lists").asBoolean(true)) {
            return list(request, books);
        } else if (!request.is("POST Billing/CreateInvoice")) {
            return Answer.json(404, Json.object().put("status", "error").put("message", "Endpoint not found"));
        }
        Map<String, String> faults = INVOICE.faultsOf(request.body());
        return faults.isEmpty()
                ? Answer.json(
                        200,
                        Json.object()
                                .put("status", "successful")
                                .set("data", create((ObjectNode) request.body(), books)))
                : refusal(faults.toString());
    }

    /** A page past the end repeats the last. */
    private static Answer list(Incoming request, Books books) {
        List<ObjectNode> all = books.all("invoice")
                .filter(invoice -> within("due_date", invoice, request) && within("created_at", invoice, request))
                .toList();
        int size = Math.max(1, Math.min(50, request.number("limit", 50)));
        int last = Math.max(1, (all.size() + size - 1) / size);
        int page = Math.min(last, request.number("page", 1));
        return Answer.json(
                200,
                Json.object()
                        .put("status", "successful")
                        .put("total", all.size())
                        .put("page", page)
                        .put("limit", size)
                        .put("next_page", page < last ? page + 1 : 0)
                        .set("data", Books.page(all, (page - 1L) * size, size)));
    }

    private static boolean within(String field, ObjectNode invoice, Incoming request) {
        String day = invoice.path(field).asText().substring(0, 10);
        return day.compareTo(request.query().getOrDefault("filter[" + field + "_from]", day)) >= 0
                && day.compareTo(request.query().getOrDefault("filter[" + field + "_to]", day)) <= 0;
    }

    private static ObjectNode create(ObjectNode body, Books books) {
        double subtotal = body.path("items")
                .valueStream()
                .mapToDouble(item -> item.path("amount").asDouble())
                .sum();
        double discounts = body.path("discounts")
                .valueStream()
                .mapToDouble(discount -> discount.path("amount").asDouble())
                .sum();
        double tax = (subtotal - discounts) * books.setting("tax_rate").asDouble() / 100;
        long id = books.nextId();
        ObjectNode invoice = Json.object()
                .put("id", id)
                .put("number", "#" + id)
                .put("status", "unpaid")
                .put("payment_date", "0000-00-00 00:00:00")
                .put("refund_date", "0000-00-00 00:00:00")
                .put("tax", new BigDecimal(tax))
                .put("subtotal", new BigDecimal(subtotal))
                .put("total", new BigDecimal(subtotal - discounts + tax));
        invoice.setAll(body);
        invoice.put(
                "currency",
                books.setting("currency").asText(body.path("currency").asText()));
        invoice.putObject("user").set("id", invoice.remove("user_id"));
        invoice.putObject("share").put("link", books.link("invoice?token=" + id));
        return books.add("invoice", id, invoice);
    }

    @Override
    public Answer wrongKey() {
        return refusal("Invalid API key");
    }

    @Override
    public Answer refusal(String why) {
        return Answer.json(200, Json.object().put("status", "error").put("message", why));
    }
}
