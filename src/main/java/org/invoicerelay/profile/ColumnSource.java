package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Where a profile takes one column from.
 *
 * @param headings the first of these that is filled gives the value, unless they are summed
 * @param values replacements for the export's own words
 * @param optional whether the file may lack all of the headings
 * @param composed headings whose cells, joined, stand in where the others are empty
 * @param rates how a rate without a per cent sign is read, if not as the profile says
 * @param negated whether the export writes it with the opposite sign
 * @param inverted whether the export writes an exchange rate the other way round
 * @param categories for tracking: by heading, its category, if that is not the heading itself
 * @param categoryFrom for tracking: beside each heading, the one whose cells name its category
 */
public record ColumnSource(
        List<String> headings,
        boolean summed,
        Map<String, String> values,
        boolean optional,
        List<String> composed,
        @Nullable String rates,
        boolean negated,
        boolean inverted,
        Map<String, String> categories,
        List<String> categoryFrom) {
    public ColumnSource(List<String> headings, boolean summed, Map<String, String> values, boolean optional) {
        this(headings, summed, values, optional, List.of(), null, false, false, Map.of(), List.of());
    }

    static ColumnSource parse(JsonNode yaml) {
        if (!yaml.isObject()) {
            return new ColumnSource(Json.texts(yaml), false, Map.of(), false);
        }
        Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        yaml.path("values")
                .properties()
                .forEach(value -> values.put(value.getKey(), value.getValue().asText()));
        return new ColumnSource(
                Json.texts(yaml.path(yaml.has("sum") ? "sum" : "from")),
                yaml.has("sum"),
                values,
                yaml.path("optional").asBoolean(),
                Json.texts(yaml.path("compose")),
                Json.text(yaml.path("rates")),
                yaml.path("negated").asBoolean(),
                yaml.path("inverted").asBoolean(),
                Json.textsByKey(yaml.path("category")),
                Json.texts(yaml.path("category-from")));
    }
}
