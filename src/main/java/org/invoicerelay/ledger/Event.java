package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * One line of a document's history: an attempt, a look-up or an act of a person.
 *
 * @param request without credentials; null once retention has dropped it
 */
public record Event(
        Kind type,
        Instant startedAt,
        Instant endedAt,
        @Nullable String actor,
        @Nullable String request,
        @Nullable Integer httpStatus,
        @Nullable String reply,
        UserMessage message) {

    public enum Kind implements Coded {
        // The verdicts on an attempt.
        ACCEPTED,
        NOT_TAKEN,
        REJECTED,
        ACCOUNT_REFUSED,
        UNKNOWN,
        // The findings of a look-up.
        FOUND,
        ABSENT,
        UNPROVEN,
        // What a person did.
        RESOLVED,
        CONTINUED,
        RESENT,
        DROPPED,
        UNDONE,
        REPLAYED,
        CORRECTED,
        DISMISSED,
        WITHDRAWN,
        RECOVERED,
        // What another document did to it.
        VOIDED,
        CREDITED,
        PAID,
        // What a change of its customer's kept details did to it.
        DETAILS_CHANGED
    }

    /** One without a request; its message is as {@link UserMessage#of} takes it. */
    public static Event act(Kind kind, Instant at, @Nullable String actor, Object... message) {
        return new Event(kind, at, at, actor, null, null, null, UserMessage.of(message));
    }

    /** The type as results and pages word it. */
    public String kind() {
        return type.code();
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("kind", kind())
                .put("started_at", startedAt.toString())
                .put("ended_at", endedAt.toString())
                .put("actor", actor)
                .put("http_status", httpStatus)
                .put("message", message.text());
        json.set("request", asJson(request));
        return json.set("reply", asJson(reply));
    }

    /** A body as JSON if it is that, and otherwise as text. */
    public static JsonNode asJson(@Nullable String body) {
        JsonNode json = Json.readIfValid(body);
        return body == null ? NullNode.getInstance() : json.isMissingNode() ? TextNode.valueOf(body) : json;
    }
}
