package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * How a list is read to its end.
 *
 * @param items the JSON pointer of the array
 * @param position the parameter that says where a page starts; null for a list that comes in one piece
 * @param byOffset whether that parameter counts items from 0, rather than pages from 1
 * @param totals JSON pointers at which the count of all items may stand
 */
public record Paging(
        String items,
        @Nullable String position,
        boolean byOffset,
        String sizeParameter,
        int size,
        List<String> totals) {

    static Paging parse(JsonNode operation, JsonNode paging) {
        boolean byOffset = paging.has("offset");
        return new Paging(
                operation.path("items").asText(),
                operation.path("paged").asBoolean(true)
                        ? paging.path(byOffset ? "offset" : "page").asText()
                        : null,
                byOffset,
                paging.path("size").asText(),
                paging.path("largest").asInt(),
                Json.texts(paging.path("total")));
    }

    /** The count of all items, or -1 if the page does not give it. */
    public long total(JsonNode page) {
        return totals.stream()
                .map(pointer -> page.at(pointer).asLong(-1))
                .filter(total -> total >= 0)
                .findFirst()
                .orElse(-1L);
    }
}
