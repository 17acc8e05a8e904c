package org.invoicerelay.sandbox.byl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** Byl: one amount an invoice, under a project, with replies wrapped in {@code data}. */
public final class BylStandIn implements StandIn {
    private static final String INVOICES = "api/v1/projects/1/invoices";
    private static final Shape INVOICE = Shape.object()
            .needs(Shape.between("0.01", "999999999999"), "amount")
            .allows(Shape.text(0, 255), "description")
            .allows(Shape.FLAG, "auto_advance")
            .allows(Shape.text(1, 48), "client_reference_id")
            .allows(Shape.matching("\\d{4}-\\d{2}-\\d{2}(T.+)?"), "due_date")
            .allows(Shape.WHOLE, "customer_id");

    @Override
    public String type() {
        return "byl";
    }

    @Override
    public List<String> settings() {
        return List.of("project-id: 1");
    }

    @Override
    public String keyOf(Incoming request) {
        return request.bearer();
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        if (!request.header("Accept").equals("application/json")) {
            return Answer.empty(302).with("Location", "/login");
        } else if (request.is("POST " + INVOICES)) {
            return INVOICE.guard(request, () -> wrapped(201, create(request.body(), books)));
        }
        Optional<ObjectNode> found = request.is("GET " + INVOICES + "/by-client-reference-id/*")
                ? books.all("invoice")
                        .filter(invoice -> invoice.path("client_reference_id")
                                .asText()
                                .equals(request.path().get(6)))
                        .reduce((older, newer) -> newer)
                : request.path().size() > 5
                        ? books.find("invoice", request.path().get(5))
                        : Optional.empty();
        return found.map(invoice -> act(request, invoice, books)).orElse(Answer.message(404, "Not found."));
    }

    private static Answer act(Incoming request, ObjectNode invoice, Books books) {
        if (request.is("POST " + INVOICES + "/*/void")) {
            return List.of("draft", "open").contains(invoice.path("status").asText())
                    ? wrapped(200, invoice.put("status", "void"))
                    : Answer.invalid(Map.of("status", "Only an unpaid invoice can be voided."));
        } else if (request.is("DELETE " + INVOICES + "/*")) {
            books.remove("invoice", invoice.path("id").asText());
        } else if (!request.method().equals("GET")) {
            return Answer.message(405, "Method not allowed.");
        }
        return wrapped(200, invoice);
    }

    private static ObjectNode create(JsonNode body, Books books) {
        long id = books.nextId();
        ObjectNode invoice = Json.object()
                .put("id", id)
                .put("number", "TEST-" + id)
                .put("project_id", 1)
                .put("status", body.path("auto_advance").asBoolean() ? "open" : "draft")
                .put("url", books.link("i/" + id))
                .put("created_at", books.now().toString());
        return books.add("invoice", id, invoice.setAll((ObjectNode) body));
    }

    private static Answer wrapped(int status, ObjectNode invoice) {
        return Answer.json(status, Json.object().set("data", invoice));
    }
}
