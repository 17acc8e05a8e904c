package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Link;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * What an operation asks of a document's cells, as far as data can say it.
 *
 * @param carried every column that reaches the provider, the required ones included
 * @param links the kind of object that a column names; a trailing {@code ?} makes the link optional
 * @param alias a column that gives the created object a second name
 */
public record ColumnRules(
        Lines lines,
        List<String> required,
        Set<String> carried,
        Map<String, Integer> maxLength,
        Map<String, String> links,
        @Nullable String alias) {

    public enum Lines {
        NONE,
        OPTIONAL,
        REQUIRED
    }

    public boolean carries(Column column) {
        return carried.contains(column.name()) || carried.contains(column.vendor() + ".*");
    }

    static ColumnRules parse(JsonNode yaml) {
        List<String> required = Json.texts(yaml.path("requires"));
        Set<String> carried = new HashSet<>(required);
        carried.addAll(Json.texts(yaml.path("carries")));
        Map<String, Integer> maxLength = new LinkedHashMap<>();
        yaml.path("max-length")
                .properties()
                .forEach(limit -> maxLength.put(limit.getKey(), limit.getValue().asInt()));
        Map<String, String> links = new LinkedHashMap<>();
        yaml.path("links")
                .properties()
                .forEach(link -> links.put(link.getKey(), link.getValue().asText()));
        carried.addAll(links.keySet());
        if (yaml.has("target")) {
            carried.add(Link.TARGET);
        }
        Lines lines = Lines.valueOf(yaml.path("lines").asText("none").toUpperCase(Locale.ROOT));
        return new ColumnRules(lines, required, carried, maxLength, links, Json.text(yaml.path("alias")));
    }
}
