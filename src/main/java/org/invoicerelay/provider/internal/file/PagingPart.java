package org.invoicerelay.provider.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

/** The part {@code paging}, of the file or of one list. */
public record PagingPart(
        JsonNode yaml,
        String page,
        Optional<Integer> first,
        Optional<String> offset,
        Optional<String> cursor,
        Optional<String> next,
        Optional<String> more,
        String size,
        int endsBelow,
        int largest,
        boolean stable,
        List<String> total) {

    public static PagingPart of(JsonNode yaml) {
        return RecordBinder.bind(yaml, PagingPart.class);
    }
}
