package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import org.invoicerelay.support.Json;

/** A stand-in's reply. The body is written out at once, so that later changes to its objects do not show in it. */
public record Answer(int status, String body, Map<String, String> headers) {
    public static Answer json(int status, JsonNode body) {
        return json(status, Json.write(body));
    }

    static Answer json(int status, String body) {
        return new Answer(status, body, Map.of("Content-Type", "application/json"));
    }

    public static Answer empty(int status) {
        return new Answer(status, "", Map.of());
    }

    public static Answer message(int status, String message) {
        return json(status, Json.object().put("message", message));
    }

    /** A validation error in Laravel's form, which three of the providers use. */
    public static Answer invalid(Map<String, String> faults) {
        ObjectNode body = Json.object().put("message", "The given data was invalid.");
        faults.forEach((field, fault) ->
                body.withObjectProperty("errors").putArray(field).add(fault));
        return json(422, body);
    }

    static Answer html(int status, String title) {
        return new Answer(
                status, "<html><body><h1>" + title + "</h1></body></html>", Map.of("Content-Type", "text/html"));
    }

    public Answer with(String header, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(header, value);
        return new Answer(status, body, all);
    }
}
