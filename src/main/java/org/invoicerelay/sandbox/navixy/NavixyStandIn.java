package org.invoicerelay.sandbox.navixy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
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

/** Navixy: the key is in the body, errors are numbered, and a bill shows neither its payer nor an exact sum. */
public final class NavixyStandIn implements StandIn {
    private static final Shape BILL = Shape.object()
            .needs(Shape.TEXT, "hash")
            .needs(Shape.matching("\\P{Cc}+"), "payer")
            .needs(Shape.between("0.01", "999999999999"), "sum");
    private static final Shape LIST = Shape.object()
            .needs(Shape.TEXT, "hash")
            .allows(Shape.WHOLE.and(Shape.between("1", "10000")), "limit")
            .allows(Shape.WHOLE, "offset")
            .allows(Shape.FLAG, "iso_datetime");

    @Override
    public String type() {
        return "navixy";
    }

    @Override
    public List<String> settings() {
        return List.of("currency: EUR");
    }

    @Override
    public String keyOf(Incoming request) {
        return request.body().path("hash").asText();
    }

    @Override
    public boolean writes(Incoming request) {
        return request.is("POST bill/create");
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (!writes(request) && !request.is("POST bill/list")) {
            return error(400, 111, "Wrong handler");
        }
        Map<String, String> faults = (writes(request) ? BILL : LIST).faultsOf(request.body());
        if (!faults.isEmpty()) {
            return refusal("Invalid parameters: " + faults);
        }
        return Answer.json(200, writes(request) ? create(request.body(), books) : list(request.body(), books));
    }

    private static ObjectNode create(JsonNode body, Books books) {
        long id = books.nextId();
        ObjectNode bill = Json.object()
                .put("order_id", id)
                .put("created", books.now().toString())
                .put("status", "created")
                .put("link", books.link("bill/" + id))
                .put("sum", new BigDecimal(Float.toString(body.path("sum").floatValue())))
                .put("payer", body.path("payer").asText());
        bill.putArray("positions").add("The subscription fee");
        books.add("invoice", id, bill);
        return Json.object().put("success", true).put("value", id);
    }

    private static ObjectNode list(JsonNode body, Books books) {
        List<ObjectNode> all = books.all("invoice").toList();
        ArrayNode page = Books.page(
                        all, body.path("offset").asLong(), body.path("limit").asInt(10_000))
                .deepCopy();
        page.forEach(bill -> ((ObjectNode) bill).remove("payer"));
        return Json.object().put("success", true).put("count", all.size()).set("bills", page);
    }

    @Override
    public Answer wrongKey() {
        return error(400, 4, "User or API key not found or session ended");
    }

    @Override
    public Answer tooManyRequests(int seconds) {
        return error(429, 15, "Too many requests (rate limit exceeded)");
    }

    @Override
    public Answer serverError() {
        return error(500, 1, "Database error");
    }

    @Override
    public Answer refusal(String why) {
        return error(400, 7, why);
    }

    @Override
    public void pay(ObjectNode invoice) {
        invoice.put("status", "settled");
    }

    private static Answer error(int status, int code, String description) {
        return Answer.json(
                status,
                Json.object()
                        .put("success", false)
                        .set("status", Json.object().put("code", code).put("description", description)));
    }
}
