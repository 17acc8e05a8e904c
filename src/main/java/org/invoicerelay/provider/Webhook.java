package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Predicate;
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
        String header, String prefix, String invoice, Predicate<JsonNode> concernsAnInvoice, boolean base64) {
    public Webhook(String header, String prefix, String invoice, Predicate<JsonNode> concernsAnInvoice) {
        this(header, prefix, invoice, concernsAnInvoice, false);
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
