package org.invoicerelay.sandbox.stripe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.IdempotencyKeys;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.sandbox.internal.Colleague;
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
        return KEYS.answer(request, started(books), () -> work(request, books));
    }

    private static Books started(Books books) {
        if (books.find("customer", "cus_22").isEmpty()) {
            addCustomer(
                    "cus_22",
                    Json.object().put("name", "Sandbox Customer").put("email", "customer@sandbox.example"),
                    books);
            START.forEachEntry((kind, all) -> all.forEach(one -> books.seed(
                    kind, one.path("id").asText(), one.<ObjectNode>deepCopy().put("object", kind))));
        }
        return books;
    }

    private static Answer work(Incoming request, Books books) {
        String kind = request.path().size() > 1 ? KINDS.get(request.path().get(1)) : null;
        if (kind == null) {
            return error(404, "invalid_request_error", "Unrecognized request URL.");
        } else if (request.is("GET v1/account")) {
            return Answer.json(200, books.all(kind).findFirst().orElseThrow());
        } else if (request.is("GET v1/*")) {
            return new StripeLists(request, books).list(kind);
        } else if (request.is("GET v1/*/search")) {
            return new StripeLists(request, books).search(kind);
        } else if (request.is("POST v1/customers")) {
            return guard(
                    CUSTOMER,
                    request,
                    () -> Answer.json(200, addCustomer("cus_" + books.nextId(), request.body(), books)));
        } else if (request.is("POST v1/invoices")) {
            return guard(StripeInvoices.DRAFT, request, () -> new StripeInvoices(books).create(request.body()));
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

    static ObjectNode addCustomer(String id, JsonNode given, Books books) {
        ObjectNode customer = Json.object()
                .put("id", id)
                .put("object", "customer")
                .put("created", books.now().getEpochSecond());
        return books.add("customer", id, customer.setAll((ObjectNode) given));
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
    public Optional<Colleague> colleague(Books books) {
        return Optional.of(new StripeColleague(started(books)));
    }

    @Override
    public void pay(ObjectNode invoice) {
        StripeInvoices.pay(invoice, invoice.path("amount_remaining").asLong());
    }
}
