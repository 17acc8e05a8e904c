package org.invoicerelay.testkit;

import java.util.Map;
import org.apache.camel.Processor;
import org.invoicerelay.sandbox.Answer;

/**
 * Replies for a mock endpoint's {@code whenExchangeReceived} and {@code whenAnyExchangeReceived}. Without one, the
 * sandbox's stand-in for the provider answers.
 */
public final class ProviderReplies {
    private ProviderReplies() {}

    public static Processor json(int status, String body) {
        return json(status, body, Map.of());
    }

    public static Processor json(int status, String body, Map<String, String> headers) {
        return exchange -> exchange.setProperty(
                MockProvider.ANSWER, new Answer(status, body, headers).with("Content-Type", "application/json"));
    }

    /** The provider does the work, and the connection breaks before its reply. */
    public static Processor lost() {
        return exchange -> exchange.setProperty(MockProvider.LOST, true);
    }

    /** The connection breaks and the provider has done nothing, though the sender cannot know that. */
    public static Processor neverArrived() {
        return exchange -> {
            json(500, "").process(exchange);
            lost().process(exchange);
        };
    }
}
