package org.invoicerelay.sandbox.apipay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** ApiPay: invoices with an idempotency key that holds while they are live, and subscriptions. Lists are newest first. */
public final class ApipayStandIn implements StandIn {
    private static final Shape PHONE = Shape.matching("8\\d{10}");
    private static final Shape FEE = Shape.WHOLE.and(Shape.between("100", "1000000"));
    private static final Shape.Fields COMMON =
            Shape.object().allows(Shape.text(0, 60), "description").allows(Shape.matching("\\d{12}"), "buyer_bin");
    private static final Shape INVOICE = COMMON.needs(PHONE, "phone_number")
            .needs(Shape.WHOLE.and(Shape.between("1", "99999999")), "amount")
            .allows(Shape.text(1, 255), "external_order_id")
            .allows(Shape.text(1, 191), "external_order_id_idempotency")
            .allows(Shape.TEXT, "internal_comment")
            .allows(Shape.WHOLE, "kaspi_connection_id");
    private static final Shape.Fields CHANGE = COMMON.allows(FEE, "amount")
            .allows(Shape.text(1, 255), "subscriber_name")
            .allows(Shape.between("1", "600"), "total_cycles")
            .allows(
                    Shape.WHOLE,
                    "billing_day",
                    "billing_day_from_end",
                    "max_retry_attempts",
                    "retry_interval_hours",
                    "grace_period_days")
            .allows(Shape.matching("\\d{2}:\\d{2}"), "billing_time")
            .allows(Shape.FLAG, "bill_until_paid")
            .allows(Shape.ANY, "metadata");
    private static final Shape SUBSCRIPTION = CHANGE.needs(FEE, "amount")
            .needs(PHONE, "phone_number")
            .needs(Shape.matching("daily|weekly|biweekly|monthly|quarterly|yearly"), "billing_period")
            .allows(Shape.DATE, "first_billing_at", "started_at")
            .allows(Shape.text(1, 255), "external_subscriber_id")
            .allows(Shape.FLAG, "bill_immediately");
    private static final Shape SKIP = Shape.object().needs(Shape.DATE, "billing_period_start");
    private static final Answer NOT_FOUND = Answer.message(404, "Not found");

    @Override
    public String type() {
        return "apipay";
    }

    @Override
    public String keyOf(Incoming request) {
        return request.header("X-API-Key");
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (request.is("POST invoices")) {
            return INVOICE.guard(request, () -> createInvoice(request.body(), books));
        } else if (request.is("POST subscriptions")) {
            return SUBSCRIPTION.guard(
                    request,
                    () -> wrapped(201, add("recurring", request.body(), books).put("status", "active")));
        } else if (request.is("GET invoices")) {
            String text = request.query().getOrDefault("search", "");
            if (text.codePointCount(0, text.length()) > 100) {
                return Answer.invalid(Map.of("search", "may have 100 characters"));
            }
            return list(
                    request,
                    books.all("invoice")
                            .filter(one -> request.allows("status[]", one.path("status"))
                                    && (!one.has("origin") || request.allows("origin", one.path("origin")))
                                    && (one.path("external_order_id").asText().contains(text)
                                            || one.path("description").asText().contains(text))));
        } else if (request.is("GET subscriptions")) {
            return list(
                    request,
                    books.all("recurring")
                            .filter(one -> Stream.of("status", "phone_number", "external_subscriber_id")
                                    .allMatch(name -> request.allows(name, one.path(name)))));
        }
        return switch (request.path().size() > 1 ? request.path().get(0) : "") {
            case "invoices" ->
                books.find("invoice", request.path().get(1))
                        .map(invoice -> actOnInvoice(request, invoice))
                        .orElse(NOT_FOUND);
            case "subscriptions" ->
                books.find("recurring", request.path().get(1))
                        .map(plan -> actOnSubscription(request, plan))
                        .orElse(NOT_FOUND);
            default -> NOT_FOUND;
        };
    }

    private static Answer createInvoice(JsonNode body, Books books) {
        JsonNode key = body.get("external_order_id_idempotency");
        Optional<ObjectNode> live = books.all("invoice")
                .filter(one -> one.path("external_order_id_idempotency").equals(key)
                        && List.of("pending", "paid")
                                .contains(one.path("status").asText()))
                .findFirst();
        if (live.isPresent()) {
            return Answer.json(
                    409,
                    Json.object()
                            .put("error", "duplicate_idempotency_key")
                            .set("invoice_id", live.get().get("id")));
        }
        ObjectNode invoice =
                add("invoice", body, books).put("status", "pending").putNull("paid_at");
        invoice.put("kaspi_qr_link", books.link("pay/" + invoice.path("id").asText()))
                .set("phone", invoice.remove("phone_number"));
        return Answer.json(
                201,
                invoice.deepCopy()
                        .retain("id", "amount", "phone", "paid_at", "created_at")
                        .put("status", "processing"));
    }

    private static Answer actOnInvoice(Incoming request, ObjectNode invoice) {
        if (!request.is("POST invoices/*/cancel")) {
            return request.is("GET invoices/*") ? Answer.json(200, invoice) : NOT_FOUND;
        } else if (!invoice.path("status").asText().equals("pending")) {
            return Answer.message(400, "Only a pending invoice can be cancelled");
        }
        return Answer.json(
                202,
                Json.object()
                        .put("message", "Cancellation queued")
                        .set("invoice_id", invoice.put("status", "cancelled").get("id")));
    }

    private static Answer actOnSubscription(Incoming request, ObjectNode plan) {
        String status = plan.path("status").asText();
        if (request.is("GET */*")) {
            return wrapped(200, plan);
        } else if (request.is("PUT */*")) {
            return CHANGE.guard(request, () -> wrapped(200, change(plan, request.body())));
        } else if (request.is("POST */*/skip-period") && status.equals("active")) {
            return SKIP.guard(
                    request,
                    () -> wrapped(200, plan.set("skipped_period", request.body().get("billing_period_start"))));
        }
        return switch ((request.is("POST */*/*") ? request.path().get(2) : "") + " " + status) {
            case "pause active" -> wrapped(200, plan.put("status", "paused"));
            case "resume paused" -> wrapped(200, plan.put("status", "active"));
            case "cancel active", "cancel paused" -> wrapped(200, plan.put("status", "cancelled"));
            default -> Answer.message(409, "The subscription is " + status);
        };
    }

    private static ObjectNode add(String kind, JsonNode body, Books books) {
        long id = books.nextId();
        return books.add(
                kind,
                id,
                change(Json.object().put("id", id).put("created_at", books.now().toString()), body));
    }

    private static ObjectNode change(ObjectNode object, JsonNode body) {
        object.setAll((ObjectNode) body);
        return body.has("amount") ? object.put("amount", body.path("amount").asText() + ".00") : object;
    }

    private static Answer list(Incoming request, Stream<ObjectNode> found) {
        List<ObjectNode> all = found.sorted(
                        Comparator.comparingLong(one -> -one.path("id").asLong()))
                .toList();
        int page = request.number("page", 1);
        int size = Math.min(100, request.number("per_page", 20));
        return Answer.json(
                200,
                Json.object()
                        .put("current_page", page)
                        .put("total", all.size())
                        .set("data", Books.page(all, (page - 1L) * size, size)));
    }

    private static Answer wrapped(int status, ObjectNode plan) {
        return Answer.json(status, Json.object().set("subscription", plan));
    }
}
