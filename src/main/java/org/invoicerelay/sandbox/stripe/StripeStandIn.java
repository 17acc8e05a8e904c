package org.invoicerelay.sandbox.stripe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.IdempotencyKeys;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** Stripe: forms, minor units, and idempotency keys that replay errors too. What it would e-mail or charge is on record. */
public final class StripeStandIn implements StandIn {
    static final Shape INTEGER = Shape.matching("-?\\d{1,12}");
    static final Shape BOOLEAN = Shape.matching("true|false");

    private static final IdempotencyKeys KEYS = new IdempotencyKeys(
            request -> request.header("Idempotency-Key"),
            Duration.ofHours(24),
            error(
                    400,
                    "idempotency_error",
                    "Keys for idempotent requests can only be used with the same parameters they were first used with."));
    /** Keys have up to 40 characters, and values up to 500. */
    static final Shape METADATA = Shape.when(
            value -> value.isObject()
                    && value.propertyStream()
                            .allMatch(pair -> pair.getKey().length() <= 40
                                    && pair.getValue().isTextual()
                                    && pair.getValue().asText().length() <= 500),
            "must be short keys with texts");

    private static final JsonNode START = Books.startOf("stripe");
    private static final Shape CUSTOMER = Shape.object()
            .allows(Shape.TEXT, "name", "email", "phone", "description")
            .allows(
                    Shape.object().allows(Shape.TEXT, "line1", "line2", "city", "state", "postal_code", "country"),
                    "address")
            .allows(METADATA, "metadata")
            .takes("""
balance business_name cash_balance expand individual_name invoice_prefix invoice_settings next_invoice_sequence
payment_method preferred_locales shipping source tax tax_exempt tax_id_data test_clock""");
    private static final Map<String, String> KINDS = Map.of(
            "customers",
            "customer",
            "invoices",
            "invoice",
            "credit_notes",
            "credit_note",
            "products",
            "product",
            "prices",
            "price",
            "account",
            "account");

    @Override
    public String type() {
        return "stripe";
    }

    @Override
    public List<String> settings() {
        return List.of("create-customers: true");
    }

    @Override
    public String keyOf(Incoming request) {
        return request.bearer();
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (books.find("customer", "cus_22").isEmpty()) {
            addCustomer(
                    "cus_22",
                    Json.object().put("name", "Sandbox Customer").put("email", "customer@sandbox.example"),
                    books);
            START.forEachEntry((kind, all) -> all.forEach(one -> books.seed(
                    kind, one.path("id").asText(), one.<ObjectNode>deepCopy().put("object", kind))));
        }
        return KEYS.answer(request, books, () -> work(request, books));
    }

    private static Answer work(Incoming request, Books books) {
        String kind = request.path().size() > 1 ? KINDS.get(request.path().get(1)) : null;
        if (kind == null) {
            return error(404, "invalid_request_error", "Unrecognized request URL.");
        } else if (request.is("GET v1/account")) {
            return Answer.json(200, books.all(kind).findFirst().orElseThrow());
        } else if (request.is("GET v1/*")) {
            return list(kind, request, books);
        } else if (request.is("POST v1/customers")) {
            return guard(
                    CUSTOMER,
                    request,
                    () -> Answer.json(200, addCustomer("cus_" + books.nextId(), request.body(), books)));
        } else if (request.is("POST v1/invoices")) {
            return new StripeInvoices(books).create(request);
        } else if (request.is("POST v1/credit_notes")) {
            return new StripeCredits(books).create(request);
        }
        ObjectNode object = request.path().size() > 2
                ? books.find(kind, request.path().get(2)).orElse(null)
                : null;
        if (object == null) {
            return missing(404, kind);
        }
        return request.is("GET v1/*/*") ? Answer.json(200, object) : new StripeInvoices(books).change(object, request);
    }

    private static ObjectNode addCustomer(String id, JsonNode given, Books books) {
        ObjectNode customer = Json.object()
                .put("id", id)
                .put("object", "customer")
                .put("created", books.now().getEpochSecond());
        return books.add("customer", id, customer.setAll((ObjectNode) given));
    }

    /** Newest first. */
    private static Answer list(String kind, Incoming request, Books books) {
        long since = Long.parseLong(request.query().getOrDefault("created[gte]", "0"));
        List<ObjectNode> all = new ArrayList<>(books.all(kind)
                .filter(one -> one.path("created").asLong() >= since
                        && Stream.of("email", "customer", "status", "invoice")
                                .allMatch(field -> request.allows(field, one.path(field))))
                .toList());
        Collections.reverse(all);
        int from = all.stream()
                        .map(one -> one.path("id").asText())
                        .toList()
                        .indexOf(request.query().getOrDefault("starting_after", ""))
                + 1;
        int limit = Math.min(100, request.number("limit", 10));
        return Answer.json(
                200,
                Json.object()
                        .put("object", "list")
                        .put("url", "/" + String.join("/", request.path()))
                        .put("has_more", from + limit < all.size())
                        .set("data", Books.page(all, from, limit)));
    }

    static Answer guard(Shape shape, Incoming request, Supplier<Answer> work) {
        Map<String, String> faults = shape.faultsOf(request.body().isMissingNode() ? Json.object() : request.body());
        return faults.isEmpty() ? work.get() : invalid("Invalid parameters: " + faults);
    }

    static Answer invalid(String message) {
        return error(400, "invalid_request_error", message);
    }

    static Answer missing(int status, String kind) {
        return Answer.json(
                status,
                Json.object()
                        .set(
                                "error",
                                Json.object()
                                        .put("type", "invalid_request_error")
                                        .put("code", "resource_missing")
                                        .put("param", status == 404 ? "id" : kind)
                                        .put("message", "No such " + kind)));
    }

    private static Answer error(int status, String type, String message) {
        return Answer.json(
                status,
                Json.object().set("error", Json.object().put("type", type).put("message", message)));
    }

    @Override
    public void failed(Incoming request, Books books) {
        KEYS.keep(request, serverError(), books);
    }

    @Override
    public Answer wrongKey() {
        return error(401, "invalid_request_error", "Invalid API Key provided.");
    }

    @Override
    public Answer tooManyRequests(int seconds) {
        return error(429, "invalid_request_error", "Request rate limit exceeded.");
    }

    @Override
    public Answer serverError() {
        return error(500, "api_error", "An unknown error occurred.");
    }

    @Override
    public Answer refusal(String why) {
        return invalid(why);
    }

    @Override
    public void pay(ObjectNode invoice) {
        invoice.put(
                "amount_paid",
                invoice.path("amount_paid").asLong()
                        + invoice.path("amount_remaining").asLong());
        StripeInvoices.reduceRemaining(invoice, invoice.path("amount_remaining").asLong());
    }
}
