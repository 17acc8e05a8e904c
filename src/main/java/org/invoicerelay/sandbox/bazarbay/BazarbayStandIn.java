package org.invoicerelay.sandbox.bazarbay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** Bazarbay: recurring invoices that keep no reference. Each charge and each skipped period is recorded. */
public final class BazarbayStandIn implements StandIn {
    private static final String PLAN = "recurring";
    private static final Shape AMOUNT = Shape.between("0.01", "99999999.99");
    private static final Shape INTERVAL = Shape.matching("daily|weekly|monthly|yearly");
    private static final Shape.Fields CHANGE = Shape.object()
            .allows(AMOUNT, "amount")
            .allows(INTERVAL, "interval")
            .allows(Shape.text(0, 500), "description");
    private static final Shape NEW_PLAN = CHANGE.needs(AMOUNT, "amount")
            .needs(INTERVAL, "interval")
            .needs(Shape.matching("8\\d{10}"), "phone_number")
            .allows(Shape.DATE, "start_date", "end_date")
            .allows(Shape.WHOLE, "webhook_id");

    @Override
    public String type() {
        return "bazarbay";
    }

    @Override
    public String keyOf(Incoming request) {
        return request.header("X-API-Key");
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (request.is("POST recurring-invoices")) {
            return NEW_PLAN.guard(request, () -> Answer.json(201, create(request.body(), books)));
        } else if (request.is("GET recurring-invoices")) {
            return list(request, books);
        }
        Optional<ObjectNode> plan =
                request.path().size() > 1 && request.path().get(0).equals("recurring-invoices")
                        ? books.find(PLAN, request.path().get(1))
                        : Optional.empty();
        return plan.map(found -> act(request, found, books)).orElse(Answer.message(404, "Not found"));
    }

    private static ObjectNode create(JsonNode body, Books books) {
        long id = books.nextId();
        ObjectNode plan = Json.object()
                .put("id", id)
                .put("status", "active")
                .putNull("description")
                .putNull("end_date")
                .put("start_date", books.localTime("Asia/Almaty").substring(0, 10))
                .put("created_at", books.now().toString());
        return books.add(PLAN, id, change(plan, body).set("next_billing_date", plan.get("start_date")));
    }

    private static ObjectNode change(ObjectNode plan, JsonNode body) {
        plan.setAll((ObjectNode) body);
        return plan.put(
                "amount",
                new BigDecimal(plan.path("amount").asText())
                        .setScale(2, RoundingMode.HALF_UP)
                        .toPlainString());
    }

    private static Answer list(Incoming request, Books books) {
        int page = request.number("page", 1);
        int size = Math.min(100, request.number("per_page", 10));
        List<ObjectNode> plans = books.all(PLAN)
                .filter(plan -> request.allows("status", plan.path("status")))
                .toList();
        ObjectNode reply = Json.object().set("data", Books.page(plans, (page - 1L) * size, size));
        reply.putObject("meta").put("current_page", page).put("per_page", size).put("total", plans.size());
        return Answer.json(200, reply);
    }

    private static Answer act(Incoming request, ObjectNode plan, Books books) {
        String status = plan.path("status").asText();
        if (request.is("GET */*")) {
            return Answer.json(200, plan);
        } else if (status.equals("cancelled")) {
            return Answer.message(400, "The recurring invoice is cancelled");
        } else if (request.is("PUT */*")) {
            return CHANGE.guard(request, () -> Answer.json(200, change(plan, request.body())));
        }
        String action = request.is("POST */*/*") ? request.path().get(2) : "";
        if (!action.equals("cancel") && !status.equals(action.equals("resume") ? "paused" : "active")) {
            return Answer.message(400, "The recurring invoice is " + status);
        }
        return switch (action) {
            case "pause" -> Answer.json(200, plan.put("status", "paused"));
            case "resume" -> Answer.json(200, plan.put("status", "active"));
            case "cancel" -> Answer.json(200, plan.put("status", "cancelled"));
            case "bill-now", "skip-period" ->
                Answer.json(
                        200,
                        books.add(action, books.nextId(), Json.object().set("recurring_invoice_id", plan.get("id"))));
            default -> Answer.message(404, "Not found");
        };
    }

    @Override
    public Answer tooManyRequests(int seconds) {
        return Answer.json(
                429, Json.object().put("message", "Too Many Requests").put("retry_after", seconds));
    }
}
