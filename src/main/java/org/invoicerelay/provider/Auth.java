package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.invoicerelay.support.Json;

/** The part {@code auth}: how an account's key travels. */
public record Auth(JsonNode yaml) {
    public boolean isBasic() {
        return yaml.asText().equals("basic");
    }

    public boolean usesTokens() {
        return yaml.has("oauth2");
    }

    /** Whether a person must allow access on the provider's own page, after which a refresh token keeps it. */
    public boolean needsConsent() {
        return yaml.has("consent");
    }

    /** The account settings that it takes beside api-key. */
    public List<String> settings() {
        return isBasic() ? List.of("username") : usesTokens() ? List.of("client-id") : List.of();
    }

    /** The setting that names the company, which a person may learn only by connecting; empty if there is none. */
    public String companySetting() {
        return yaml.at("/company/setting").asText();
    }

    /** The account settings that replace its addresses. */
    public List<String> addresses() {
        return needsConsent()
                ? List.of("token-url", "consent-url", "redirect-url")
                : usesTokens() ? List.of("token-url") : List.of();
    }

    /** @param key the api-key, a token, or for basic a user name and password with a colon between them */
    Map<String, String> headers(String key) {
        if (yaml.has("header") || (usesTokens() && yaml.has("prefix"))) {
            return Map.of(
                    yaml.path("header").asText("Authorization"),
                    yaml.path("prefix").asText() + key);
        } else if (isBasic()) {
            return Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(key.getBytes(UTF_8)));
        }
        return usesTokens() || yaml.asText().equals("bearer") ? Map.of("Authorization", "Bearer " + key) : Map.of();
    }

    public boolean isInBody() {
        return yaml.has("field");
    }

    JsonNode signed(JsonNode body, String key) {
        return isInBody() ? Json.object().put(yaml.path("field").asText(), key).setAll((ObjectNode) body) : body;
    }
}
