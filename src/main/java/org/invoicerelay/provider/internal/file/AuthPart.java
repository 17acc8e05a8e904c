package org.invoicerelay.provider.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** The part {@code auth}, which is either the name of a scheme or a map of these keys. */
public record AuthPart(
        JsonNode yaml,
        Optional<String> header,
        Optional<String> prefix,
        Optional<String> field,
        Optional<String> oauth2,
        Optional<String> consent,
        Company company,
        String scope,
        String client) {

    /** How to learn which company a person has connected. {@code id} and {@code name} are JSON pointers. */
    public record Company(String setting, String parameter, Optional<String> list, String id, String name) {}

    public static AuthPart of(JsonNode yaml) {
        return RecordBinder.bind(yaml, AuthPart.class);
    }

    /** {@code bearer} or {@code basic}; empty for a map. */
    public String scheme() {
        return yaml.asText();
    }
}
