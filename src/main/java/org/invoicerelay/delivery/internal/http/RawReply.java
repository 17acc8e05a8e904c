package org.invoicerelay.delivery.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** A reply as it came off the wire, out of reach of any step of a route. */
public record RawReply(
        int status,
        String text,
        @Nullable String retryAfter,
        @Nullable String serverTime,
        boolean tooLarge) {
    /** The header that marks a reply which was not read to its end. */
    public static final String TOO_LARGE = "Relay-Too-Large";

    public static RawReply of(
            int status,
            byte @Nullable [] body,
            @Nullable String retryAfter,
            @Nullable String serverTime,
            boolean tooLarge) {
        String text = body == null ? "" : new String(body, UTF_8);
        return new RawReply(
                status, text.startsWith("\ufeff") ? text.substring(1) : text, retryAfter, serverTime, tooLarge);
    }
}
