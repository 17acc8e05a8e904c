package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.sandbox.internal.Colleague;

/**
 * One provider's imitation: a class named {@code *StandIn} in a package of its own under this one. It holds no state,
 * and is called for one account's books by one thread at a time.
 */
public interface StandIn {
    String type();

    /** The settings that an account needs beside its address and key, as YAML entries. */
    default List<String> settings() {
        return List.of();
    }

    /** The same, where some of them depend on the stand-in's address. */
    default List<String> settings(String address) {
        return settings();
    }

    /** What follows that address in {@code base-url}. */
    default String basePath() {
        return "";
    }

    /** Whether a request holds several items, each with an outcome of its own. */
    default boolean hasItems(Incoming request) {
        return false;
    }

    /** Is told that a request was answered with {@link #serverError}, which a provider may give again to a repeat. */
    default void failed(Incoming request, Books books) {}

    String keyOf(Incoming request);

    Answer answer(Incoming request, Books books);

    default boolean writes(Incoming request) {
        return !request.method().equals("GET");
    }

    default Answer wrongKey() {
        return Answer.message(401, "Unauthenticated.");
    }

    default Answer tooManyRequests(int seconds) {
        return Answer.message(429, "Too Many Attempts.").with("Retry-After", Integer.toString(seconds));
    }

    default Answer serverError() {
        return Answer.html(500, "Server Error");
    }

    /** A validation error, whatever the request. */
    default Answer refusal(String why) {
        return Answer.invalid(Map.of("customer", why));
    }

    /** Empty if nobody else works at this provider. */
    default Optional<Colleague> colleague(Books books) {
        return Optional.empty();
    }

    /** What happens to an invoice when its customer pays. */
    default void pay(ObjectNode invoice) {
        invoice.put("status", "paid");
    }
}
