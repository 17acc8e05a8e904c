package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * How a provider signs and words its notifications.
 *
 * @param header holds the HMAC-SHA256 of the raw body, after the prefix
 * @param invoice the JSON pointer of the invoice in an event's body
 * @param concernsAnInvoice tells the events about an invoice from the others
 */
public record Webhook(
        String header,
        String prefix,
        String invoice,
        Predicate<JsonNode> concernsAnInvoice,
        boolean base64,
        @Nullable Timestamp timestamp) {
    /** For a header such as {@code t=1700000000,v1=…}, whose signature covers the time, a full stop and the body. */
    public record Timestamp(String prefix, Duration tolerance) {}

    public Webhook(
            String header, String prefix, String invoice, Predicate<JsonNode> concernsAnInvoice, boolean base64) {
        this(header, prefix, invoice, concernsAnInvoice, base64, null);
    }

    public Webhook(String header, String prefix, String invoice, Predicate<JsonNode> concernsAnInvoice) {
        this(header, prefix, invoice, concernsAnInvoice, false);
    }

    /** While a secret is being replaced, a header with a timestamp has one signature for each. */
    public boolean isSigned(byte[] body, @Nullable String signature, String secret, Instant now) {
        Timestamp stamp = timestamp;
        if (stamp == null || signature == null) {
            return isSigned(body, signature, secret);
        }
        List<String> parts =
                Stream.of(signature.split(",", -1)).map(String::strip).toList();
        String time = parts.stream()
                .filter(part -> part.startsWith(stamp.prefix))
                .map(part -> part.substring(stamp.prefix.length()))
                .findFirst()
                .orElse("");
        if (!time.matches("\\d{1,12}")
                || Duration.between(Instant.ofEpochSecond(Long.parseLong(time)), now)
                                .abs()
                                .compareTo(stamp.tolerance)
                        > 0) {
            return false;
        }
        byte[] start = (time + ".").getBytes(UTF_8);
        byte[] signed = ByteBuffer.allocate(start.length + body.length)
                .put(start)
                .put(body)
                .array();
        return parts.stream().anyMatch(part -> isSigned(signed, part, secret));
    }

    public boolean isSigned(byte[] body, @Nullable String signature, String secret) {
        if (signature == null) {
            return false;
        }
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            byte[] digest = mac.doFinal(body);
            String expected = prefix
                    + (base64
                            ? Base64.getEncoder().encodeToString(digest)
                            : HexFormat.of().formatHex(digest));
            return MessageDigest.isEqual(inOneCase(expected), inOneCase(signature));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private byte[] inOneCase(String signature) {
        return (base64 ? signature : signature.toLowerCase(Locale.ROOT)).getBytes(UTF_8);
    }
}
