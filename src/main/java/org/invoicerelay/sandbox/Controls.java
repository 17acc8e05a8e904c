package org.invoicerelay.sandbox;

import java.util.List;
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
}
