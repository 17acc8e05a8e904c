package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;

/** {@code /_sandbox/…}: lets a script read the books, have an invoice paid, and set faults. */
record Controls(Sandbox sandbox) {
    Answer answer(Incoming request) {
        String key = request.query().getOrDefault("key", Sandbox.KEY);
        List<String> path = request.path();
        if (request.is("GET */*")) {
            return Answer.json(
                    200, Json.array().addAll(sandbox.books(path.get(0), key).created(path.get(1))));
        } else if (request.is("POST */invoice/*/pay")) {
            return sandbox.pay(path.get(0), key, path.get(2))
                    ? Answer.empty(204)
                    : Answer.message(404, "no such invoice");
        } else if (request.is("POST */colleague")) {
            return sandbox.colleague(path.get(0), key)
                    .map(colleague -> plan(path.get(0), key, colleague, request.body()))
                    .orElse(Answer.message(404, "this stand-in has no colleague"));
        } else if (request.is("POST */settings")) {
            Json.textsByKey(request.body()).forEach(sandbox.books(path.get(0), key)::set);
            return Answer.empty(204);
        } else if (request.is("DELETE faults")) {
            sandbox.script().clear();
            return Answer.empty(204);
        } else if (request.is("POST faults")) {
            try {
                sandbox.script().add(Script.Rule.parse(request.body()));
                return Answer.empty(204);
            } catch (IllegalArgumentException e) {
                return Answer.message(400, "send application/json with a fault out of " + List.of(Fault.values()));
            }
        }
        return Answer.message(404, "no such control");
    }

    private Answer plan(String type, String key, Colleague colleague, JsonNode given) {
        String id = given.path("id").asText();
        BigDecimal amount = given.path("amount").decimalValue();
        ObjectNode made = Json.object();
        Map<String, Runnable> acts = new TreeMap<>(Map.of(
                "seed",
                        () -> colleague.seed(
                                given.path("customers").asInt(),
                                given.path("invoices").asInt()),
                "add-customer",
                        () -> made.put(
                                "id",
                                colleague.addCustomer(
                                        given.path("name").asText(),
                                        given.path("email").asText())),
                "type-invoice",
                        () -> made.put(
                                "id",
                                colleague.typeInvoice(
                                        given.path("number").asText(),
                                        given.path("customer").asText(),
                                        amount,
                                        given.path("draft").asBoolean())),
                "pay", () -> colleague.pay(id, amount),
                "credit", () -> colleague.credit(id, amount),
                "void", () -> colleague.voidInvoice(id),
                "delete", () -> sandbox.books(type, key).remove("invoice", id),
                "edit", () -> colleague.edit(given.path("kind").asText("invoice"), id)));
        Runnable act = acts.get(given.path("act").asText());
        if (act == null) {
            return Answer.message(400, "send application/json with an act out of " + acts.keySet());
        }
        Runnable alone = () -> {
            synchronized (sandbox.books(type, key)) {
                act.run();
            }
        };
        if (given.has("after-calls")) {
            sandbox.script().after(given.path("after-calls").asInt(), type, alone);
        } else {
            alone.run();
        }
        return Answer.json(200, made);
    }
}
