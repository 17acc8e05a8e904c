package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.invoicerelay.provider.internal.file.AuthPart;
import org.invoicerelay.support.Json;

/**
 * The part {@code auth}: how an account's key travels.
 *
 * @param declared the same as {@code yaml}, for Invoice Relay's own code; no API
 */
public record Auth(JsonNode yaml, AuthPart declared) {
    public Auth(JsonNode yaml) {
        this(AuthPart.of(yaml));
    }

    Auth(AuthPart declared) {
        this(declared.yaml(), declared);
    }

    public boolean isBasic() {
        return declared.scheme().equals("basic");
    }

    public boolean usesTokens() {
        return declared.oauth2().isPresent();
    }

    /** Whether a person must allow access on the provider's own page, after which a refresh token keeps it. */
    public boolean needsConsent() {
        return declared.consent().isPresent();
    }

    /** The account settings that it takes beside api-key. */
    public List<String> settings() {
        return isBasic() ? List.of("username") : usesTokens() ? List.of("client-id") : List.of();
    }

    /** The setting that names the company, which a person may learn only by connecting; empty if there is none. */
    public String companySetting() {
        return declared.company().setting();
    }

    /** The account settings that replace its addresses. */
    public List<String> addresses() {
        return needsConsent()
                ? List.of("token-url", "consent-url", "redirect-url")
                : usesTokens() ? List.of("token-url") : List.of();
    }

    /** @param key the api-key, a token, or for basic a user name and password with a colon between them */
    Map<String, String> headers(String key) {
        if (declared.header().isPresent() || (usesTokens() && declared.prefix().isPresent())) {
            return Map.of(
                    declared.header().orElse("Authorization"), declared.prefix().orElse("") + key);
        } else if (isBasic()) {
            return Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(key.getBytes(UTF_8)));
        }
        return usesTokens() || declared.scheme().equals("bearer") ? Map.of("Authorization", "Bearer " + key) : Map.of();
    }

    public boolean isInBody() {
        return declared.field().isPresent();
    }

    JsonNode signed(JsonNode body, String key) {
        return isInBody() ? Json.object().put(declared.field().orElse(""), key).setAll((ObjectNode) body) : body;
    }
}
