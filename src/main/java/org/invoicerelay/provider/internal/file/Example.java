package org.invoicerelay.provider.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.support.Json;

/** The part {@code example}: an account as relay.yaml would have it. Each setting is a text or a map of texts. */
public record Example(JsonNode yaml) {
    public String baseUrl() {
        return yaml.path("base-url").asText();
    }

    public Map<String, String> taxCodes() {
        return Json.textsByKey(yaml.path("tax-codes"));
    }

    /** With a key such as {@code tax-codes.20} for each entry of a map. */
    public Map<String, String> flattened() {
        Map<String, String> settings = new LinkedHashMap<>();
        yaml.forEachEntry((key, value) -> {
            if (value.isObject()) {
                Json.textsByKey(value).forEach((name, text) -> settings.put(key + "." + name, text));
            } else {
                settings.put(key, value.asText());
            }
        });
        return settings;
    }

    /** One line of YAML for each setting. */
    public List<String> lines() {
        return yaml.propertyStream()
                .map(setting -> setting.getKey() + ": " + inOneLine(setting.getValue()))
                .toList();
    }

    private static String inOneLine(JsonNode value) {
        return value.isObject() ? Json.write(value).replace(":", ": ").replace(",", ", ") : value.asText();
    }
}
