package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.provider.internal.file.PagingPart;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * How a list is read to its end.
 *
 * @param items the JSON pointer of the array
 * @param position the parameter that says where a page starts; null for a list that comes in one piece
 * @param byOffset whether that parameter counts items from 0, rather than pages from 1
 * @param totals JSON pointers at which the count of all items may stand
 * @param declared the same as {@code yaml}, for Invoice Relay's own code; no API
 */
public record Paging(
        String items,
        @Nullable String position,
        boolean byOffset,
        String sizeParameter,
        int size,
        List<String> totals,
        JsonNode yaml,
        PagingPart declared) {

    public Paging(
            String items,
            @Nullable String position,
            boolean byOffset,
            String sizeParameter,
            int size,
            List<String> totals,
            JsonNode yaml) {
        this(items, position, byOffset, sizeParameter, size, totals, yaml, PagingPart.of(yaml));
    }

    public Paging(
            String items,
            @Nullable String position,
            boolean byOffset,
            String sizeParameter,
            int size,
            List<String> totals) {
        this(items, position, byOffset, sizeParameter, size, totals, Json.object());
    }

    static Paging parse(CallPart list, PagingPart paging) {
        String position = paging.offset().or(paging::cursor).orElse(paging.page());
        return new Paging(
                list.items().orElseThrow(),
                list.paged().orElse(true) ? Operation.nullIfEmpty(position) : null,
                paging.offset().isPresent(),
                paging.size(),
                paging.largest(),
                paging.total(),
                paging.yaml(),
                paging);
    }

    /**
     * The parameters that ask for a page.
     *
     * @param page from 1
     * @param cursor null for the first page
     */
    public Map<String, String> parameters(int page, long itemsSoFar, @Nullable String cursor) {
        Map<String, String> parameters = new LinkedHashMap<>();
        String start = byCursor()
                ? cursor
                : Long.toString(
                        byOffset ? itemsSoFar : page - 1L + declared.first().orElse(1));
        if (position != null && start != null) {
            parameters.put(position, start);
        }
        if (position != null && !sizeParameter.isEmpty()) {
            parameters.put(sizeParameter, Integer.toString(size));
        }
        return parameters;
    }

    /** Whether a page with this many items is the last, because the provider puts more on every other. */
    public boolean endsWith(int items) {
        return items < (sizeParameter.isEmpty() ? declared.endsBelow() : Math.min(size, declared.endsBelow()));
    }

    /** With pages of half the size or less, of which one begins after these items. Empty if they cannot be smaller. */
    public Optional<Paging> halved(long itemsSoFar) {
        return IntStream.iterate(
                        position == null || sizeParameter.isEmpty() ? 0 : size / 2, half -> half > 0, half -> half - 1)
                .filter(half -> byOffset || byCursor() || itemsSoFar % half == 0)
                .mapToObj(half -> new Paging(items, position, byOffset, sizeParameter, half, totals, yaml, declared))
                .findFirst();
    }

    public boolean byCursor() {
        return declared.cursor().isPresent();
    }

    /** Where the page after this one starts; null if the page does not say. */
    public @Nullable String cursorAfter(JsonNode page, @Nullable String lastId) {
        return declared.next().isPresent() ? Json.text(next(page)) : lastId;
    }

    /** Missing if the provider has no such field, and null at the end. */
    public JsonNode next(JsonNode page) {
        return page.at(declared.next().orElse("/-"));
    }

    /** Missing unless the provider says whether there is more. */
    public JsonNode more(JsonNode page) {
        return page.at(declared.more().orElse("/-"));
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
