package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The first answer under each key. The setting {@code key-life}, in milliseconds, replaces the provider's own.
 *
 * @param onOtherRequest the answer to a key that comes back with another request; null for the first answer again
 */
public record IdempotencyKeys(
        Function<Incoming, String> keyOf,
        Duration life,
        @Nullable Answer onOtherRequest) {
    private static final String KIND = "idempotency_key";

    public Answer answer(Incoming request, Books books, Supplier<Answer> work) {
        Optional<ObjectNode> first = live(request, books);
        if (first.isEmpty()) {
            Answer answer = work.get();
            keep(request, answer, books);
            return answer;
        }
        return onOtherRequest == null || first.get().path("request").asText().equals(textOf(request))
                ? Answer.json(
                        first.get().path("status").asInt(),
                        first.get().path("body").asText())
                : onOtherRequest;
    }

    /** Makes this what a repeat gets, for as long as the key has left. */
    public void keep(Incoming request, Answer answer, Books books) {
        String key = keyOf.apply(request);
        if (!key.isEmpty() && !request.method().equals("GET")) {
            live(request, books)
                    .orElseGet(() -> books.add(
                            KIND,
                            key,
                            Json.object().put("at", System.currentTimeMillis()).put("request", textOf(request))))
                    .put("status", answer.status())
                    .put("body", answer.body());
        }
    }

    private Optional<ObjectNode> live(Incoming request, Books books) {
        long oldest = System.currentTimeMillis() - books.setting("key-life").asLong(life.toMillis());
        return books.find(KIND, keyOf.apply(request))
                .filter(kept -> kept.path("at").asLong() > oldest);
    }

    private static String textOf(Incoming request) {
        return request.method() + request.path() + request.body();
    }
}
