package org.invoicerelay.delivery.internal.oauth;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.jspecify.annotations.Nullable;

/** What a token endpoint gave. An expiry is by our clock, and a little before the true one. */
public record Tokens(
        Secret access,
        Instant obtainedAt,
        Instant renewAt,
        @Nullable Secret refresh) {
    private static final Duration USUAL_LIFE = Duration.ofHours(1);
    private static final Duration LONGEST_LIFE = Duration.ofDays(365);
    private static final Duration LONGEST_MARGIN = Duration.ofMinutes(1);

    /** @param earlier the refresh token that stays in use if the reply has none */
    static Tokens ofReply(JsonNode reply, Instant now, @Nullable Secret earlier) {
        Duration life = Duration.ofSeconds(Math.min(
                Math.max(1, reply.path("expires_in").asLong(USUAL_LIFE.toSeconds())), LONGEST_LIFE.toSeconds()));
        String refresh = Json.text(reply.path("refresh_token"));
        return new Tokens(
                Secret.of(reply.path("access_token").asText()),
                now,
                now.plus(life).minus(Collections.min(List.of(life.dividedBy(5), LONGEST_MARGIN))),
                refresh == null ? earlier : Secret.of(refresh));
    }

    static Tokens fromJson(JsonNode json) {
        return new Tokens(
                Secret.of(json.path("access").asText()),
                Instant.parse(json.path("obtained_at").asText()),
                Instant.parse(json.path("renew_at").asText()),
                Secret.of(json.path("refresh").asText()));
    }

    ObjectNode toJson() {
        return Json.object()
                .put("access", access.reveal())
                .put("obtained_at", obtainedAt.toString())
                .put("renew_at", renewAt.toString())
                .put("refresh", requireNonNull(refresh).reveal());
    }

    boolean needRenewal(Instant now) {
        return Moments.hasPassed(Duration.between(obtainedAt, renewAt), obtainedAt, now);
    }

    String scrub(String text) {
        return access.scrub(refresh == null ? text : refresh.scrub(text));
    }
}
